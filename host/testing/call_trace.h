// What a test has done, as a tree: its transactions and scripts, the contract calls in them, and their
// events.
//
// A test may run a million transactions, and the last ones are those that explain its failure. So only the
// latest entries at the top are kept, and in each only so many lines.
#pragma once

#include <deque>
#include <string>
#include <vector>

namespace cvm {

class CallTrace {
 public:
  /// An entry that is open for as long as this lives. It does nothing without a trace.
  class Scope {
   public:
    /// `title` is called only if there is a trace.
    template <class Title>
    Scope(CallTrace* trace, Title title) : trace_(trace), depth_(trace != nullptr ? trace->depth() : 0) {
      if (trace_ != nullptr) trace_->open(title());
    }
    ~Scope() {
      if (trace_ != nullptr) trace_->closeDownTo(depth_);
    }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

    void conclude(std::string outcome) const {
      if (trace_ != nullptr) trace_->conclude(depth_, std::move(outcome));
    }

   private:
    CallTrace* trace_;
    size_t depth_;
  };

  /// What is added from now on goes inside this entry.
  void open(std::string title);
  /// Sets what follows the title of the open entry at this depth.
  void conclude(size_t depth, std::string outcome);
  void closeDownTo(size_t depth) noexcept;
  /// An entry with nothing inside.
  void add(std::string title);
  /// How many entries are open.
  size_t depth() const { return open_.size(); }

  /// Only while none is open.
  void clear();
  /// While it is off, as it is at first, nothing is added.
  void turn(bool isOn) { isOn_ = isOn; }
  bool isOn() const { return isOn_; }

  /// One line for each entry, with no line end after the last.
  std::string text() const;

 private:
  static constexpr size_t kMostLines = 1000;
  static constexpr size_t kMostLinesInOneEntry = 400;
  static constexpr size_t kLeftOut = SIZE_MAX;

  struct Line {
    size_t depth;
    std::string title;
    std::string outcome;
  };
  /// One at the top, with all that is inside it.
  struct Entry {
    std::vector<Line> lines;
    size_t linesLeftOut = 0;
  };

  std::deque<Entry> entries_;
  std::vector<size_t> open_;  // Each a line of the last entry, or `kLeftOut`.
  size_t lineCount_ = 0;
  size_t entriesLeftOut_ = 0;
  bool isOn_ = false;
};

}  // namespace cvm
