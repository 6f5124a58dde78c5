// The allocator behind one runtime.
//
// Small blocks come from free lists by size class, carved out of aligned pages whose header names the
// heap, so that freeing needs nothing but the object. Whatever is left when the heap dies, cycles and the
// registers of an aborted run included, goes with it.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "runtime/object.h"

namespace cvm {

class Heap {
 public:
  static constexpr size_t kDefaultLimit = size_t{4} << 30;
  /// Each count of an object is held by a word, so in this much memory no count can overflow.
  static constexpr size_t kLargestLimit = size_t{31} << 30;

  Heap() = default;
  ~Heap();
  Heap(const Heap&) = delete;
  Heap& operator=(const Heap&) = delete;

  /// A new object with a count of one, followed by `extraBytes`. Only its Object header is initialised.
  template <class T>
  T* make(ObjectKind kind, const Type* type, size_t extraBytes = 0) {
    const size_t bytes = sizeof(T) + extraBytes;
    auto* object = static_cast<Object*>(allocate(bytes));
    *object = Object{1, kind, 0, sizeClassOf(bytes), 0, type};
    return static_cast<T*>(object);
  }

  /// A BigInt with room for `limbs` and a count of zero: it lives while a register holds it. Native code
  /// may use it freely until Cadence code next runs, and must hold it in a Value beyond that.
  BigInt* makeBigInt(size_t limbs) {
    if (limbs > INT32_MAX) refuseBigInt();
    auto* number = make<BigInt>(ObjectKind::BigInt, primitive(TypeKind::Int), limbs * sizeof(uint64_t));
    number->count = 0;
    number->flags = Object::kAwaitsSweep;
    number->size = 0;
    number->capacity = static_cast<uint32_t>(limbs);
    awaitSweep(number);
    return number;
  }

  /// Memory that an object owns. Aborts with `memory-limit` rather than exceed the limit.
  void* allocate(size_t bytes) {
    void* block = tryAllocate(sizeClassOf(bytes));
    if (block == nullptr) [[unlikely]]
      return allocateSlowly(bytes);
    return block;
  }
  /// The size class of a small block, for `tryAllocate`.
  static constexpr uint8_t sizeClassOf(size_t bytes) {
    return bytes <= kLargestSmall ? static_cast<uint8_t>((bytes + kGranule - 1) / kGranule) : kLarge;
  }
  /// A block that has been freed, or null if there is none. It calls nothing, so a handler can inline it.
  void* tryAllocate(size_t sizeClass) {
    FreeBlock* block = free_[sizeClass];
    if (block != nullptr) free_[sizeClass] = block->next;
    return block;
  }
  /// A block from the unused end of the newest page, or null.
  void* tryCarve(size_t sizeClass) noexcept {
    const size_t bytes = sizeClass * kGranule;
    if (sizeClass == kLarge || freshBytes_ < bytes) return nullptr;
    freshBytes_ -= bytes;
    return std::exchange(fresh_, fresh_ + bytes);
  }
  /// For machine code that does as `tryAllocate`. Each block starts with the address of the next.
  const void* freeListOf(size_t sizeClass) const { return &free_[sizeClass]; }
  /// Moves such memory to a larger block. A very large one is remapped, not copied.
  void* reallocate(void* memory, size_t oldBytes, size_t bytes);
  void deallocate(void* memory, size_t bytes) noexcept { recycle(memory, sizeClassOf(bytes)); }
  /// Returns an object's memory, without looking at what it holds.
  void deallocate(Object* object) noexcept { recycle(object, object->sizeClass); }

  /// As the function `dispose`, where the heap is at hand.
  void dispose(Object* object) noexcept;

  static Heap& of(const Object* object) {
    const auto address = reinterpret_cast<uintptr_t>(object);
    if (object->sizeClass == kLarge) return *(reinterpret_cast<const Chunk*>(address) - 1)->heap;
    return *reinterpret_cast<const Chunk*>(address & ~(kPageSize - 1))->heap;
  }

  /// Aborts now if `bytes` more would exceed the limit. Call it before work whose result is that large.
  void require(size_t bytes) const;
  void setLimit(size_t bytes) { limit_ = bytes < kLargestLimit ? bytes : kLargestLimit; }
  /// Counts memory towards the limit that is never given back, and that the heap did not allocate.
  void holdForever(size_t bytes) { held_ += bytes; }
  /// The same for memory that will be given back with `letGo`. Aborts if it exceeds the limit.
  void hold(size_t bytes) {
    require(bytes);
    held_ += bytes;
  }
  void letGo(size_t bytes) noexcept { held_ -= bytes; }
  size_t bytesHeld() const { return held_; }
  /// Empties the free lists, so that every later allocation shows in `bytesCarved`. For tests.
  void forgetFreeBlocks() { free_ = {}; }
  size_t bytesCarved() const { return held_ - freshBytes_; }

  /// Notes that nothing on the heap holds `number` any more.
  void abandon(BigInt* number) noexcept;
  bool wantsSweep() const { return abandonedBytes_ > sweepThreshold_; }
  /// Frees the BigInts that have no count and are in none of `registers`, which may hold anything.
  void sweepBigInts(std::span<const Word> registers);

 private:
  static constexpr size_t kPageSize = size_t{32} << 10;
  static constexpr size_t kGranule = 16;
  static constexpr size_t kMinimumSweepBytes = size_t{12} << 10;  // Garbage is reused while still in cache.
  static constexpr uint8_t kLarge = 0;                            // Its free list is always empty.
#ifdef CVM_SANITIZED
  static constexpr size_t kLargestSmall = 0;  // The sanitizer must see every block.
#else
  static constexpr size_t kLargestSmall = 1024;
#endif

  struct FreeBlock {
    FreeBlock* next;
  };
  /// Opens each piece of memory taken from the system: a page, or one large block.
  struct Chunk {
    Heap* heap;
    Chunk* previous;
    Chunk* next;
    size_t bytes;
  };

  void recycle(void* memory, uint8_t sizeClass) noexcept {
    if (sizeClass == kLarge) [[unlikely]]
      return freeLarge(memory);
    auto* block = static_cast<FreeBlock*>(memory);
    block->next = free_[sizeClass];
    free_[sizeClass] = block;
  }

  void awaitSweep(BigInt* number) noexcept {
    number->nextAbandoned = std::exchange(abandoned_, number);
    abandonedBytes_ += sizeof(BigInt) + number->capacity * sizeof(uint64_t);
  }

  [[noreturn, gnu::cold]] static void refuseBigInt();
  void* allocateSlowly(size_t bytes);
  Chunk* takeChunk(size_t bytes, size_t alignment);
  void freeLarge(void* memory) noexcept;

  std::array<FreeBlock*, kLargestSmall / kGranule + 1> free_{};
  char* fresh_ = nullptr;  // The unused end of the newest page.
  size_t freshBytes_ = 0;
  Chunk* chunks_ = nullptr;
  size_t held_ = 0;
  size_t limit_ = kDefaultLimit;

  BigInt* abandoned_ = nullptr;  // Linked through BigInt::nextAbandoned.
  size_t abandonedBytes_ = 0;
  size_t sweepThreshold_ = kMinimumSweepBytes;
};

}  // namespace cvm
