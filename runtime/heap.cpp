#include "runtime/heap.h"

#include <algorithm>
#include <cstdlib>
#include <string>

#include "runtime/abort.h"

namespace cvm {
namespace {

[[noreturn]] void outOfMemory() { raise(AbortCode::MemoryLimit, "the system has no more memory"); }

size_t footprint(const BigInt& number) { return sizeof(BigInt) + number.capacity * sizeof(uint64_t); }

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
  if (allocationsLeft_-- == 0) outOfMemory();
  void* memory = nullptr;
  if (posix_memalign(&memory, alignment, bytes) != 0) outOfMemory();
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
  freshBytes_ -= blockBytes;
  return std::exchange(fresh_, fresh_ + blockBytes);
}

void Heap::freeLarge(void* memory) noexcept {
  Chunk* chunk = static_cast<Chunk*>(memory) - 1;
  (chunk->previous != nullptr ? chunk->previous->next : chunks_) = chunk->next;
  if (chunk->next != nullptr) chunk->next->previous = chunk->previous;
  held_ -= chunk->bytes;
  std::free(chunk);
}

BigInt* Heap::makeBigInt(size_t limbs) {
  if (limbs > INT32_MAX) raise(AbortCode::MemoryLimit, "the number is too large");
  auto* number = make<BigInt>(ObjectKind::BigInt, primitive(TypeKind::Int), limbs * sizeof(uint64_t));
  number->count = 0;
  number->size = 0;
  number->capacity = static_cast<uint32_t>(limbs);
  abandon(number);
  return number;
}

void Heap::abandon(BigInt* number) noexcept {
  if ((number->flags & Object::kAwaitsSweep) != 0) return;
  number->flags |= Object::kAwaitsSweep;
  number->nextAbandoned = std::exchange(abandoned_, number);
  abandonedBytes_ += footprint(*number);
}

void Heap::sweepBigInts(std::span<const Word> registers) {
  // Registers are compared and never followed, so a raw or stale word can at worst delay a release.
  std::vector<Word> held;
  std::copy_if(registers.begin(), registers.end(), std::back_inserter(held), isObject);
  std::sort(held.begin(), held.end());

  BigInt* number = std::exchange(abandoned_, nullptr);
  abandonedBytes_ = 0;
  while (number != nullptr) {
    BigInt* next = number->nextAbandoned;
    number->flags &= ~Object::kAwaitsSweep;
    if (number->count == 0) {
      if (std::binary_search(held.begin(), held.end(), toWord(number))) {
        abandon(number);
      } else {
        deallocate(number);
      }
    }
    number = next;
  }
  // In proportion to this sweep's work, so that sweeping costs a constant for each byte allocated.
  sweepThreshold_ = kMinimumSweepBytes + 2 * abandonedBytes_ + 4 * registers.size_bytes();
}

}  // namespace cvm
