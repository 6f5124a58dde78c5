// The slow paths: memory from the system, which is where the limit is checked, and the sweep of BigInts.
#include "runtime/heap.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <string>
#include <vector>

#include "runtime/abort.h"

namespace cvm {
namespace {

/// A hash table this large is probed all over, and misses the translation cache on ordinary pages.
constexpr size_t kSmallestOnHugePages = size_t{4} << 20;

void adviseHugePages(void* memory, size_t bytes) {
  constexpr uintptr_t kSystemPage = 4096;
  const uintptr_t start = reinterpret_cast<uintptr_t>(memory) & ~(kSystemPage - 1);
  madvise(reinterpret_cast<void*>(start), bytes, MADV_HUGEPAGE);
}

[[noreturn]] void outOfMemory() { raise(AbortCode::MemoryLimit, "the system has no more memory"); }

/// The words of the registers that look like objects. They are compared and never followed, so a raw or
/// stale word can at worst delay a release.
class HeldWords {
 public:
  explicit HeldWords(std::span<const Word> registers) {
    std::copy_if(registers.begin(), registers.end(), std::back_inserter(words_), isObject);
    std::sort(words_.begin(), words_.end());
    for (const Word word : words_) filter_[slotOf(word)] = true;
  }

  bool contains(Word word) const {
    return filter_[slotOf(word)] && std::binary_search(words_.begin(), words_.end(), word);
  }

 private:
  static constexpr size_t kSlots = 1024;
  static size_t slotOf(Word word) { return word / sizeof(Object) % kSlots; }

  std::vector<Word> words_;
  std::array<bool, kSlots> filter_{};  // Spares nearly all garbage the search.
};

}  // namespace

Heap::~Heap() {
  while (chunks_ != nullptr) std::free(std::exchange(chunks_, chunks_->next));
}

void Heap::require(size_t bytes) const {
  if (held_ > limit_ || bytes > limit_ - held_) {
    raise(AbortCode::MemoryLimit, "the limit is " + std::to_string(limit_) + " bytes");
  }
}

Heap::Chunk* Heap::takeChunk(size_t bytes, size_t alignment) {
  require(bytes);
  void* memory = nullptr;
  if (posix_memalign(&memory, alignment, bytes) != 0) outOfMemory();
  if (bytes >= kSmallestOnHugePages) adviseHugePages(memory, bytes);
  auto* chunk = static_cast<Chunk*>(memory);
  *chunk = Chunk{this, nullptr, chunks_, bytes};
  if (chunks_ != nullptr) chunks_->previous = chunk;
  chunks_ = chunk;
  held_ += bytes;
  return chunk;
}

void* Heap::allocateSlowly(size_t bytes) {
  const size_t blockBytes = sizeClassOf(bytes) * kGranule;
  if (blockBytes == 0) {
    require(bytes);  // Before the header is added, which could wrap around.
    return takeChunk(sizeof(Chunk) + bytes, kGranule) + 1;
  }
  if (freshBytes_ < blockBytes) {
    // A page stops just short of its alignment, which lets the system's allocator pack pages tightly.
    constexpr size_t kPageBytes = kPageSize - 4 * kGranule;
    fresh_ = reinterpret_cast<char*>(takeChunk(kPageBytes, kPageSize) + 1);
    freshBytes_ = kPageBytes - sizeof(Chunk);
  }
  return tryCarve(sizeClassOf(bytes));
}

void* Heap::reallocate(void* memory, size_t oldBytes, size_t bytes) {
  if (sizeClassOf(oldBytes) != kLarge) {
    void* larger = std::memcpy(allocate(bytes), memory, oldBytes);
    deallocate(memory, oldBytes);
    return larger;
  }
  require(bytes - oldBytes);
  auto* chunk = static_cast<Chunk*>(std::realloc(static_cast<Chunk*>(memory) - 1, sizeof(Chunk) + bytes));
  if (chunk == nullptr) outOfMemory();
  (chunk->previous != nullptr ? chunk->previous->next : chunks_) = chunk;
  if (chunk->next != nullptr) chunk->next->previous = chunk;
  chunk->bytes += bytes - oldBytes;
  held_ += bytes - oldBytes;
  return chunk + 1;
}

void Heap::freeLarge(void* memory) noexcept {
  Chunk* chunk = static_cast<Chunk*>(memory) - 1;
  (chunk->previous != nullptr ? chunk->previous->next : chunks_) = chunk->next;
  if (chunk->next != nullptr) chunk->next->previous = chunk->previous;
  held_ -= chunk->bytes;
  std::free(chunk);
}

void Heap::refuseBigInt() { raise(AbortCode::MemoryLimit, "the number is too large"); }

void Heap::abandon(BigInt* number) noexcept {
  if ((number->flags & Object::kAwaitsSweep) != 0) return;
  number->flags |= Object::kAwaitsSweep;
  awaitSweep(number);
}

void Heap::sweepBigInts(std::span<const Word> registers) {
  const HeldWords held(registers);
  BigInt* number = std::exchange(abandoned_, nullptr);
  abandonedBytes_ = 0;
  while (number != nullptr) {
    BigInt* next = number->nextAbandoned;
    if (number->count != 0) {
      number->flags &= ~Object::kAwaitsSweep;
    } else if (held.contains(toWord(number))) {
      awaitSweep(number);
    } else {
      deallocate(number);
    }
    number = next;
  }
  // In proportion to this sweep's work, so that sweeping costs a constant for each byte allocated.
  sweepThreshold_ = kMinimumSweepBytes + 2 * abandonedBytes_ + 4 * registers.size_bytes();
}

}  // namespace cvm
