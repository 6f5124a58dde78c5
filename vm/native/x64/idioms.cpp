#include "vm/native/x64/idioms.h"

namespace cvm::native::x64 {

void requirePlainlyUnique(Emitter& e, const Gp& word, uint8_t facts) {
  const Label done = e.as.newLabel();
  if ((facts & kObject) == 0) e.jumpUnlessObject(word, rdx, done);
  e.as.cmp(in(word, &Object::count), 1);
  e.as.jne(e.slow());
  if ((facts & kObject) == 0) {
    e.as.cmp(in(word, &Object::kind), ObjectKind::Some);
    e.as.je(e.slow());
  }
  e.as.bind(done);
}

void requireCarefree(Emitter& e, const Gp& word, uint8_t facts) {
  const Label done = e.as.newLabel();
  if ((facts & kObject) == 0) e.jumpUnlessObject(word, rdx, done);
  e.as.test(in(word, &Object::flags), Object::kTransferWithCare);
  e.as.jnz(e.slow());
  e.as.bind(done);
}

void requireFreeToGo(Emitter& e, const Gp& word, bool isOwned, const Gp& scratch) {
  const Label done = e.as.newLabel();
  e.jumpUnlessObject(word, scratch, done);
  if (isOwned) e.as.test(in(word, &Object::flags), Object::kTransferWithCare);
  isOwned ? e.as.jnz(e.slow()) : e.as.jmp(e.slow());
  e.as.bind(done);
}

void allocate(Emitter& e, uint32_t sizeClass) {
  const Label allocated = e.as.newLabel();
  e.as.mov(rcx, addressOf(e.vm.runtime.heap.freeListOf(sizeClass)));
  e.as.mov(rax, x86::qword_ptr(rcx));
  e.as.test(rax, rax);
  e.as.jz(e.outOfLine([&e, sizeClass, allocated, slow = e.slow()] {
    e.as.mov(eax, sizeClass);
    e.as.call(addressOf(e.stubs.carve));
    e.as.test(rax, rax);
    e.as.jnz(allocated);
    e.as.jmp(slow);
  }));
  e.as.mov(rdx, x86::qword_ptr(rax));
  e.as.mov(x86::qword_ptr(rcx), rdx);
  e.as.bind(allocated);
}

// A site that has seen several types is searched without branches, which would be as hard to predict as the
// call.
void lookUp(Emitter& e, const void* cache, size_t entryBytes, size_t filled) {
  const auto search = [&e, entryBytes, slow = e.slow()] {
    e.as.mov(rax, -1);
    for (size_t entry = 0; entry < InlineCache<bool>::kSize; ++entry) {
      e.as.cmp(x86::qword_ptr(rcx, static_cast<int32_t>(entry * entryBytes)), rdx);
      e.as.cmove(rax, x86::qword_ptr(rcx, static_cast<int32_t>(entry * entryBytes + sizeof(Word))));
    }
    e.as.cmp(rax, -1);
    e.as.je(slow);
  };
  e.as.mov(rcx, addressOf(cache));
  if (filled > 1) return search();
  const Label found = e.as.newLabel();
  e.as.cmp(x86::qword_ptr(rcx), rdx);
  e.as.jne(e.outOfLine([&e, search, found] {
    search();
    e.as.jmp(found);
  }));
  e.as.mov(rax, x86::qword_ptr(rcx, sizeof(Word)));
  e.as.bind(found);
}

}  // namespace cvm::native::x64
