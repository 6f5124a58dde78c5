// Fields and other places, the life of composites, and references; see vm/interpreter/places.h, composites.h
// and references.h.
#include "vm/interpreter/places.h"
#include "vm/native/x64/idioms.h"

namespace cvm::native::x64 {
namespace {

using op::Location;

void requireComposite(Emitter& e, uint32_t slot, const Gp& word) {
  if (!e.known().has(slot, kObject)) e.jumpUnlessObject(word, rdx, e.slow());
  e.as.cmp(in(word, &Object::kind), ObjectKind::Composite);
  e.as.jne(e.slow());
}

/// The place that a step loads from or stores to. It may be addressed through rcx.
Mem locate(Emitter& e) {
  const Step& step = e.step();
  switch (e.node().choice<Location>()) {
    case Location::KnownField: return wordAfter<Composite>(e.inRegister(step.b, rcx), step.c);
    case Location::Cell: return wordAfter<Record>(e.inRegister(step.b, rcx));
    case Location::Global:
      e.as.mov(rcx, addressOf(step.pointer));
      e.as.cmp(through(rcx, &GlobalSlot::state), GlobalSlot::State::Set);
      e.as.jne(e.slow());
      return through(rcx, &GlobalSlot::value);
    default: break;
  }
  const Gp owner = e.inRegister(step.b, rax);
  requireComposite(e, step.b, owner);
  e.as.mov(rdx, in(owner, &Object::type));
  lookUp<uint32_t>(e);
  e.as.mov(eax, eax);
  e.as.lea(rcx, x86::ptr(e.inRegister(step.b, rcx), rax, 3));
  return wordAfter<Composite>(rcx);
}

void loadPlace(Emitter& e) {
  const auto loading = e.node().choice<op::Loading>(1);
  const bool mayBeUnset =
      e.node().choice<Location>() <= Location::NamedField && loading != op::Loading::Scalar;
  const Gp result = loading == op::Loading::Scalar ? e.resultRegister(rax) : e.freshRegister(rax);
  e.as.mov(result, locate(e));
  if (mayBeUnset) {
    e.as.cmp(result, kAbsent);
    e.as.je(e.slow());
  }
  if (loading == op::Loading::Unique) requirePlainlyUnique(e, result, e.factsOfResult());
  e.giveCounted(result);
}

void storePlace(Emitter& e) {
  const bool releases = e.node().flag(0);
  const Mem place = locate(e);
  Operand value = e.at(e.step().a);
  const uint8_t facts = e.known().of(e.step().a);
  if (e.node().retains() && (facts & kSmall) == 0) {
    value = e.inRegister(value, rax);
    e.retain(value.as<Gp>(), facts);
  }
  if (releases) e.as.mov(rdx, place);
  e.store(place, value, rax);
  if (!releases) return;
  e.as.mov(rax, rdx);
  e.release(rax, 0);
}

void allocateComposite(Emitter& e) {
  allocate(e, e.step().b);
  e.store(x86::qword_ptr(rax), Imm(headerOf(ObjectKind::Composite, e.step().b, e.step().c)), rcx);
  e.store(through(rax, &Object::type), addressOf(e.step().type), rcx);
  e.as.mov(through(rax, &Container::anchor), 0);
  const Gp result = e.resultRegister(rax);
  e.as.lea(result, x86::ptr(rax, 1));
  e.as.mov(wordAfter<Composite>(result, Layout::kAttachmentsSlot), kNil);
  e.give(result);
}

void nextUuid(Emitter& e) {
  e.as.mov(rcx, addressOf(&e.vm.uuidCount));
  e.as.mov(rax, x86::qword_ptr(rcx));
  e.as.inc(rax);
  e.as.mov(x86::qword_ptr(rcx), rax);
  e.give(rax);
}

void destroy(Emitter& e) {
  const Gp resource = e.inRegister(e.step().b, rax);
  if (!e.known().has(e.step().b, kObject)) e.jumpUnlessObject(resource, rdx, e.next());
  e.as.test(in(resource, &Object::flags), Object::kTransferWithCare);
  e.as.jnz(e.slow());
  e.as.mov(rcx, addressOf(&e.vm.runtime.inspectsDestroyed));
  e.as.cmp(x86::byte_ptr(rcx), 0);
  e.as.je(e.next());
  requireComposite(e, e.step().b, resource);
  e.as.mov(rcx, addressOf(&e.step().type));
  e.as.mov(rcx, x86::qword_ptr(rcx));
  e.as.cmp(rcx, in(resource, &Object::type));
  e.as.jne(e.slow());
  e.requireSame(wordAfter<Composite>(resource, Layout::kAttachmentsSlot), kNil, rcx);
}

void getAttachment(Emitter& e) {
  const Gp base = e.inRegister(e.step().b, rax);
  const Label loop = e.as.newLabel();
  const Label none = e.as.newLabel();
  requireComposite(e, e.step().b, base);
  e.as.mov(r10, wordAfter<Composite>(base, Layout::kAttachmentsSlot));
  e.as.cmp(r10, kNil);
  e.as.je(none);
  e.as.mov(r11, addressOf(e.step().type));
  e.as.mov(rdx, in(r10, &Array::data));
  e.as.mov(rcx, in(r10, &Array::length));
  e.as.bind(loop);
  e.as.dec(rcx);
  e.as.js(none);
  e.as.mov(rax, x86::qword_ptr(rdx, rcx, 3));
  e.as.cmp(r11, in(rax, &Object::type));
  e.as.jne(loop);
  requirePlainlyUnique(e, r10, kObject);
  requirePlainlyUnique(e, rax, kObject);
  e.giveCounted(rax, kObject);
  e.as.jmp(e.next());
  e.as.bind(none);
  e.give(Imm(kNil));
}

void enumCase(Emitter& e) {
  const std::vector<Word>& cases = static_cast<const CompositeClass*>(e.step().pointer)->cases;
  e.move(rcx, e.at(e.step().b));
  e.as.ror(rcx, 1);
  e.as.cmp(rcx, cases.size());
  e.as.jae(e.slow());
  e.as.mov(rax, addressOf(cases.data()));
  e.give(x86::qword_ptr(rax, rcx, 3));
}

void getContract(Emitter& e) {
  const Gp result = e.resultRegister(rax);
  e.as.mov(rax, addressOf(&static_cast<const CompositeClass*>(e.step().pointer)->contract));
  e.as.mov(result, x86::qword_ptr(rax));
  e.as.cmp(result, kAbsent);
  e.as.je(e.slow());
  e.giveCounted(result, kObject);
}

/// Gives the anchor that rcx points at.
void giveAnchor(Emitter& e) {
  e.as.inc(through(rcx, &Object::count));
  const Gp result = e.resultRegister(rax);
  e.as.lea(result, x86::ptr(rcx, 1));
  e.give(result);
}

void borrow(Emitter& e) {
  const Gp target = e.inRegister(e.step().b, rax);
  if (!e.known().has(e.step().b, kContainer)) {
    e.jumpUnlessObject(target, rdx, e.slow());
    e.as.cmp(in(target, &Object::kind), ObjectKind::Array);
    e.as.jb(e.slow());
  }
  e.as.mov(rcx, in(target, &Container::anchor));
  e.as.test(rcx, rcx);
  e.as.jz(e.slow());
  if (e.node().flag(0)) {
    e.as.lea(rdx, x86::ptr(e.inRegister(e.step().c, rdx), -1));
    e.as.cmp(rdx, through(rcx, &Reference::parent));
    e.as.jne(e.slow());
  }
  giveAnchor(e);
}

void dereference(Emitter& e) {
  const Gp result = e.freshRegister(rax);
  e.as.mov(result, in(e.inRegister(e.step().b, rax), &Reference::target));
  e.as.cmp(result, kAbsent);
  e.as.je(e.slow());
  e.giveCounted(result);
}

void getBase(Emitter& e) {
  e.as.mov(rcx, in(e.inRegister(e.step().b, rax), &Reference::parent));
  e.as.test(rcx, rcx);
  e.as.jz(e.slow());
  e.as.mov(rax, addressOf(&e.step().type));
  e.as.mov(rax, x86::qword_ptr(rax));
  e.as.mov(rdx, through(rcx, &Reference::target));
  e.as.cmp(rax, in(rdx, &Object::type));
  e.as.jne(e.slow());
  giveAnchor(e);
}

void guardIteration(Emitter& e) {
  requireCarefree(e, e.inRegister(e.step().b, rax), e.known().of(e.step().b));
  e.give(Imm(kNil));
}

}  // namespace

Rule ruleForComposites(const Node& node) {
  switch (node.kind()) {
    case StepKind::Load: return {loadPlace};
    case StepKind::Store: return {storePlace};
    case StepKind::Allocate: return {allocateComposite};
    case StepKind::NextUuid: return {nextUuid};
    case StepKind::Destroy: return {destroy};
    case StepKind::GetAttachment: return {getAttachment, true};
    case StepKind::EnumCase: return {enumCase};
    case StepKind::GetContract: return {getContract};
    case StepKind::Borrow: return {borrow};
    case StepKind::Dereference: return {node.flag(0) ? nullptr : dereference};
    case StepKind::GetBase: return {getBase};
    case StepKind::GuardIteration: return {guardIteration};
    default: return {};
  }
}

}  // namespace cvm::native::x64
