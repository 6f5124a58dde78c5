// Walks two types in step, as the subtype relation does, to find a part that Flow would not let through.
#include "compiler/check/lenient_subtypes.h"

#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

/// The first part of `sub` that Flow does not take for its counterpart in `super`, or null.
const Type* partBeyondFlow(const Type* sub, const Type* super) {
  if (sub == super) return nullptr;
  sub = withoutOptionals(sub);
  super = withoutOptionals(super);
  if (super->is(TypeKind::Intersection)) {
    // The only interface that these have is `StructStringer`.
    const bool isFixedPoint = isConcreteNumber(sub->kind) && isKindOf(sub, TypeKind::FixedPoint);
    return isFixedPoint || sub->is(TypeKind::Address) ? sub : nullptr;
  }
  if (sub == super || sub->kind != super->kind || sub->element == nullptr || super->element == nullptr)
    return nullptr;
  if (sub->isOneOfAKind) return sub;
  for (size_t index = 0; index < sub->types.size(); ++index) {
    if (const Type* part = partBeyondFlow(super->types[index], sub->types[index])) return part;
  }
  return partBeyondFlow(sub->element, super->element);
}

}  // namespace

void warnUnlessFlowConverts(Unit& unit, SourceRange range, const Type* actual, const Type* expected) {
  const Type* part = partBeyondFlow(actual, expected);
  if (part == nullptr) return;
  if (part->is(TypeKind::Function)) {
    unit.report(range, kFlowFunctionType, expected).help("pass a function that calls it");
  } else {
    unit.report(range, kFlowStringer, part).help("pass its `toString()` instead");
  }
}

}  // namespace cvm::checking
