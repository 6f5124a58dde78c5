#include "host/testing/call_trace.h"

#include <algorithm>

#include "compiler/diagnostics/render.h"

namespace cvm {

void CallTrace::open(std::string title) {
  if (!isOn_) return open_.push_back(kLeftOut);
  if (open_.empty()) {
    for (; lineCount_ >= kMostLines; ++entriesLeftOut_) {
      lineCount_ -= entries_.front().lines.size();
      entries_.pop_front();
    }
    entries_.emplace_back();
  }
  Entry& entry = entries_.back();
  if (entry.lines.size() == kMostLinesInOneEntry) {
    ++entry.linesLeftOut;
    return open_.push_back(kLeftOut);
  }
  entry.lines.push_back(Line{open_.size(), std::move(title)});
  open_.push_back(entry.lines.size() - 1);
  ++lineCount_;
}

void CallTrace::conclude(size_t depth, std::string outcome) {
  if (open_.at(depth) != kLeftOut) entries_.back().lines[open_[depth]].outcome = std::move(outcome);
}

void CallTrace::closeDownTo(size_t depth) noexcept { open_.resize(std::min(depth, open_.size())); }

void CallTrace::add(std::string title) {
  open(std::move(title));
  open_.pop_back();
}

void CallTrace::clear() {
  entries_.clear();
  lineCount_ = entriesLeftOut_ = 0;
}

std::string CallTrace::text() const {
  constexpr size_t kIndent = 2;
  std::string text;
  if (entriesLeftOut_ != 0) text += "... " + std::to_string(entriesLeftOut_) + " earlier\n";
  for (const Entry& entry : entries_) {
    for (const auto& [depth, title, outcome] : entry.lines) {
      text.append(kIndent * depth, ' ').append(printable(title));
      text.append(outcome.empty() ? "" : " " + printable(outcome)) += '\n';
    }
    if (entry.linesLeftOut != 0) text += "  ... " + std::to_string(entry.linesLeftOut) + " more\n";
  }
  if (!text.empty()) text.pop_back();
  return text;
}

}  // namespace cvm
