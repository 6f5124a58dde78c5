// The general code for copies, conversions, casts and failures.
#include "vm/interpreter/values.h"

#include "runtime/abort.h"
#include "runtime/dynamic_type.h"
#include "runtime/entitlements.h"

namespace cvm {
namespace {

/// `getType` and `isInstance` are members of what a reference points at, even behind `AnyStruct`.
const Type* receiverType(Cursor& x) {
  const Value receiver = box(x.runtime(), x.input(0), x.inputType(0));
  if (!isObjectOf(receiver.word(), ObjectKind::Reference))
    return typeOf(x.runtime(), receiver.word(), x.inputType(0));
  return typeOf(x.runtime(), dereference(x.runtime(), receiver.as<Reference>()));
}

AbortCode codeOf(FailReason reason) {
  switch (reason) {
    case FailReason::Panic: return AbortCode::Panic;
    case FailReason::Assertion: return AbortCode::Assertion;
    case FailReason::PreCondition: return AbortCode::PreCondition;
    case FailReason::PostCondition: return AbortCode::PostCondition;
    case FailReason::ResourceLoss: return AbortCode::ResourceLoss;
    case FailReason::DuplicateKey: return AbortCode::DuplicateKeyInResourceDictionary;
    case FailReason::Unreachable: break;
  }
  return AbortCode::Failure;
}

}  // namespace

Value widen(Runtime& runtime, Word word, const Type* from, const Type* to) {
  const Value any = box(runtime, word, from);
  return losesEntitlements(from, to) ? restrictEntitlements(runtime, any.word(), to) : any;
}

Flow op::Unique::general(Cursor& x) {
  makeUnique(x.runtime(), x.a());
  return Flow::Next;
}

Flow op::clone(Cursor& x) { return x.giveBorrowed(cvm::clone(x.runtime(), x.b()).word()); }

Flow op::convert(Cursor& x) { return x.giveAny(widen(x.runtime(), x.b(), x.inputType(0), x.site().result)); }

Flow op::raiseForcedNil(Cursor&) { raise(AbortCode::ForceNil); }

Flow op::tryCast(Cursor& x) {
  const Type* target = x.site().result->element;
  const std::optional<Value> value = cvm::tryCast(x.runtime(), x.b(), x.inputType(0), target);
  if (!value) return x.give(kNil);
  // A value of a top type keeps its own Somes inside the optional that the cast adds.
  return isTopType(withoutOptionals(target)) ? x.giveBorrowed(unbox(value->word(), target))
                                             : x.giveAny(*value);
}

Flow op::forceCast(Cursor& x) {
  return x.giveAny(cvm::forceCast(x.runtime(), x.b(), x.inputType(0), x.site().result));
}

Flow op::getType(Cursor& x) { return x.give(boxType(receiverType(x))); }

Flow op::isInstance(Cursor& x) {
  const Type* type = unboxType(x.c());
  return x.give(type != nullptr && isSubtype(receiverType(x), type) ? 1 : 0);
}

Flow op::fail(Cursor& x) {
  const auto reason = static_cast<FailReason>(x.pc->word);
  if (reason == FailReason::Unreachable) raise(codeOf(reason), "reached code that cannot be reached");
  raise(codeOf(reason), toObject<String>(x.input(0))->view());
}

}  // namespace cvm
