// Uses, moves and losses of resources.
#include "compiler/check/flow/resources.h"

#include <utility>

#include "compiler/check/flow/errors.h"

namespace cvm::flow {
namespace {

constexpr std::string_view kCaptureHelp =
    "pass it as an argument, or take a reference to it outside the function and use that";

bool isTransactionSelf(const IdentifierExpr* name) {
  return name != nullptr && name->symbol != nullptr && name->symbol->type != nullptr &&
         name->symbol->type->isComposite(CompositeKind::Transaction);
}

}  // namespace

std::string_view pastTense(const Fact& move) { return move.isDestruction ? "destroyed" : "moved"; }

std::string_view describeMove(const Fact& move) {
  if (move.holds()) return move.isDestruction ? "destroyed here" : "moved here";
  return move.isDestruction ? "destroyed here, but not on every path" : "moved here, but not on every path";
}

Slot ResourceTracker::add(const void* key, const Variable& variable, bool isDue) {
  const Slot slot = facts_.add(isDue);
  variables_.push_back(variable);
  slots_[key] = slot;
  return slot;
}

void ResourceTracker::declare(Symbol* symbol) {
  if (symbol == nullptr || !isResourceType(symbol->type)) return;
  inScope_.push_back(add(symbol, {symbol->name, symbol->range, symbol}, symbol->isLocal()));
}

void ResourceTracker::declareTransactionField(const Member& field) {
  if (isResourceType(field.type)) inScope_.push_back(add(&field, {field.name, field.range}, true));
}

/// `self`, and a global that is declared later or elsewhere, gets its slot when it is first met.
Slot ResourceTracker::slotOf(Symbol& symbol) {
  const auto found = slots_.find(&symbol);
  return found != slots_.end() ? found->second
                               : add(&symbol, {.name = symbol.name, .symbol = &symbol}, false);
}

std::optional<Slot> ResourceTracker::slotOf(const Expr& place) {
  if (const auto* name = place.tryAs<IdentifierExpr>()) {
    if (name->symbol != nullptr && isResourceType(name->symbol->type)) return slotOf(*name->symbol);
  } else if (const auto* access = place.tryAs<MemberExpr>()) {
    if (!isTransactionSelf(access->receiver->tryAs<IdentifierExpr>())) return std::nullopt;
    if (const auto found = slots_.find(access->member); found != slots_.end()) return found->second;
  }
  return std::nullopt;
}

std::optional<Fact> ResourceTracker::moveOf(Slot slot) const {
  const Variable& variable = variables_[slot];
  if (facts_.at(slot).mayHold()) return facts_.at(slot);
  if (!variable.replacement.empty()) return Fact{Certainty::Always, false, variable.replacement};
  // Post-conditions also run after the paths that returned.
  if (context_.isPostcondition && variable.lastMove.mayHold()) return variable.lastMove;
  return std::nullopt;
}

void ResourceTracker::settle(Slot slot) {
  variables_[slot].isSettled = true;
  facts_.excuse(slot);
}

void ResourceTracker::use(const IdentifierExpr& name) {
  const std::optional<Slot> slot = slotOf(name);
  if (!slot) return;
  checkCapture(name);
  checkUnmoved(*slot, name.range);
}

void ResourceTracker::checkCapture(const IdentifierExpr& name) {
  const std::optional<Slot> slot = slotOf(name);
  if (!slot || name.symbol->owner == context_.function) return;
  Variable& variable = variables_[*slot];
  // Some constructs look at a variable both before and after their other operands.
  if (std::exchange(variable.lastCapture, name.range).begin == name.range.begin) return;
  DiagnosticBuilder error = diagnostics_.report(name.range, kResourceCaptured, name.name);
  if (!variable.declaration.empty()) error.label(variable.declaration, "declared here");
  error.help(kCaptureHelp);
  settle(*slot);
}

void ResourceTracker::use(const MemberExpr& access) {
  const auto* self = access.receiver->tryAs<IdentifierExpr>();
  if (!isTransactionSelf(self) || access.member == nullptr || !isResourceType(access.member->type)) return;
  const std::optional<Slot> slot = slotOf(access);
  if (self->symbol->owner != context_.function) {
    diagnostics_.report(access.member->range, kResourceCaptured, access.name.text)
        .label(access.range, "used inside a function here")
        .help(kCaptureHelp);
    if (slot) settle(*slot);
  } else if (slot) {
    checkUnmoved(*slot, access.name.range);
  }
}

void ResourceTracker::checkUnmoved(Slot slot, SourceRange use) {
  const Variable& variable = variables_[slot];
  if (variable.isSettled) return;
  if (const std::optional<Fact> move = moveOf(slot)) {
    DiagnosticBuilder error = diagnostics_.report(use, kUseAfterMove, variable.name, pastTense(*move));
    error.label(move->place, describeMove(*move));
    if (context_.isPostcondition) error.help("`before(...)` gives a value as it was when the function began");
    settle(slot);
  } else if (variable.symbol != nullptr && variable.symbol->isMovedGlobal) {
    diagnostics_.report(use, kUseAfterMove, variable.name, "moved or destroyed by earlier code");
    settle(slot);
  }
}

void ResourceTracker::move(const Expr& operand, MoveKind kind, const Reachability& reachability) {
  if (!isResourceType(operand.type)) return;
  Fact move{Certainty::Always, kind == MoveKind::Destroy, operand.range};
  if (context_.isInterfaceCondition) {
    diagnostics_.report(operand.range, kMoveInInterfaceCondition, pastTense(move));
  }
  const std::optional<Slot> slot = slotOf(operand);
  if (!slot) {
    if (operand.is<MemberExpr>() || operand.is<IndexExpr>()) reportNestedMove(operand, move);
    return;
  }
  Variable& variable = variables_[*slot];
  if (variable.symbol != nullptr && variable.symbol->kind == SymbolKind::Self) {
    diagnostics_.report(operand.range, kSelfMoved, pastTense(move))
        .help("only the owner of a resource can do that");
    return;
  }
  // A jump since the declaration may have passed over this move. Flow holds the same of a `return`
  // before the move of a transaction's field.
  if (reachability.latestJump() > variable.declaration.begin ||
      (variable.symbol == nullptr && reachability.mayHaveReturned())) {
    move.certainty = Certainty::Maybe;
  }
  variable.lastMove = move;
  facts_.record(*slot, move);
}

void ResourceTracker::reportNestedMove(const Expr& operand, const Fact& move) {
  const bool isField = operand.is<MemberExpr>();
  diagnostics_.report(operand.range, kNestedMove, pastTense(move), isField ? "in a field" : "in a container")
      .help(isField ? "put another in its place, as in `let old <- {0} <- new`, or use `<->`"
                    : "take it out with `remove`, or put another in its place, as in `let old <- {0} <- new`",
            diagnostics_.source().text(operand.range));
}

void ResourceTracker::discard(const Expr& temporary, const Type* type) {
  // The links of a chain start at the same place, and one report serves them all.
  if (!isResourceType(type) || std::exchange(lastDiscard_, temporary.range.begin) == temporary.range.begin)
    return;
  diagnostics_.report(temporary.range, kTemporaryLost, type)
      .help("move it into a variable with `let name <- ...`, or `destroy` it");
}

void ResourceTracker::setReplacement(const Expr& place, SourceRange range) {
  if (const std::optional<Slot> slot = slotOf(place)) variables_[*slot].replacement = range;
}

void ResourceTracker::checkConsumed(Slot first, SourceRange exit, std::string_view how) {
  while (const std::optional<Slot> slot = facts_.firstPending(first)) {
    const Variable& variable = variables_[*slot];
    const Fact& move = facts_.at(*slot);
    DiagnosticBuilder error = diagnostics_.report(
        variable.declaration, variable.symbol != nullptr ? kVariableLost : kTransactionFieldLost,
        variable.name);
    if (move.mayHold()) error.label(move.place, describeMove(move));
    error.label(exit, "{0} while `{1}` may still hold it", how, variable.name);
    error.help("move it with `<-`, or `destroy` it, on every path");
    settle(*slot);
  }
}

void ResourceTracker::noteRepetition(const PathFacts::Fork& fork, const Stmt& loop) {
  for (const Slot slot : facts_.recordedIn(fork)) {
    if (variables_[slot].declaration.begin < loop.range.begin) variables_[slot].repeatingLoop = loop.range;
  }
}

/// A move in a loop nearly always shows up as a loss or a later use, which is what Flow reports. It is
/// reported for itself only where it has not.
void ResourceTracker::closeScope(Slot first) {
  for (; !inScope_.empty() && inScope_.back() >= first; inScope_.pop_back()) {
    checkRepetition(inScope_.back());
  }
}

void ResourceTracker::checkRepetition(Slot slot) {
  const Variable& variable = variables_[slot];
  if (!variable.isSettled && !variable.repeatingLoop.empty()) {
    diagnostics_.report(variable.lastMove.place, kMoveInLoop, variable.name, pastTense(variable.lastMove))
        .label(variable.repeatingLoop, "the loop starts here");
  }
  settle(slot);
}

void ResourceTracker::closeProgram() {
  for (Slot slot = 0; slot < variables_.size(); ++slot) checkRepetition(slot);
  if (diagnostics_.hasErrors()) return;
  for (Slot slot = 0; slot < variables_.size(); ++slot) {
    Symbol* symbol = variables_[slot].symbol;
    if (symbol != nullptr && !symbol->isLocal() && facts_.at(slot).mayHold()) symbol->isMovedGlobal = true;
  }
}

}  // namespace cvm::flow
