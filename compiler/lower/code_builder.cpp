// Code that follows an abort or a jump is dropped as it comes, so nothing else need ask whether it can be
// reached.
#include "compiler/lower/code_builder.h"

#include "compiler/ir/value_kinds.h"
#include "runtime/boxing.h"
#include "runtime/entitlements.h"

namespace cvm::lowering {

CodeBuilder::CodeBuilder(ProgramLowering& program, uint32_t index, const CheckedProgram& source)
    : program_(program),
      types_(program.types()),
      pools_(program.pools()),
      code_(program.function(index)),
      source_(&source) {
  code_.registers.assign(code_.type->types.begin(), code_.type->types.end());
  bind(newLabel());
}

void CodeBuilder::bind(Label label) { code_.blocks.push_back({label, {}}); }

void CodeBuilder::emit(Opcode opcode, uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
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
  if (opcode == Opcode::Call || opcode == Opcode::CallMethod || opcode == Opcode::CallValue)
    pause(PauseKind::Resumption);
}

void CodeBuilder::pause(PauseKind kind) {
  if (code_.isDebugged) emit(Opcode::Pause, static_cast<uint32_t>(kind));
}

void CodeBuilder::countBranch(uint32_t decision, uint32_t arm) {
  if (!program_.countsBranches()) return;
  const uint32_t outer = std::exchange(offset_, decision);
  emit(Opcode::CountBranch, arm);
  offset_ = outer;
}

Register CodeBuilder::produce(Opcode opcode, const Type* type, uint32_t b, uint32_t c, uint32_t d) {
  const Register result = temporary(type);
  emit(opcode, result, b, c, d);
  return result;
}

Register CodeBuilder::arithmetic(Opcode opcode, const Type* type, Register left, Register right) {
  opcode = forWidth(opcode, type->kind);
  const Register result = produce(opcode, type, left, right);
  Instruction& last = code_.blocks.back().code.back();
  if (last.opcode == opcode) last.width = type->kind;
  return result;
}

Register CodeBuilder::constant(const Type* type, uint64_t bits, std::string_view bytes) {
  return produce(Opcode::Constant, type, pools_.constant(type, bits, bytes));
}

Register CodeBuilder::integer(int64_t value) {
  return produce(Opcode::Constant, kInt, pools_.number(kInt, value));
}

Register CodeBuilder::text(std::string_view normalized) { return constant(kString, 0, normalized); }

Register CodeBuilder::nil(const Type* type) {
  return produce(Opcode::Constant, type, pools_.constant(types_.optional(primitive(TypeKind::Never)), 0));
}

void CodeBuilder::fail(FailReason reason, Register message) {
  holdIterationGuards();
  emit(Opcode::Fail, static_cast<uint32_t>(reason), message);
}

Register CodeBuilder::unreachable(const Type* type) {
  fail(FailReason::Unreachable, text(""));
  return temporary(type);
}

Register CodeBuilder::convert(Register value, const Type* type) {
  if (typeOf(value) == type) return value;
  const Register result = temporary(type);
  convertInto(result, value);
  return result;
}

void CodeBuilder::convertInto(Register destination, Register value) {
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

Register CodeBuilder::convertNumber(Register value, const Type* type) {
  const Type* from = typeOf(value);
  if (from == type) return value;
  if (isConcreteNumber(from->kind)) return arithmetic(Opcode::ConvertNumber, type, value);
  return native("Number", "init", type, {value}, type);
}

Register CodeBuilder::transfer(const Place& place) {
  const Type* type = typeOf(place.value);
  if (place.isFresh || !needsTransfer(type)) return place.value;
  return produce(place.isSelf ? Opcode::Clone : Opcode::Transfer, type, place.value);
}

Register CodeBuilder::native(std::string_view owner, std::string_view name, const Type* result,
                             const Registers& arguments, const Type* ownerType,
                             std::span<const Type* const> typeArguments) {
  const uint32_t builtin = pools_.builtin(owner, name, ownerType, typeArguments);
  return afterCall(produce(Opcode::CallBuiltin, result, builtin, code_.addList(arguments)));
}

Register CodeBuilder::afterCall(Register result) {
  return typeOf(result)->is(TypeKind::Never) ? unreachable(typeOf(result)) : result;
}

Label CodeBuilder::enterLoop() {
  code_.blocks.back().isPreheader = true;
  const Label top = newLabel();
  bind(top);
  return top;
}

void CodeBuilder::holdIterationGuards() {
  for (const Register guard : iterationGuards_) emit(Opcode::Hold, guard);
}

}  // namespace cvm::lowering
