// How paths end, and the errors that follow from it.
#include "compiler/check/flow/reachability.h"

#include <algorithm>

#include "compiler/check/flow/errors.h"

namespace cvm::flow {

void Reachability::end(unsigned ways, SourceRange place) {
  path_.endings |= ways;
  path_.endedAt = place;
}

void Reachability::noteReturn(SourceRange statement) {
  end(kReturned | kExited | kSealed, statement);
  path_.mayHaveReturned = true;
}

const Reachability::JumpTarget* Reachability::noteJump(const Stmt& jump) {
  const bool isBreak = jump.is<BreakStmt>();
  const auto target = std::find_if(targets_.rbegin(), targets_.rend(),
                                   [&](const JumpTarget& open) { return isBreak || open.isLoop; });
  if (target == targets_.rend()) {
    diagnostics_.report(jump.range, isBreak ? kMisplacedBreak : kMisplacedContinue);
    return nullptr;
  }
  end(target->isLoop ? kJumpedInLoop : kBrokeSwitch, jump.range);
  ++target->jumps;
  ++openJumps_;
  target->isContinued |= !isBreak;
  latestJump_ = jump.range.begin;
  return &*target;
}

void Reachability::enterTarget(bool isLoop, Slot firstResource) {
  targets_.push_back({isLoop, firstResource, latestJump_});
}

void Reachability::leaveTarget() {
  openJumps_ -= targets_.back().jumps;
  latestJump_ = targets_.back().outerLatestJump;
  targets_.pop_back();
}

void Reachability::beginBranch(Fork& fork) const {
  fork.entry_ = path_;
  fork.jumpsAtEntry_ = openJumps_;
}

BranchEnd Reachability::branchEnd(const Fork& fork) const {
  if (!ended(kSealed) || openJumps_ != fork.jumpsAtEntry_) return BranchEnd::Continues;
  return ended(kReturned) ? BranchEnd::Returns : BranchEnd::Halts;
}

void Reachability::endBranch(Fork& fork) {
  if (branchEnd(fork) == BranchEnd::Continues) path_.endings &= ~kSealed;
  fork.joined_.endings &= path_.endings;
  fork.joined_.mayHaveReturned |= path_.mayHaveReturned;
  fork.joined_.endedAt = path_.endedAt;
  path_ = fork.entry_;
}

bool Reachability::checkReached(const Stmt& first, const Stmt& last) const {
  if (!isUnreachable()) return true;
  diagnostics_.retract(first.range.through(last.range));
  diagnostics_.report(first.range, kUnreachableStatement)
      .label(path_.endedAt, "control does not go on from here");
  return false;
}

void Reachability::checkGuardExit(const BlockNode& otherwise) const {
  if (isUnreachable()) return;
  diagnostics_.report(otherwise.range, kGuardFallsThrough)
      .help("end it with `return`, `break`, `continue` or a call of `panic`");
}

void Reachability::checkFunctionExit(const FunctionNode& function) const {
  const Type* result = function.type->element;
  if (ended(kExited) || result == nullptr || result->is(TypeKind::Void) || result->is(TypeKind::Invalid))
    return;
  const uint32_t brace = function.body->range.begin;
  diagnostics_.report({brace, brace + 1}, kMissingReturn, result)
      .label(function.body->range.lastByte(), "a path reaches the end here")
      .help("end every path with `return` or a call of `panic`; a loop counts as if it might be skipped");
}

}  // namespace cvm::flow
