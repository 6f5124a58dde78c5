// The general code for casts and run-time types, which fills the caches.
#include "vm/interpreter/casts.h"

#include "runtime/dynamic_type.h"

namespace cvm {
namespace {

/// `getType` and `isInstance` are members of what a reference points at, even behind `AnyStruct`.
const Type* receiverType(Cursor& x) {
  const Value receiver = box(x.runtime(), x.input(0), x.inputType(0));
  if (!isObjectOf(receiver.word(), ObjectKind::Reference))
    return typeOf(x.runtime(), receiver.word(), x.inputType(0));
  return typeOf(x.runtime(), dereference(x.runtime(), receiver.as<Reference>()));
}

/// The type on which the fast path of a cast would decide, or null.
const Type* decidingType(Word operand, op::Casting casting) {
  if (casting == op::Casting::Uncached || operand == kNil) return nullptr;
  return carriedType(casting == op::Casting::SameReference ? toObject<Reference>(operand)->target : operand);
}

}  // namespace

Flow op::castAndRemember(Cursor& x, bool isForced, Casting casting) {
  Runtime& runtime = x.runtime();
  const Word operand = x.b();
  const Type* target = isForced ? x.site().result : x.site().result->element;
  const std::optional<Value> value = isForced ? forceCast(runtime, operand, x.inputType(0), target)
                                              : tryCast(runtime, operand, x.inputType(0), target);
  const Type* type = decidingType(operand, casting);
  if (type != nullptr && (!value || value->word() == operand)) x.cache<bool>().add(type, value.has_value());
  if (!value) return x.give(kNil);
  return x.giveBorrowed(isForced ? unbox(runtime, value->word(), target)
                                 : unboxAsOptional(runtime, value->word(), target));
}

Flow op::getType(Cursor& x) { return x.give(boxType(receiverType(x))); }

Flow op::isInstance(Cursor& x) {
  const Type* actual = receiverType(x);
  const Type* wanted = unboxType(x.c());
  const bool holds = wanted != nullptr && isSubtype(actual, wanted);
  x.cache<InstanceTest>().add(actual, {x.c(), holds});
  return x.give(holds ? 1 : 0);
}

}  // namespace cvm
