// Adds instructions to the function, and converts values between types.
#include "compiler/ir/value_kinds.h"
#include "compiler/lower/function_lowering.h"
#include "runtime/boxing.h"
#include "runtime/entitlements.h"

namespace cvm {

FunctionLowering::FunctionLowering(ProgramLowering& program, uint32_t index, const CheckedProgram& source,
                                   const CompositeInfo* self, FunctionLowering* enclosing)
    : program_(program),
      types_(program.types()),
      pools_(program.pools()),
      code_(program.function(index)),
      self_(self),
      enclosing_(enclosing),
      source_(&source) {
  code_.registers.assign(code_.type->types.begin(), code_.type->types.end());
  bind(newLabel());
}

void FunctionLowering::bind(Label label) { code_.blocks.push_back({label, {}}); }

void FunctionLowering::emit(Opcode opcode, uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
  if (positionSource_ != source_ || positionOffset_ != offset_) {
    const Position place = source_->source->position(offset_);
    const uint32_t source =
        positionSource_ == source_ ? pools_.positionAt(position_).source : program_.sourceIndex(*source_);
    position_ = pools_.position({source, place.line, place.column});
    positionSource_ = source_;
    positionOffset_ = offset_;
  }
  std::vector<Instruction>& block = code_.blocks.back().code;
  if (!block.empty() && !block.back().fallsThrough()) return;
  if (block.empty()) block.reserve(8);
  block.push_back({.opcode = opcode, .operands = {a, b, c, d}, .position = position_});
}

Register FunctionLowering::produce(Opcode opcode, const Type* type, uint32_t b, uint32_t c, uint32_t d) {
  const Register result = temporary(type);
  emit(opcode, result, b, c, d);
  return result;
}

Register FunctionLowering::arithmetic(Opcode opcode, const Type* type, Register left, Register right) {
  const Register result = produce(opcode, type, left, right);
  Instruction& last = code_.blocks.back().code.back();
  if (last.opcode == opcode) last.width = type->kind;
  return result;
}

Register FunctionLowering::constant(const Type* type, uint64_t bits, std::string_view bytes) {
  return produce(Opcode::Constant, type, pools_.constant(type, bits, bytes));
}

Register FunctionLowering::integer(int64_t value) {
  return produce(Opcode::Constant, kInt, pools_.number(kInt, value));
}

Register FunctionLowering::text(std::string_view normalized) { return constant(kString, 0, normalized); }

Register FunctionLowering::nil(const Type* type) {
  return produce(Opcode::Constant, type, pools_.constant(types_.optional(primitive(TypeKind::Never)), 0));
}

void FunctionLowering::fail(FailReason reason, Register message) {
  holdIterationGuards();
  emit(Opcode::Fail, static_cast<uint32_t>(reason), message);
}

Register FunctionLowering::unreachable(const Type* type) {
  fail(FailReason::Unreachable, text(""));
  return temporary(type);
}

Register FunctionLowering::convert(Register value, const Type* type) {
  if (typeOf(value) == type) return value;
  const Register result = temporary(type);
  convertInto(result, value);
  return result;
}

void FunctionLowering::convertInto(Register destination, Register value) {
  const Type* from = typeOf(value);
  const Type* to = typeOf(destination);
  if (from->is(TypeKind::Never)) {
    unreachable(to);
  } else if (from == to) {
    emit(Opcode::Move, destination, value);
  } else if (!isSubtype(from, to)) {
    // The checker knows more than the types say, as when a mapping gives a reference other entitlements.
    emit(Opcode::ForceCast, destination, value);
  } else {
    // In bytecode a type parameter is `Any`, whose form depends on the levels of `?` around it.
    const bool isAlias = haveSameForm(from, to) && !losesEntitlements(from, to) &&
                         !withoutOptionals(from)->is(TypeKind::Parameter);
    emit(isAlias ? Opcode::Move : Opcode::Convert, destination, value);
  }
}

Register FunctionLowering::convertNumber(Register value, const Type* type) {
  const Type* from = typeOf(value);
  if (from == type) return value;
  if (isConcreteNumber(from->kind)) return arithmetic(Opcode::ConvertNumber, type, value);
  return native("Number", "init", type, {value}, type);
}

Register FunctionLowering::transfer(const Place& place) {
  const Type* type = typeOf(place.value);
  if (place.isFresh || !needsTransfer(type)) return place.value;
  return produce(place.isSelf ? Opcode::Clone : Opcode::Transfer, type, place.value);
}

Register FunctionLowering::mapOptional(Register value, const Type* resultType,
                                       Callback<Register(Register)> present) {
  if (!typeOf(value)->is(TypeKind::Optional)) return convert(present(value), resultType);
  const auto whenPresent = [&](Label onNil) {
    Place payload{value};
    while (typeOf(payload.value)->is(TypeKind::Optional)) payload = unwrap(payload, onNil);
    return Place{typeOf(payload.value)->is(TypeKind::Never) ? payload.value : present(payload.value)};
  };
  return choose(resultType, Intent::Read, whenPresent, [&] { return Place{nil(resultType)}; }).value;
}

}  // namespace cvm
