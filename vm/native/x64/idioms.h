// Sequences of instructions that the rules of several files need.
#pragma once

#include "vm/native/x64/emitter.h"

namespace cvm::native::x64 {

// These go to the slow path unless the word is as they say. The first two lose rdx.
/// As `isPlainlyUnique`.
void requirePlainlyUnique(Emitter& e, const Gp& word, uint8_t facts);
/// Not as `needsCare`.
void requireCarefree(Emitter& e, const Gp& word, uint8_t facts);
/// It can leave a container just as it is: for a register that takes over its count, or as no object at all.
void requireFreeToGo(Emitter& e, const Gp& word, bool isOwned, const Gp& scratch);

/// A block of the size class in rax. Loses rcx and rdx.
void allocate(Emitter& e, uint32_t sizeClass);
/// What the inline cache at `cache` has for the type in rdx, in rax, or else the slow path. Loses rcx.
void lookUp(Emitter& e, const void* cache, size_t entryBytes, size_t filled);

template <class Found>
void lookUp(Emitter& e) {
  const auto& cache = *static_cast<const InlineCache<Found>*>(e.step().pointer);
  lookUp(e, cache.entries.data(), sizeof(cache.entries[0]), cache.added);
}

}  // namespace cvm::native::x64
