// Arrays; see vm/interpreter/arrays.h. A paged one has no length here, and so takes the slow path of each.
#include "vm/native/x64/idioms.h"

namespace cvm::native::x64 {
namespace {

unsigned scaleOf(Packing packing) { return static_cast<unsigned>(std::countr_zero(elementSize(packing))); }

Mem elementAt(const Gp& data, const Gp& index, unsigned scale, Packing packing) {
  return x86::ptr(data, index, scale, 0, static_cast<uint32_t>(elementSize(packing)));
}

void loadElement(Emitter& e, Packing packing, const Gp& to, const Mem& element) {
  switch (packing) {
    case Packing::Int8:
    case Packing::Int16: e.as.movsx(to, element); break;
    case Packing::UInt8:
    case Packing::UInt16: e.as.movzx(to.r32(), element); break;
    case Packing::Int32: e.as.movsxd(to, element); break;
    case Packing::UInt32: e.as.mov(to.r32(), element); break;
    default: e.as.mov(to, element);
  }
}

/// Loses rax.
void storeElement(Emitter& e, const Mem& element, const Operand& value) {
  if (element.size() == sizeof(Word) || value.isImm()) return e.store(element, value, rax);
  const Gp word = e.inRegister(value, rax);
  e.as.mov(element, element.size() == 1   ? Gp(word.r8())
                    : element.size() == 2 ? Gp(word.r16())
                                          : Gp(word.r32()));
}

/// The array of a step, in its home or rdx. Loses rax.
Gp arrayOf(Emitter& e, bool checksType) {
  const Gp array = e.inRegister(e.step().b, rdx);
  if (checksType) e.requireSame(in(array, &Object::type), reinterpret_cast<Word>(e.step().type), rax);
  return array;
}

/// The element at the step's index, addressed through rdx and perhaps rcx.
Mem indexed(Emitter& e, const Gp& array, Packing packing, bool isIndexInStep) {
  const unsigned scale = scaleOf(packing);
  const Operand index = isIndexInStep ? Imm(makeSmall(e.step().c)) : e.at(e.step().c);
  constexpr uint64_t kLargestOffset = INT32_MAX / sizeof(Word);
  if (const uint64_t position =
          index.isImm() ? std::rotr(index.as<Imm>().valueAs<uint64_t>(), 1) : UINT64_MAX;
      position < kLargestOffset) {
    e.as.cmp(in(array, &Array::length), position);
    e.as.jbe(e.slow());
    e.as.mov(rdx, in(array, &Array::data));
    return x86::ptr(rdx, static_cast<int32_t>(position << scale), 1U << scale);
  }
  const bool isInBounds = !isIndexInStep && e.known().isInBounds(e.step().b, e.step().c);
  if (isInBounds && scale != 0 && index.isReg()) {
    e.as.mov(rdx, in(array, &Array::data));
    return elementAt(rdx, index.as<Gp>(), scale - 1, packing);  // The tag has doubled it already.
  }
  // As `op::indexIn`, this makes a BigInt or a negative number larger than any length.
  e.move(rcx, index);
  e.as.ror(rcx, 1);
  if (!isInBounds) {
    e.as.cmp(rcx, in(array, &Array::length));
    e.as.jae(e.slow());
  }
  e.as.mov(rdx, in(array, &Array::data));
  return elementAt(rdx, rcx, scale, packing);
}

void arrayLength(Emitter& e) {
  const Gp array = arrayOf(e, false);
  const Gp result = e.freshRegister(rax);
  const Label known = e.as.newLabel();
  e.as.mov(result, in(array, &Array::length));
  e.as.add(result, result);
  e.as.jz(e.outOfLine([&e, array, known, slow = e.slow()] {
    e.as.test(in(array, &Object::flags), Object::kPaged);
    e.as.jz(known);
    e.as.jmp(slow);
  }));
  e.as.bind(known);
  e.give(result);
}

void getElement(Emitter& e) {
  const auto packing = e.node().choice<Packing>();
  const Mem element =
      indexed(e, arrayOf(e, e.node().flag(0)), packing, e.node().operation.sources[1] == From::Immediate);
  const Gp result = e.resultRegister(rax);
  loadElement(e, packing, result, element);
  e.giveCounted(result);
}

void getElementUnique(Emitter& e) {
  // Where the elements are containers, every subtype of the array holds them in the same form.
  const Mem element = indexed(e, arrayOf(e, e.factsOfResult() == 0), Packing::Counted, false);
  const Gp result = e.freshRegister(rax);
  e.as.mov(result, element);
  requirePlainlyUnique(e, result, e.factsOfResult());
  e.giveCounted(result);
}

/// The value that a step stores, with a count if the step adds one. It may be in rax, and rdx is kept.
Operand keptValue(Emitter& e) {
  const uint8_t facts = e.known().of(e.step().a);
  if (!e.node().retains() || (facts & kSmall) != 0) return e.at(e.step().a);
  const Gp value = e.inRegister(e.step().a, rax);
  e.retain(value, facts, rcx);
  return value;
}

void setElement(Emitter& e) {
  const auto packing = e.node().choice<Packing>();
  const bool isChecked = e.node().flag(0);
  const bool isTagged = packing == Packing::Counted && !isChecked;
  if (isTagged) e.requireSmall(e.step().a);
  const Gp array = arrayOf(e, isChecked);
  e.requireStill(e.step().b, array);
  const Mem element = indexed(e, array, packing, false);
  if (isTagged) {
    e.as.test(element.cloneResized(1), 1);
    e.as.jnz(e.slow());
  }
  if (isTagged || packing != Packing::Counted) return storeElement(e, element, e.at(e.step().a));
  e.as.lea(rdx, element);
  const Operand value = keptValue(e);
  e.as.mov(rcx, x86::qword_ptr(rdx));
  storeElement(e, x86::qword_ptr(rdx), value);
  e.release(rcx, 0);
}

void append(Emitter& e) {
  const auto packing = e.node().choice<Packing>();
  const Gp array = arrayOf(e, e.node().flag(0));
  e.requireStill(e.step().b, array);
  e.as.mov(rcx, in(array, &Array::length));
  e.as.cmp(ecx, in(array, &Array::capacity));
  e.as.je(e.slow());
  e.as.lea(rax, x86::ptr(rcx, 1));
  e.as.mov(in(array, &Array::length), rax);
  e.as.mov(rdx, in(array, &Array::data));
  e.as.lea(rdx, elementAt(rdx, rcx, scaleOf(packing), packing));
  storeElement(e, x86::ptr(rdx, 0, static_cast<uint32_t>(elementSize(packing))), keptValue(e));
}

void removeAtEnd(Emitter& e) {
  const auto packing = e.node().choice<Packing>();
  const bool isFirst = e.node().kind() == StepKind::RemoveFirst;
  const Gp array = arrayOf(e, true);
  e.requireStill(e.step().b, array);
  e.as.mov(rcx, in(array, &Array::length));
  e.as.dec(rcx);
  e.as.js(e.slow());
  e.as.mov(rax, in(array, &Array::data));
  const auto size = static_cast<uint32_t>(elementSize(packing));
  loadElement(e, packing, rax,
              isFirst ? x86::ptr(rax, 0, size) : elementAt(rax, rcx, scaleOf(packing), packing));
  if (packing == Packing::Counted) requireFreeToGo(e, rax, e.node().flag(0), rcx);
  e.as.dec(in(array, &Array::length));
  if (isFirst) {
    e.as.add(in(array, &Array::data), size);
    e.as.dec(in(array, &Array::capacity));
    e.as.inc(in(array, &Array::slack));
  }
  e.give(rax);
}

void allocateArray(Emitter& e) {
  const Step& step = e.step();
  allocate(e, step.b);
  e.store(x86::qword_ptr(rax), Imm(headerOf(ObjectKind::Array, step.b, e.node().operation.choices[0])), rcx);
  e.store(through(rax, &Object::type), addressOf(step.type), rcx);
  e.as.mov(through(rax, &Container::anchor), 0);
  e.as.lea(rcx, x86::ptr(rax, sizeof(Array)));
  e.as.mov(through(rax, &Array::data), rcx);
  e.as.mov(through(rax, &Array::length), step.c);
  e.as.mov(through(rax, &Array::capacity), step.d);
  e.as.mov(through(rax, &Array::slack), 0);
  e.as.inc(rax);
  e.give(rax);
}

void initializeElement(Emitter& e) {
  const Gp array = e.inRegister(e.node().inputs.back(), rdx);
  storeElement(e, wordAfter<Array>(array, e.step().c), keptValue(e));
}

}  // namespace

Rule ruleForArrays(const Node& node) {
  switch (node.kind()) {
    case StepKind::ArrayLength: return {arrayLength};
    case StepKind::GetElement: return {getElement};
    case StepKind::GetElementUnique: return {getElementUnique};
    case StepKind::SetElement: return {setElement};
    case StepKind::Append: return {append};
    case StepKind::RemoveFirst:
    case StepKind::RemoveLast: return {removeAtEnd};
    case StepKind::AllocateArray: return {allocateArray};
    case StepKind::InitializeElement: return {initializeElement};
    default: return {};
  }
}

}  // namespace cvm::native::x64
