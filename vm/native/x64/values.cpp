// Moves, counts, optionals, casts and texts; see vm/interpreter/values.h, casts.h and strings.h.
#include "vm/interpreter/casts.h"
#include "vm/native/x64/idioms.h"

namespace cvm::native::x64 {
namespace {

void loadConstant(Emitter& e) {
  const Word word = e.step().word;
  if (!e.node().retains()) return e.give(Imm(word));
  const Gp result = e.resultRegister(rax);
  e.as.mov(result, word);
  e.retain(result, isObject(word) ? kObject : kSmall);
  e.give(result);
}

void moveValue(Emitter& e) {
  const uint32_t source = e.node().inputs.back();
  if (!e.node().retains()) return e.give(e.at(source));
  e.giveCounted(e.inRegister(source, e.resultRegister(rax)), e.known().of(source));
}

void releaseValue(Emitter& e) { e.release(e.inRegister(e.step().a, rax), e.known().of(e.step().a)); }

void transfer(Emitter& e) {
  const Gp word = e.inRegister(e.step().b, rax);
  requireCarefree(e, word, e.known().of(e.step().b));
  e.giveCounted(word, e.known().of(e.step().b));
}

void makeUnique(Emitter& e) {
  if (!e.known().has(e.step().a, kUnique))
    requirePlainlyUnique(e, e.inRegister(e.step().a, rax), e.known().of(e.step().a));
}

void box(Emitter& e) {
  const bool isTagged = e.node().choice<Form>() == Form::Tagged;
  const unsigned shift = kPayloadShift - (isTagged ? 1 : 0);
  if (isTagged) e.requireSmall(e.step().b);
  e.move(rcx, e.at(e.step().b));
  e.as.imul(rax, rcx, 1 << shift);
  e.as.jo(e.slow());
  e.as.or_(rax, e.step().word);
  e.give(rax);
}

/// Goes to the slow path if `isReserved`. Loses rdx.
void requireUnreserved(Emitter& e, const Gp& optional) {
  e.as.mov(rdx, optional);
  e.as.shr(rdx, 32);
  e.as.jz(e.slow());
}

void wrapRaw(Emitter& e) {
  const Gp result = e.freshRegister(rax);
  e.as.mov(result, kScramble);
  e.emit(x86::Inst::kIdXor, result, e.at(e.step().b));
  requireUnreserved(e, result);
  e.give(result);
}

void unwrap(Emitter& e) {
  const auto payload = e.node().choice<op::Payload>();
  const Gp optional = e.inRegister(e.step().b, rax);
  if (payload == op::Payload::Raw) {
    requireUnreserved(e, optional);
    e.as.mov(rcx, kScramble);
    e.as.xor_(rcx, optional);
    return e.give(rcx);
  }
  for (const Word rare : {kNil, kPresentNil}) {
    e.as.cmp(optional, rare);
    e.as.je(e.slow());
    if (payload == op::Payload::Same) break;
  }
  e.giveCounted(optional);
}

void getCapture(Emitter& e) {
  const Gp result = e.resultRegister(rax);
  e.as.mov(result, wordAfter<Closure>(e.inRegister(e.step().b, rax), e.step().c));
  e.giveCounted(result);
}

/// The type of the object whose word is in `word`, in rdx. Any other word, a reference and a Some are rare.
void loadCarriedType(Emitter& e, const Gp& word) {
  e.jumpUnlessObject(word, rdx, e.slow());
  e.as.cmp(in(word, &Object::kind), ObjectKind::Reference);
  e.as.je(e.slow());
  e.as.mov(rdx, in(word, &Object::type));
}

void castObject(Emitter& e) {
  const bool isOfReference = e.node().choice<op::Casting>() == op::Casting::SameReference;
  const bool isForced = e.node().flag(0);
  const Operand operand = e.at(e.step().b);
  Gp subject = e.inRegister(operand, rax);
  if (isOfReference) {
    e.as.cmp(subject, kNil);
    e.as.je(e.slow());
    e.as.mov(rax, in(subject, &Reference::target));
    subject = rax;
  }
  loadCarriedType(e, subject);
  lookUp<bool>(e);
  e.as.test(al, al);
  if (isForced) {
    e.as.jz(e.slow());
  } else {
    const Label holds = e.as.newLabel();
    e.as.jnz(holds);
    e.move(rcx, operand);
    e.give(Imm(kNil));
    if (!e.node().retains()) e.release(rcx, kObject);
    e.as.jmp(e.next());
    e.as.bind(holds);
  }
  e.giveCounted(e.inRegister(operand, rax), kObject);
}

// Only an immediate of the target's own kind passes here.
void castScalar(Emitter& e) {
  const bool isForced = e.node().flag(0);
  const Type* result = e.vm.sites[e.step().d]->result;
  const Type* target = isForced ? result : result->element;
  const bool isInt = target->is(TypeKind::Int);
  if (!isPrimitive(target->kind) || target->form == Form::Boxed) return void(e.as.jmp(e.slow()));
  e.move(rax, e.at(e.step().b));
  isInt ? e.as.test(al, 1) : e.as.cmp(al, static_cast<int8_t>(makeImmediate(target->kind, 0)));
  e.as.jnz(e.slow());
  if (!isInt) e.as.sar(rax, kPayloadShift);
  if (!isInt && target->form == Form::Tagged) e.as.add(rax, rax);
  if (!isForced && target->form == Form::Raw) {
    e.as.mov(rcx, kScramble);
    e.as.xor_(rax, rcx);
    requireUnreserved(e, rax);
  }
  e.give(rax);
}

Rule ruleForCast(op::Casting casting) {
  if (casting <= op::Casting::SameReference) return {castObject};
  return {casting != op::Casting::Uncached ? castScalar : nullptr};
}

void isInstance(Emitter& e) {
  using Cache = InlineCache<InstanceTest>;
  const Label look = e.as.newLabel();
  const auto* entries = static_cast<const Cache*>(e.step().pointer)->entries.data();
  loadCarriedType(e, e.inRegister(e.step().b, rax));
  e.as.mov(rcx, addressOf(entries));
  e.as.bind(look);
  e.as.cmp(rdx, through(rcx, &Cache::Entry::type));
  e.as.jne(e.outOfLine([&e, entries, look, slow = e.slow()] {
    e.as.add(rcx, sizeof(Cache::Entry));
    e.as.mov(rax, addressOf(entries + Cache::kSize));
    e.as.cmp(rcx, rax);
    e.as.jne(look);
    e.as.jmp(slow);
  }));
  e.as.add(rcx, offsetof(Cache::Entry, found));
  e.as.cmp(e.inRegister(e.step().c, rax), through(rcx, &InstanceTest::against));
  e.as.jne(e.slow());
  e.as.movzx(eax, through(rcx, &InstanceTest::holds));
  e.give(rax);
}

void wrapAny(Emitter& e) {
  const Gp word = e.inRegister(e.step().b, rax);
  e.as.cmp(word, kNil);
  e.as.je(e.slow());
  requireCarefree(e, word, e.known().of(e.step().b));
  e.retain(word, e.known().of(e.step().b));
  e.give(word);
}

void getType(Emitter& e) {
  loadCarriedType(e, e.inRegister(e.step().b, rax));
  e.as.shl(rdx, kPayloadShift);
  e.as.jz(e.slow());
  e.as.or_(rdx, boxType(nullptr));
  e.give(rdx);
}

void countStatement(Emitter& e) {
  e.as.mov(rax, addressOf(e.step().pointer));
  e.as.inc(x86::qword_ptr(rax));
}

void stringLength(Emitter& e) {
  e.as.mov(eax, in(e.inRegister(e.step().b, rax), &String::length));
  e.as.cmp(eax, static_cast<int32_t>(String::kUnknownLength));
  e.as.je(e.slow());
  e.as.add(rax, rax);
  e.give(rax);
}

void getCharacter(Emitter& e) {
  const Gp text = e.inRegister(e.step().b, rax);
  e.as.mov(edx, in(text, &String::size));
  e.as.cmp(edx, in(text, &String::length));
  e.as.jne(e.slow());
  e.move(rcx, e.at(e.step().c));
  e.as.ror(rcx, 1);
  e.as.cmp(rcx, rdx);
  e.as.jae(e.slow());
  e.as.movzx(ecx, x86::byte_ptr(text, rcx, 0, sizeof(String) - 1));
  e.as.mov(rax, addressOf(e.vm.runtime.shortCharacters.data()));
  e.as.mov(rax, x86::qword_ptr(rax, rcx, 3));
  e.as.test(rax, rax);
  e.as.jz(e.slow());
  e.as.inc(through(rax, &Object::count));
  e.as.inc(rax);
  e.give(rax);
}

}  // namespace

Rule ruleForValues(const Node& node) {
  switch (node.kind()) {
    case StepKind::Constant: return {loadConstant};
    case StepKind::Move: return {moveValue};
    case StepKind::Release: return {releaseValue};
    case StepKind::Transfer: return {transfer};
    case StepKind::Unique: return {makeUnique};
    case StepKind::Box: return {box};
    case StepKind::WrapRaw: return {wrapRaw};
    case StepKind::Unwrap: return {unwrap};
    case StepKind::GetCapture: return {getCapture};
    case StepKind::Wrap: return {wrapAny};
    case StepKind::TryCast: return ruleForCast(node.choice<op::Casting>());
    case StepKind::IsInstance: return {node.flag(0) ? isInstance : nullptr};
    case StepKind::GetType: return {node.flag(0) ? getType : nullptr};
    case StepKind::CountStatement: return {countStatement};
    case StepKind::StringLength: return {stringLength};
    case StepKind::GetCharacter: return {getCharacter};
    default: return {};
  }
}

}  // namespace cvm::native::x64
