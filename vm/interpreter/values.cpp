// The general code for copies, conversions and failures.
#include "vm/interpreter/values.h"

#include "runtime/abort.h"

#include "runtime/entitlements.h"

namespace cvm {
namespace {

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

Flow op::Clone::general(Cursor& x) { return x.giveBorrowed(clone(x.runtime(), x.b()).word()); }

Flow op::Convert::general(Cursor& x) {
  return x.giveAny(widen(x.runtime(), x.b(), x.inputType(0), x.site().result));
}

Flow op::unwrapRarely(Cursor& x) {
  if (x.b() == kNil) raise(AbortCode::ForceNil);
  return x.give(x.runtime().escapes.unwrap(x.b()));
}

Flow op::Fail::general(Cursor& x) {
  const auto reason = static_cast<FailReason>(x.pc->word);
  if (reason == FailReason::Unreachable) raise(codeOf(reason), "reached code that cannot be reached");
  raise(codeOf(reason), toObject<String>(x.input(0))->view());
}

}  // namespace cvm
