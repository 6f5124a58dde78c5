// Built-ins. The row of each says what it becomes: an opcode, an expansion into other code, or a native call.
#include "compiler/lower/builtins.h"

#include "compiler/ir/value_kinds.h"
#include "compiler/lower/calls.h"
#include "compiler/lower/expressions.h"
#include "compiler/lower/loops.h"
#include "compiler/lower/optionals.h"
#include "runtime/boxing.h"
#include "runtime/number/traits.h"
#include "vm/bytecode/builtin.h"

namespace cvm::lowering {
namespace {

/// The inputs are the receiver and the arguments, in the order of the opcode's operands.
Register instructionFor(Context& cx, Opcode opcode, const Type* result, Registers inputs) {
  const OpcodeInfo& info = infoOf(opcode);
  if (info.widths != Widths::None) return cx.code.arithmetic(opcode, result, inputs[0], inputs[1]);
  // An index may be of any integer type in the language, and is an `Int` in bytecode.
  if (takesIndex(opcode)) inputs[1] = cx.code.convertNumber(inputs[1], kInt);
  inputs.resize(kMaxOperands - 1);
  if (info.operands[0] == OperandKind::Out)
    return cx.code.afterCall(cx.code.produce(opcode, result, inputs[0], inputs[1], inputs[2]));
  cx.code.emit(opcode, inputs[0], inputs[1], inputs[2]);
  return cx.code.voidValue();
}

Register mapPresent(Context& cx, const Place& optional, Register function, const Type* result) {
  const auto present = [&](Label onNil) {
    return Place{asPresent(cx, callValue(cx, function, {cx.code.transfer(unwrapOr(cx, optional, onNil))}))};
  };
  return choose(cx, result, Intent::Read, present, [&] { return Place{cx.code.nil(result)}; }).value;
}

/// Nothing, if this use of the built-in is one for its opcode or its native code.
std::optional<Register> expansionOf(Context& cx, const Builtin& builtin, const Callee& callee,
                                    const Place& receiver, const Registers& arguments) {
  const Type* result = callee.signature->element;
  switch (builtin.code.expansion) {
    case Expansion::Panic:
      cx.code.fail(FailReason::Panic, arguments[0]);
      return cx.code.temporary(primitive(TypeKind::Never));
    case Expansion::Assert: {
      const Label holds = cx.code.newLabel();
      cx.code.emit(Opcode::JumpIf, arguments[0], holds);
      cx.code.fail(FailReason::Assertion, arguments.size() > 1 ? arguments[1] : cx.code.text(""));
      cx.code.bind(holds);
      return cx.code.voidValue();
    }
    case Expansion::TypeConstant:
      if (callee.typeArguments.empty()) return cx.code.unreachable(result);
      return cx.code.constant(primitive(TypeKind::Type), cx.pools.type(callee.typeArguments[0]));
    case Expansion::Conversion:
      if (arguments.size() == 1 && result->is(TypeKind::Address)) {
        const Register bits = cx.code.convertNumber(arguments[0], primitive(TypeKind::UInt64));
        return cx.code.produce(Opcode::ToAddress, result, bits);
      }
      if (arguments.size() != 1 || !isConcreteNumber(result->kind)) return std::nullopt;
      return cx.code.convertNumber(arguments[0], result);
    case Expansion::Text:
      if (!isConcreteNumber(cx.code.typeOf(receiver.value)->kind)) return std::nullopt;
      return cx.code.produce(Opcode::Interpolate, kString, cx.code.list({&receiver.value, 1}));
    case Expansion::Method:
      return cx.code.produce(Opcode::CallMethod, result, cx.pools.name(builtin.name),
                             cx.code.list({&receiver.value, 1}));
    case Expansion::MapOptional: return mapPresent(cx, receiver, arguments[0], result);
    case Expansion::Map: return mapElements(cx, callee, receiver, arguments[0]);
    case Expansion::Filter: return filterElements(cx, callee, receiver, arguments[0]);
    case Expansion::ForEachKey: return forEachKey(cx, receiver.value, arguments[0]);
    default: return std::nullopt;
  }
}

}  // namespace

Register builtinCall(Context& cx, const Builtin& builtin, const Callee& callee, const Place& receiver,
                     Registers arguments) {
  const Type* result = callee.signature->element;
  if (const std::optional<Register> expanded = expansionOf(cx, builtin, callee, receiver, arguments))
    return *expanded;
  if (receiver.value != kNone) arguments.insert(arguments.begin(), receiver.value);
  if (builtin.code.opcode) return instructionFor(cx, *builtin.code.opcode, result, std::move(arguments));
  const Type* ownerType = nullptr;
  if (receiver.value == kNone && !builtin.owner.empty())
    ownerType = callee.member != nullptr ? callee.member->member->ownerType : callee.symbol->namedType;
  return cx.code.native(builtin.owner, builtin.name, result, arguments, ownerType, callee.typeArguments);
}

Register builtinField(Context& cx, const MemberExpr& expr, Register receiver) {
  const Member& field = *expr.member;
  const Builtin& builtin = *field.builtin;
  const Expansion expansion = builtin.code.expansion;
  if (builtin.code.opcode) return cx.code.produce(*builtin.code.opcode, field.type, receiver);
  if (expansion == Expansion::Field)
    return cx.code.produce(Opcode::GetField, field.type, receiver, cx.pools.name(field.name));
  if (receiver != kNone) return cx.code.native(builtin.owner, builtin.name, field.type, {receiver});
  const TypeKind kind = field.type->kind;
  if (isRawNumber(kind) && expansion == Expansion::Minimum)
    return cx.code.constant(field.type, rawMinimum(kind));
  if (isRawNumber(kind) && expansion == Expansion::Maximum)
    return cx.code.constant(field.type, rawMaximum(kind));
  return cx.code.native(builtin.owner, builtin.name, field.type, {}, field.ownerType);
}

}  // namespace cvm::lowering
