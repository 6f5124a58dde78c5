// Reads and writes of the fields of `self` in an initializer.
#include "compiler/check/flow/initialization.h"

#include "compiler/check/flow/errors.h"
#include "compiler/check/flow/resources.h"

namespace cvm::flow {
namespace {

/// After this many, all fields count as exposed, which keeps the time linear.
constexpr size_t kMarksForEachField = 256;

bool isSelf(const Expr& expr) {
  const auto* name = expr.tryAs<IdentifierExpr>();
  return name != nullptr && name->symbol != nullptr && name->symbol->kind == SymbolKind::Self;
}

}  // namespace

FieldInitialization::FieldInitialization(CompositeInfo* initialized, Diagnostics& diagnostics)
    : initialized_(initialized), diagnostics_(diagnostics) {
  if (initialized == nullptr) return;
  fields_ = initialized->fields;
  while (facts_.nextSlot() < fields_.size()) facts_.add(true);
  for (const FunctionNode* inherited : initialized->initializer.inheritedConditions) {
    if (inherited->self != nullptr && inherited->self->isReadOnEntry) expose();
    if (!inherited->preconditions.empty() || !inherited->befores.empty()) exposeContract();
  }
}

void FieldInitialization::mark(Slot slot) {
  initialized_->mayBeReadUnset.resize(fields_.size());
  initialized_->mayBeReadUnset[slot] = true;
  ++marks_;
}

void FieldInitialization::expose() {
  const size_t patience = kMarksForEachField * fields_.size();
  if (fields_.empty() || marks_ > patience) return;
  if (awaitingValue_) mark(*awaitingValue_);
  for (std::optional<Slot> slot = facts_.firstPending(0); slot; slot = facts_.firstPending(*slot + 1))
    mark(*slot);
  if (marks_ > patience) initialized_->mayBeReadUnset.assign(fields_.size(), true);
}

void FieldInitialization::use(const IdentifierExpr& name) {
  if (fields_.empty() || !isSelf(name)) return;
  expose();
  if (const std::optional<Slot> unset = facts_.firstPending(0)) {
    const Member& field = *fields_[*unset];
    diagnostics_.report(name.range, kSelfUsedEarly)
        .label(field.range, "`{0}` may have no value yet", field.name);
  }
}

std::optional<Slot> FieldInitialization::fieldOf(const MemberExpr& access) {
  if (fields_.empty() || !isSelf(*access.receiver)) return std::nullopt;
  const Member* member = access.member;
  if (member != nullptr && member->index < fields_.size() && fields_[member->index] == member)
    return member->index;
  // Built-in members, such as `uuid`, need none of the fields.
  if (member != nullptr && member->builtin == nullptr) use(access.receiver->as<IdentifierExpr>());
  return std::nullopt;
}

void FieldInitialization::read(const MemberExpr& access) {
  const std::optional<Slot> slot = fieldOf(access);
  if (slot && slot == awaitingValue_) mark(*slot);
  if (slot && !facts_.at(*slot).holds())
    diagnostics_.report(access.name.range, kFieldReadEarly, access.name.text);
}

std::optional<Slot> FieldInitialization::write(const MemberExpr& target, const Reachability& reachability) {
  const std::optional<Slot> slot = fieldOf(target);
  // A write that an earlier `return` may skip initialises nothing.
  if (!slot || reachability.mayHaveReturned()) return std::nullopt;
  const Member& field = *fields_[*slot];
  if (facts_.at(*slot).holds() && (field.isConstant || isResourceType(field.type))) {
    diagnostics_.report(target.name.range, kFieldReinitialized, field.name)
        .label(facts_.at(*slot).place, "it got its value here")
        .help(isResourceType(field.type) ? "the resource in it would be lost"
                                         : "declare it with `var` if it is to change");
  }
  if (!facts_.at(*slot).holds()) awaitingValue_ = slot;
  facts_.record(*slot, {.certainty = Certainty::Always, .place = target.range});
  return slot;
}

void FieldInitialization::checkAllSet(const FunctionNode& initializer) {
  for (std::optional<Slot> slot = facts_.firstPending(0); slot; slot = facts_.firstPending(*slot + 1)) {
    const Member& field = *fields_[*slot];
    diagnostics_.report(field.range, kFieldUninitialized, field.name)
        .label(initializer.name.range, "this does not set it on every path")
        .help("assign to `self.{0}` outside any loop, and before any `return`", field.name);
  }
}

}  // namespace cvm::flow
