// The functions that every program has, and the members that every value or every composite has.
#include "runtime/composite.h"
#include "runtime/ownership.h"
#include "runtime/print.h"
#include "stdlib/catalog.h"
#include "vm/machine.h"
#include "vm/native_call.h"

namespace cvm {
namespace {

Value logValue(NativeCall& call) {
  call.machine().host().log(printForLog(call.runtime(), call.any(0).word()));
  return {};
}

Value forEachAttachment(NativeCall& call) {
  Runtime& runtime = call.runtime();
  Composite& base = call.composite(0);
  const Value function = call.any(1);
  const Value baseReference = makeReference(runtime, toWord(&base));
  const Value iteration = beginIteration(runtime, baseReference.as<Reference>());
  for (size_t index = 0; index < attachmentsOf(base).size(); ++index) {
    requireLoaded(attachmentsOf(base)[index]);
    const Word attachment = *findAttachment(runtime, base, toObject(attachmentsOf(base)[index])->type);
    const Value argument = makeReference(runtime, attachment, &baseReference.as<Reference>());
    call.machine().call(function, {&argument, 1});
    requireAlive(baseReference.word());
  }
  return {};
}

/// What a bound method has captured. Hand-made bytecode may pass any closure.
Value receiverOf(NativeCall& call) {
  const Value function = call.any(0);
  if (!isObjectOf(function.word(), ObjectKind::Closure)) call.refuse();
  const std::span<Word> captures = function.as<Closure>().captures();
  if (captures.size() != 1 || isObjectOf(captures[0], ObjectKind::Cell) ||
      isObjectOf(captures[0], ObjectKind::RawCell))
    call.refuse();
  return Value::share(captures[0]);
}

constexpr Builtin kRows[] = {
    {"", "panic", "view fun panic(_ message: String): Never", Expansion::Panic},
    {"", "assert", "view fun assert(_ condition: Bool, message: String)", Expansion::Assert,
     Builtin::kLastOptional},
    {"", "log", "fun log(_ value: AnyStruct)", logValue},

    {"Any", "getType", "view fun getType(): Type", Opcode::GetType, Builtin::kConserves},
    {"Any", "isInstance", "view fun isInstance(_ type: Type): Bool", Opcode::IsInstance, Builtin::kConserves},
    {"Resource", "uuid", "let uuid: UInt64", Expansion::Field},
    {"Optional", "map", "fun map<T>(_ transform: fun(Element): T): T?", Expansion::MapOptional,
     Builtin::kCallsBack},
    {"StructStringer", "toString", "view fun toString(): String", Expansion::Method},
    // No type has this name: only the compiler calls it.
    {"$Closure", "receiver", "view fun receiver(): Any", receiverOf},

    // The checker reads `AnyStructAttachment` as `AnyResourceAttachment` where the receiver is a resource.
    {"Attachable", "forEachAttachment", "fun forEachAttachment(_ f: fun(&AnyStructAttachment): Void)",
     forEachAttachment, Builtin::kMutates | Builtin::kCallsBack | Builtin::kNeedsAnchor},
};

}  // namespace

BuiltinCatalog::Group coreBuiltins() { return kRows; }

}  // namespace cvm
