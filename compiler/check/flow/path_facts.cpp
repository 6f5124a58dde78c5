// Recording, undoing and joining facts.
#include "compiler/check/flow/path_facts.h"

#include <algorithm>

namespace cvm::flow {

Slot PathFacts::add(bool isDue) {
  const Slot slot = nextSlot();
  entries_.push_back({.isDue = isDue});
  if (isDue) pending_.insert(pending_.end(), slot);
  return slot;
}

void PathFacts::record(Slot slot, Fact fact) {
  if (at(slot).mayHold() || (!fact.holds() && doubts_ == Doubts::Forget)) return;
  entries_[slot].fact = fact;
  trail_.push_back(slot);
  if (fact.holds()) pending_.erase(slot);
}

std::optional<Slot> PathFacts::firstPending(Slot from) const {
  const auto found = pending_.lower_bound(from);
  return found == pending_.end() ? std::nullopt : std::optional(*found);
}

void PathFacts::excuse(Slot slot) {
  entries_[slot].isDue = false;
  pending_.erase(slot);
}

void PathFacts::undoTo(size_t trailSize) {
  for (; trail_.size() > trailSize; trail_.pop_back()) {
    Entry& entry = entries_[trail_.back()];
    entry.fact = {};
    if (entry.isDue) pending_.insert(trail_.back());
  }
}

PathFacts::Fork PathFacts::fork() const {
  Fork fork;
  fork.trailBase_ = fork.branchBase_ = trail_.size();
  return fork;
}

void PathFacts::beginBranch(Fork& fork) {
  for (const Slot slot : recordedIn(fork)) {
    fork.shared_.push_back({slot, at(slot), BranchEnd::Continues, fork.continuing_});
  }
  fork.branchBase_ = trail_.size();
}

void PathFacts::endBranch(Fork& fork, BranchEnd end) {
  const uint32_t continues = end == BranchEnd::Continues ? 1 : 0;
  for (const Slot slot : recordedIn(fork)) fork.own_.push_back({slot, at(slot), end, continues});
  undoTo(fork.branchBase_);
  fork.continuing_ += continues;
  fork.anyHalts_ |= end == BranchEnd::Halts;
}

void PathFacts::join(Fork& fork) {
  if (fork.own_.empty() && fork.shared_.empty()) return;
  undoTo(fork.trailBase_);
  std::vector<Fork::Outcome>& outcomes = fork.own_;
  for (Fork::Outcome outcome : fork.shared_) {
    outcome.branches = fork.continuing_ - outcome.branches;
    if (outcome.branches == 0) outcome.end = BranchEnd::Returns;
    outcomes.push_back(outcome);
  }
  if (fork.continuing_ != 0 || !fork.anyHalts_) {
    std::erase_if(outcomes, [](const Fork::Outcome& outcome) { return outcome.end == BranchEnd::Returns; });
  }
  std::stable_sort(outcomes.begin(), outcomes.end(),
                   [](const Fork::Outcome& a, const Fork::Outcome& b) { return a.slot < b.slot; });

  for (auto next = outcomes.begin(); next != outcomes.end();) {
    Fork::Outcome joined = *next;
    for (++next; next != outcomes.end() && next->slot == joined.slot; ++next) {
      joined.branches += next->branches;
      if (!next->fact.holds()) joined.fact = next->fact;
    }
    if (joined.branches != fork.continuing_) joined.fact.certainty = Certainty::Maybe;
    record(joined.slot, joined.fact);
  }
}

}  // namespace cvm::flow
