#include "host/debugging/breakpoints.h"

#include <algorithm>

#include "host/debugging/stop_lines.h"

namespace cvm {
namespace {

bool isNameOf(std::string_view name, std::string_view function) {
  if (name.empty() || !function.ends_with(name)) return false;
  return function.size() == name.size() || function[function.size() - name.size() - 1] == '.';
}

}  // namespace

bool Breakpoint::takeHit() {
  ++hits;
  if (hitsToIgnore == 0) return hitCondition.admits(hits);
  --hitsToIgnore;
  return false;
}

Breakpoint& Breakpoints::addAtLine(const SourceFile& file, uint64_t line) {
  return add({.file = &file, .line = stopLineFrom(file, line)});
}

Breakpoint& Breakpoints::addAtFunction(std::string name) { return add({.function = std::move(name)}); }

Breakpoint& Breakpoints::addWatchpoint(Watchpoint watchpoint) {
  hasWatchpoints_ = true;
  return add({.watchpoint = std::move(watchpoint)});
}

Breakpoint& Breakpoints::add(Breakpoint breakpoint) {
  ++version_;
  breakpoint.number = ++lastNumber_;
  return all_.emplace_back(std::move(breakpoint));
}

void Breakpoints::removeIf(const std::function<bool(const Breakpoint&)>& isUnwanted) {
  if (std::erase_if(all_, isUnwanted) == 0) return;
  ++version_;
  hasWatchpoints_ =
      std::ranges::any_of(all_, [](const Breakpoint& each) { return each.watchpoint.has_value(); });
}

Breakpoint* Breakpoints::withNumber(uint64_t number) {
  const auto found = std::ranges::find(all_, number, &Breakpoint::number);
  return found != all_.end() ? &*found : nullptr;
}

bool Breakpoints::namesPhase() const {
  return std::ranges::any_of(all_, [](const Breakpoint& each) {
    return each.function == kPreparePhase || each.function == kExecutePhase;
  });
}

std::vector<Breakpoint*> Breakpoints::at(const Arrival& arrival) {
  std::vector<Breakpoint*> found;
  for (Breakpoint& each : all_) {
    const bool isThere = each.file != nullptr ? each.file == arrival.file && each.line == arrival.line
                                              : isNameOf(each.function, arrival.function) ||
                                                    isNameOf(each.function, arrival.phase);
    if (isThere) found.push_back(&each);
  }
  return found;
}

}  // namespace cvm
