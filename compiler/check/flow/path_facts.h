// Which one-time events, such as "this variable was moved", lie on the paths that reach a point.
//
// There is one table for the current point, and a trail of what each open branch added to it. Leaving a
// branch undoes its part of the trail and joining branches replays what they agree on, so a branch costs
// only what happened inside it, however many slots there are.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "compiler/diagnostics/source.h"

namespace cvm::flow {

/// Numbered in the order of their creation, so those of a scope are all from some slot on.
using Slot = uint32_t;

enum class Certainty : uint8_t { Never, Maybe, Always };

struct Fact {
  Certainty certainty = Certainty::Never;
  bool isDestruction = false;
  SourceRange place;

  bool mayHold() const { return certainty != Certainty::Never; }
  bool holds() const { return certainty == Certainty::Always; }
};

enum class BranchEnd : uint8_t {
  Continues,
  Halts,    // Need not agree with the others, but what it did may have happened.
  Returns,  // Counts only where every other branch returns or halts, and one halts.
};

class PathFacts {
 public:
  /// Alternatives of which exactly one runs. What is recorded between two of them, as by the test of an
  /// `else if`, belongs to all the later ones.
  class Fork {
    friend class PathFacts;

    struct Outcome {
      Slot slot;
      Fact fact;
      BranchEnd end;
      uint32_t branches;  // How many that continue have it; for a shared one, how many came before it.
    };

    size_t trailBase_ = 0;
    size_t branchBase_ = 0;
    uint32_t continuing_ = 0;
    bool anyHalts_ = false;
    std::vector<Outcome> own_;
    std::vector<Outcome> shared_;
  };

  /// Whether a fact that holds on only some paths is kept as `Maybe` or forgotten.
  enum class Doubts : bool { Forget, Keep };

  explicit PathFacts(Doubts doubts) : doubts_(doubts) {}

  /// A slot that `isDue` is pending until its fact holds or it is excused.
  Slot add(bool isDue);
  Slot nextSlot() const { return static_cast<Slot>(entries_.size()); }
  const Fact& at(Slot slot) const { return entries_[slot].fact; }
  /// The first fact about a slot on a path stands.
  void record(Slot slot, Fact fact);

  std::optional<Slot> firstPending(Slot from) const;
  void excuse(Slot slot);

  Fork fork() const;
  void beginBranch(Fork& fork);
  /// The slots that got a fact in the branch that is open.
  std::span<const Slot> recordedIn(const Fork& fork) const {
    return std::span(trail_).subspan(fork.branchBase_);
  }
  void endBranch(Fork& fork, BranchEnd end);
  void join(Fork& fork);

 private:
  struct Entry {
    Fact fact;
    bool isDue;
  };

  void undoTo(size_t trailSize);

  Doubts doubts_;
  std::vector<Entry> entries_;
  std::vector<Slot> trail_;
  std::set<Slot> pending_;
};

}  // namespace cvm::flow
