// Jumps, comparisons, calls and returns; see vm/interpreter/branches.h and calls.h.
#include "vm/interpreter/branches.h"
#include "vm/native/x64/idioms.h"

namespace cvm::native::x64 {
namespace {

using op::Comparison;

CondCode conditionFor(Comparison comparison, bool isSigned) {
  switch (comparison) {
    case Comparison::Equal: return CondCode::kE;
    case Comparison::NotEqual: return CondCode::kNE;
    case Comparison::Less: return isSigned ? CondCode::kL : CondCode::kB;
    case Comparison::AtMost: return isSigned ? CondCode::kLE : CondCode::kBE;
    case Comparison::Greater: return isSigned ? CondCode::kG : CondCode::kA;
    default: return isSigned ? CondCode::kGE : CondCode::kAE;
  }
}

void compareWords(Emitter& e, const Operand& left, const Operand& right) {
  const bool isDirect = left.isReg() || (left.isMem() && !right.isMem());
  e.emit(x86::Inst::kIdCmp, isDirect ? left : e.inRegister(left, rax), right);
}

void compare(Emitter& e) {
  const auto domain = e.node().choice<op::Domain>();
  const From right = e.node().operation.sources[1];
  if (domain == op::Domain::Tagged) {
    e.requireSmall(e.step().a);
    if (right != From::Immediate) e.requireSmall(e.step().b);
  }
  compareWords(e, e.at(e.step().a), e.at(right, e.step().b));
  e.jumpIf(conditionFor(e.node().choice<Comparison>(1), domain != op::Domain::Unsigned));
}

void compareWide(Emitter& e) {
  compareWords(e, e.at(e.step().a), e.constant(e.step().wide(), rcx));
  e.jumpIf(conditionFor(e.node().choice<Comparison>(), false));
}

// Most comparisons of texts are decided by their first words, and the rest by the sizes if one ends there.
void compareText(Emitter& e) {
  const auto comparison = e.node().choice<Comparison>();
  const bool isConstant = e.node().operation.sources[1] == From::Immediate;
  const Gp left = e.inRegister(e.step().a, r10);
  const Gp right = e.inRegister(isConstant ? Imm(e.step().wide()) : e.at(e.step().b), r11);
  const Label decided = e.as.newLabel();
  e.as.cmp(in(left, &String::size), kLongestShortText);
  e.as.ja(e.slow());
  e.as.mov(rax, wordAfter<String>(left));
  e.as.mov(rcx, wordAfter<String>(right));
  if (!op::isEquality(comparison)) {
    e.as.bswap(rax);
    e.as.bswap(rcx);
  }
  e.as.cmp(rax, rcx);
  e.as.jne(decided);
  const Label bySize = e.as.newLabel();
  e.as.mov(eax, in(left, &String::size));
  e.as.cmp(eax, sizeof(Word));
  e.as.jbe(bySize);
  e.as.cmp(in(right, &String::size), sizeof(Word));
  e.as.ja(e.slow());
  e.as.bind(bySize);
  e.as.cmp(eax, in(right, &String::size));
  e.as.bind(decided);
  e.jumpIf(conditionFor(comparison, false));
}

// Two immediates, such as types.
void compareValues(Emitter& e) {
  const Gp left = e.inRegister(e.step().a, rax);
  const Gp right = e.inRegister(e.step().b, rcx);
  for (const Gp& each : {left, right}) {
    e.as.lea(edx, x86::ptr(each, -1));
    e.as.test(x86::dl, 3);
    e.as.jz(e.slow());
  }
  e.as.cmp(left, boxType(nullptr));
  e.as.je(e.slow());
  e.as.cmp(left, right);
  e.jumpIf(conditionFor(e.node().choice<Comparison>(), false));
}

// As `op::caseIndex`.
void jumpThroughTable(Emitter& e) {
  const std::vector<uint32_t>& targets = e.node().targets;
  const Label otherwise = e.labelOf(targets.back());
  const auto subject = e.node().choice<op::Subject>();
  const Gp value = e.inRegister(e.step().a, rax);
  if (subject == op::Subject::Letter) {
    e.as.cmp(in(value, &String::size), 1);
    e.as.jne(otherwise);
    e.as.movzx(eax, wordAfter<String>(value).cloneResized(1));
  } else {
    e.move(rax, subject == op::Subject::Word ? Operand(value)
                                             : wordAfter<Composite>(value, Layout::kAttachmentsSlot + 1));
  }
  if (e.step().word != 0) e.emit(x86::Inst::kIdSub, rax, e.constant(e.step().word, rcx));
  if (e.node().flag(0)) e.as.ror(rax, 1);
  e.as.cmp(rax, e.step().b);
  e.as.jae(otherwise);

  std::vector<Label> cases;
  cases.reserve(targets.size());
  for (const uint32_t target : targets) cases.push_back(e.labelOf(target));
  const Label table = e.as.newLabel();
  e.outOfLine([&e, table, cases] {
    e.as.align(asmjit::AlignMode::kData, sizeof(Word));
    e.as.bind(table);
    for (const Label& each : cases) e.as.embedLabel(each);
  });
  e.as.lea(rcx, x86::ptr(table));
  e.as.jmp(x86::qword_ptr(rcx, rax, 3));
}

// A call goes through the callee's `nativeEntry`, so no code needs patching when that is compiled, or
// compiled again.
void callDirectly(Emitter& e) {
  const Routine& callee = routineStartingAt(e.vm, e.step().target);
  if (&callee != &e.routine()) e.as.mov(rax, addressOf(&callee));
  e.call(&callee == &e.routine());
}

void callMethod(Emitter& e) {
  e.as.mov(rax, slotAt(e.step().b));
  e.jumpUnlessObject(rax, rcx, e.slow());
  e.as.cmp(in(rax, &Object::kind), ObjectKind::Composite);
  e.as.jne(e.slow());
  e.as.mov(rdx, in(rax, &Object::type));
  lookUp<Routine*>(e);
  e.call(false);
}

void callValue(Emitter& e) {
  e.as.mov(rax, slotAt(e.node().inputs.back()));
  e.as.mov(rcx, addressOf(&e.step().type));
  e.as.mov(rcx, x86::qword_ptr(rcx));
  e.as.cmp(rcx, in(rax, &Object::type));
  e.as.jne(e.slow());
  e.as.mov(rax, in(rax, &Closure::routine));
  e.call(false);
}

void returnResult(Emitter& e) {
  const From source = e.node().operation.sources[0];
  e.move(rax, e.at(source, e.step().b));
  if (e.node().retains()) e.retain(rax, source != From::Immediate ? e.known().of(e.step().b) : 0);
  e.as.push(slotAt(kReturnAddress));
  e.as.ret();
}

}  // namespace

Rule ruleForControl(const Node& node) {
  switch (node.kind()) {
    case StepKind::Jump: return {[](Emitter& e) { e.jump(); }};
    case StepKind::Compare: return {compare};
    case StepKind::CompareWide: return {compareWide};
    case StepKind::CompareText: return {compareText, true};
    case StepKind::CompareValues:
      return {op::isEquality(node.choice<Comparison>()) && node.flag(1) ? compareValues : nullptr};
    case StepKind::Switch: return {jumpThroughTable};
    case StepKind::Call: return {callDirectly};
    case StepKind::CallMethod: return {callMethod};
    case StepKind::CallValue: return {callValue};
    case StepKind::Return: return {returnResult};
    default: return {};
  }
}

}  // namespace cvm::native::x64
