// Dictionaries and their cursors; see vm/interpreter/dictionaries.h.
#include "vm/interpreter/dictionaries.h"

#include "vm/native/x64/idioms.h"

namespace cvm::native::x64 {
namespace {

using op::Keys;

constexpr int32_t kEntryBytes = sizeof(Dictionary::Entry);
constexpr unsigned kEntryScale = std::countr_zero(sizeof(Dictionary::Entry));

// Where a probe keeps its two operands.
constexpr Gp kTable = r10;
constexpr Gp kKey = r11;

/// The parts of the entry that ends where `end` points.
Mem keyBefore(const Gp& end) { return x86::qword_ptr(end, -kEntryBytes); }
Mem valueBefore(const Gp& end) { return x86::qword_ptr(end, -kEntryBytes / 2); }

/// As `hashBits` or a text's own hash, in eax.
void hashKey(Emitter& e, Keys keys) {
  if (keys == Keys::Texts) {
    e.as.mov(eax, in(kKey, &String::hash));
    e.as.test(eax, eax);
    e.as.jz(e.slow());
    return;
  }
  if (keys == Keys::Mixed && !e.known().has(e.step().c, kSmall)) {
    e.as.lea(eax, x86::ptr(kKey, -1));
    e.as.test(al, 3);
    e.as.jz(e.slow());
  }
  e.as.mov(rax, e.vm.runtime.hashSeed);
  e.as.xor_(rax, kKey);
  e.as.mov(rcx, kHashMultiplier);
  e.as.mul(rcx);
  e.as.xor_(rax, rdx);
  e.as.imul(rax, rcx);
  e.as.shr(rax, 32);
}

/// As `op::QuickProbe`. It goes on if the key is there, with rcx at the end of its entry, and otherwise to
/// `missing`. Either way eax is the position of the bucket, and edx the hash.
void probe(Emitter& e, const Label& missing) {
  const auto keys = e.node().choice<Keys>();
  e.move(kTable, e.at(e.step().b));
  e.move(kKey, e.at(e.step().c));
  e.requireSame(in(kTable, &Object::type), reinterpret_cast<Word>(e.step().type), rax);
  hashKey(e, keys);
  e.as.mov(edx, eax);

  const Label look = e.as.newLabel();
  const Label found = e.as.newLabel();
  const Label goOn = e.outOfLine([&e, look] {
    e.as.inc(eax);
    e.as.jmp(look);
  });
  e.as.bind(look);
  e.as.and_(eax, in(kTable, &Dictionary::mask));
  e.as.mov(rcx, in(kTable, &Dictionary::buckets));
  e.as.mov(rcx, x86::qword_ptr(rcx, rax, 3));
  e.as.test(rcx, rcx);
  e.as.jz(missing);
  // With the hash taken out of its low half, a bucket that matches is just its entry's number, shifted.
  e.as.xor_(rcx, rdx);
  e.as.test(ecx, ecx);
  e.as.jnz(goOn);
  e.as.shr(rcx, 32 - kEntryScale);
  e.as.add(rcx, in(kTable, &Dictionary::entries));
  e.as.cmp(kKey, keyBefore(rcx));
  e.as.jne(keys != Keys::Texts ? goOn : e.outOfLine([&e, found, goOn] {
    e.as.call(addressOf(e.stubs.compareTexts));
    e.as.je(found);
    e.as.jmp(goOn);
  }));
  e.as.bind(found);
}

/// As `op::giveMissing`, after the code for a key that was found.
void giveMissing(Emitter& e, const Label& missing, const Gp& source, Word result) {
  e.as.jmp(e.next());
  e.as.bind(missing);
  e.as.test(in(source, &Object::flags), Object::kPaged);
  e.as.jnz(e.slow());
  e.give(Imm(result));
}

void getEntry(Emitter& e) {
  const Label missing = e.as.newLabel();
  probe(e, missing);
  e.as.mov(rax, valueBefore(rcx));
  if (e.node().flag(0)) requirePlainlyUnique(e, rax, 0);
  e.giveCounted(rax);
  giveMissing(e, missing, kTable, kNil);
}

void hasEntry(Emitter& e) {
  const Label missing = e.as.newLabel();
  probe(e, missing);
  e.give(Imm(1));
  giveMissing(e, missing, kTable, 0);
}

/// Stores the step's value in the entry that ends at rcx. Loses rax and rdx.
void storeValue(Emitter& e) {
  const Gp value = e.inRegister(e.step().a, rax);
  if (e.node().retains()) e.retain(value, e.known().of(e.step().a));
  e.as.mov(valueBefore(rcx), value);
}

// As `Dictionary::add`.
void addEntry(Emitter& e) {
  e.as.mov(ecx, in(kTable, &Dictionary::used));
  e.as.cmp(ecx, in(kTable, &Dictionary::capacity));
  e.as.je(e.slow());
  e.as.inc(ecx);
  e.as.mov(in(kTable, &Dictionary::used), ecx);
  e.as.inc(in(kTable, &Dictionary::length));
  e.as.shl(rax, 3);
  e.as.add(rax, in(kTable, &Dictionary::buckets));
  e.as.shl(rcx, 32);
  e.as.or_(rdx, rcx);
  e.as.mov(x86::qword_ptr(rax), rdx);
  e.as.shr(rcx, 32 - kEntryScale);
  e.as.add(rcx, in(kTable, &Dictionary::entries));
  e.as.mov(keyBefore(rcx), kKey);
  // A mixed key that gets here is no object.
  const auto keys = e.node().choice<Keys>();
  if (keys == Keys::Cases || keys == Keys::Texts) e.retain(kKey, kObject);
  storeValue(e);
}

void setEntry(Emitter& e) {
  const bool isRaw = e.node().flag(0);
  const Label missing = e.as.newLabel();
  e.as.cmp(e.inRegister(e.step().a, rax), kNil);
  e.as.je(e.slow());
  e.requireStill(e.step().b, e.inRegister(e.step().b, rax));
  probe(e, missing);
  if (!isRaw) e.as.mov(kKey, valueBefore(rcx));
  storeValue(e);
  if (!isRaw) e.release(kKey, 0);
  e.as.jmp(e.next());
  e.as.bind(missing);
  addEntry(e);
}

void dictionaryLength(Emitter& e) {
  const Gp result = e.resultRegister(rax);
  e.as.mov(result.r32(), in(e.inRegister(e.step().b, rax), &Dictionary::length));
  e.as.add(result, result);
  e.give(result);
}

/// The cursor of a step, in rdx.
void loadCursor(Emitter& e) {
  e.move(rdx, e.at(e.step().b));
  e.jumpUnlessObject(rdx, rax, e.slow());
  e.as.cmp(in(rdx, &Object::kind), ObjectKind::EntryCursor);
  e.as.jne(e.slow());
}

/// Goes from a position in ecx to the end of the entry before it, in rcx. The dictionary's address is in rax.
void findEntryBefore(Emitter& e) {
  e.as.shl(rcx, kEntryScale);
  e.as.add(rcx, through(rax, &Dictionary::entries));
}

void nextEntry(Emitter& e) {
  const Label look = e.as.newLabel();
  const Label ended = e.as.newLabel();
  loadCursor(e);
  e.as.mov(rax, in(rdx, &EntryCursor::source));
  e.as.bind(look);
  e.as.mov(ecx, in(rdx, &EntryCursor::position));
  e.as.cmp(ecx, in(rdx, &EntryCursor::end));
  e.as.jae(ended);
  e.as.inc(ecx);
  e.as.mov(in(rdx, &EntryCursor::position), ecx);
  findEntryBefore(e);
  e.as.cmp(valueBefore(rcx), kAbsent);
  e.as.je(look);
  e.give(Imm(1));
  giveMissing(e, ended, rdx, 0);
}

void entryPart(Emitter& e) {
  const bool isKey = e.node().kind() == StepKind::EntryKey;
  loadCursor(e);
  e.as.mov(rax, in(rdx, &EntryCursor::source));
  e.as.mov(ecx, in(rdx, &EntryCursor::position));
  e.as.cmp(ecx, through(rax, &Dictionary::first));
  e.as.jbe(e.slow());
  findEntryBefore(e);
  e.as.cmp(valueBefore(rcx), kAbsent);
  e.as.je(e.slow());
  e.as.mov(rax, through(rax, &Object::type));
  e.requireSame(through(rax, isKey ? &Type::key : &Type::element), reinterpret_cast<Word>(e.step().type),
                rdx);
  e.as.mov(rax, isKey ? keyBefore(rcx) : valueBefore(rcx));
  e.giveCounted(rax);
}

}  // namespace

Rule ruleForDictionaries(const Node& node) {
  switch (node.kind()) {
    case StepKind::GetEntry: return {getEntry, true};
    case StepKind::HasEntry: return {hasEntry, true};
    case StepKind::SetEntry: return {setEntry, true};
    case StepKind::DictionaryLength: return {dictionaryLength};
    case StepKind::NextEntry: return {nextEntry};
    case StepKind::EntryKey:
    case StepKind::EntryValue: return {entryPart};
    default: return {};
  }
}

}  // namespace cvm::native::x64
