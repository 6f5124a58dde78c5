// Built-ins: the common ones are instructions, and the rest are calls of native code.
#include "compiler/lower/function_lowering.h"
#include "runtime/number/traits.h"
#include "vm/bytecode/builtin.h"

namespace cvm {
namespace {

std::optional<Opcode> saturatingOpcode(std::string_view name) {
  if (name == "saturatingAdd") return Opcode::SaturatingAdd;
  if (name == "saturatingSubtract") return Opcode::SaturatingSubtract;
  if (name == "saturatingMultiply") return Opcode::SaturatingMultiply;
  if (name == "saturatingDivide") return Opcode::SaturatingDivide;
  return std::nullopt;
}

}  // namespace

Register FunctionLowering::builtinCall(const Builtin& builtin, const Callee& callee, const Place& receiver,
                                       Registers arguments) {
  const Type* result = callee.signature->element;
  const Type* ownerType = nullptr;
  if (builtin.owner.empty() || (builtin.owner == "Type" && builtin.name == "init")) {
    const std::string_view name = builtin.owner.empty() ? builtin.name : builtin.owner;
    if (const auto inlined = globalInstruction(name, callee, arguments)) return *inlined;
  } else if (receiver.value != kNone) {
    if (const auto inlined = memberInstruction(builtin, callee, receiver, arguments)) return *inlined;
    arguments.insert(arguments.begin(), receiver.value);
    if (builtin.owner == "StructStringer") {
      return afterCall(
          produce(Opcode::CallMethod, result, pools_.name(builtin.name), code_.addList(arguments)));
    }
  } else {
    ownerType = callee.member != nullptr ? callee.member->member->ownerType : callee.symbol->namedType;
    const bool isConversion = builtin.owner == "Number" && builtin.name == "init" && arguments.size() == 1;
    if (isConversion && isConcreteNumber(result->kind)) return convertNumber(arguments[0], result);
  }
  return native(builtin.owner, builtin.name, result, arguments, ownerType, callee.typeArguments);
}

std::optional<Register> FunctionLowering::globalInstruction(std::string_view name, const Callee& callee,
                                                            const Registers& arguments) {
  if (name == "panic") {
    fail(FailReason::Panic, arguments[0]);
    return temporary(primitive(TypeKind::Never));
  }
  if (name == "assert") {
    const Label holds = newLabel();
    emit(Opcode::JumpIf, arguments[0], holds);
    fail(FailReason::Assertion, arguments.size() > 1 ? arguments[1] : text(""));
    bind(holds);
    return voidValue();
  }
  if (name == "Type") {
    if (callee.typeArguments.empty()) return unreachable(callee.signature->element);
    return constant(primitive(TypeKind::Type), pools_.type(callee.typeArguments[0]));
  }
  return std::nullopt;
}

std::optional<Register> FunctionLowering::memberInstruction(const Builtin& builtin, const Callee& callee,
                                                            const Place& receiver,
                                                            const Registers& arguments) {
  const std::string_view name = builtin.name;
  const Register self = receiver.value;
  const Type* type = typeOf(self);
  if (builtin.owner == "Any" && name == "getType")
    return produce(Opcode::GetType, primitive(TypeKind::Type), self);
  if (builtin.owner == "Any" && name == "isInstance")
    return produce(Opcode::IsInstance, kBool, self, arguments[0]);
  if (isConcreteNumber(type->kind)) {
    if (const auto opcode = saturatingOpcode(name)) return arithmetic(*opcode, type, self, arguments[0]);
    if (name == "toString") return produce(Opcode::Interpolate, kString, code_.addList({&self, 1}));
  } else if (type->is(TypeKind::String)) {
    if (name == "concat") return produce(Opcode::Concatenate, kString, self, arguments[0]);
  } else if (type->is(TypeKind::Optional) && name == "map") {
    const auto present = [&](Label onNil) {
      return Place{callValue(arguments[0], {transfer(unwrap(receiver, onNil))})};
    };
    const Type* result = callee.signature->element;
    return choose(result, Intent::Read, present, [&] { return Place{nil(result)}; }).value;
  } else if (type->isArray() || type->is(TypeKind::Dictionary)) {
    if (name == "map" || name == "filter" || name == "forEachKey")
      return iteratingCall(callee, receiver, arguments[0]);
    if (!type->isArray()) return dictionaryInstruction(name, self, arguments);
    if (name == "removeLast") return afterCall(produce(Opcode::RemoveLast, type->element, self));
    if (name == "append") {
      emit(Opcode::Append, self, convert(arguments[0], type->element));
      return voidValue();
    }
  }
  return std::nullopt;
}

std::optional<Register> FunctionLowering::dictionaryInstruction(std::string_view name, Register dictionary,
                                                                const Registers& arguments) {
  const Type* type = typeOf(dictionary);
  const Type* optional = types_.optional(type->element);
  if (name == "containsKey") return produce(Opcode::HasEntry, kBool, dictionary, asKey(arguments[0], type));
  if (name == "remove") return produce(Opcode::RemoveEntry, optional, dictionary, asKey(arguments[0], type));
  if (name != "insert") return std::nullopt;
  const Register boxedKey = asKey(arguments[0], type);
  return produce(Opcode::InsertEntry, optional, dictionary, boxedKey, convert(arguments[1], optional));
}

Register FunctionLowering::builtinField(const MemberExpr& expr, Register receiver) {
  const Member& field = *expr.member;
  const Builtin& builtin = *field.builtin;
  if (receiver == kNone) {
    if (isRawNumber(field.type->kind) && builtin.owner == field.type->id) {
      return constant(field.type,
                      field.name == "min" ? rawMinimum(field.type->kind) : rawMaximum(field.type->kind));
    }
    return native(builtin.owner, builtin.name, field.type, {}, field.ownerType);
  }
  const Type* type = typeOf(receiver);
  if (field.name == "length") {
    if (type->isArray()) return produce(Opcode::ArrayLength, kInt, receiver);
    if (type->is(TypeKind::Dictionary)) return produce(Opcode::DictionaryLength, kInt, receiver);
    if (type->is(TypeKind::String)) return produce(Opcode::StringLength, kInt, receiver);
  }
  if (builtin.owner == "Resource" && field.name == "uuid") {
    return produce(Opcode::GetField, field.type, receiver, pools_.name(field.name));
  }
  return native(builtin.owner, builtin.name, field.type, {receiver});
}

Register FunctionLowering::native(std::string_view owner, std::string_view name, const Type* result,
                                  const Registers& arguments, const Type* ownerType,
                                  std::span<const Type* const> typeArguments) {
  const uint32_t builtin = pools_.builtin(owner, name, ownerType, typeArguments);
  return afterCall(produce(Opcode::CallBuiltin, result, builtin, code_.addList(arguments)));
}

}  // namespace cvm
