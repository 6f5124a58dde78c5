// The allocator of `cdcc`. Compiling makes and drops small blocks by the million, and the general allocator
// spends a fifth of the time on them. The program has one thread, so a free list for each size is enough.
//
// Small blocks come from one region, whose pages each serve one size; all others, and any beyond the region,
// come from malloc. Nothing goes back to the system before the program ends.
#include <sys/mman.h>

#include <array>
#include <cstdint>
#include <cstdlib>
#include <new>

namespace {

constexpr size_t kGranule = __STDCPP_DEFAULT_NEW_ALIGNMENT__;
constexpr size_t kLargestSmall = 512;
constexpr size_t kPageBytes = size_t{4} << 10;
constexpr size_t kRegionBytes = size_t{256} << 20;
/// Huge pages spare a large program most of its page faults, but clearing one would double a short run.
constexpr size_t kBytesBeforeHugePages = size_t{1} << 20;

class SmallBlocks {
 public:
  /// Null if the block must come from malloc.
  void* allocate(size_t bytes) {
    if (bytes == 0 || bytes > kLargestSmall) return nullptr;
    const size_t granules = (bytes + kGranule - 1) / kGranule;
    if (free_[granules] == nullptr && !addPage(granules)) return nullptr;
    FreeBlock* block = free_[granules];
    free_[granules] = block->next;
    return block;
  }

  /// False if the block came from malloc.
  bool deallocate(void* memory) {
    const size_t offset = reinterpret_cast<uintptr_t>(memory) - reinterpret_cast<uintptr_t>(region_);
    if (offset >= usedBytes_) return false;
    push(memory, granulesInPage_[offset / kPageBytes]);
    return true;
  }

 private:
  struct FreeBlock {
    FreeBlock* next;
  };

  void push(void* memory, size_t granules) { free_[granules] = new (memory) FreeBlock{free_[granules]}; }

  bool addPage(size_t granules) {
    if (region_ == nullptr) {
      region_ = mmap(nullptr, kRegionBytes, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    }
    if (region_ == MAP_FAILED || usedBytes_ == kRegionBytes) return false;
    char* page = static_cast<char*>(region_) + usedBytes_;
    if (usedBytes_ == kBytesBeforeHugePages) madvise(page, kRegionBytes - usedBytes_, MADV_HUGEPAGE);
    granulesInPage_[usedBytes_ / kPageBytes] = static_cast<uint8_t>(granules);
    usedBytes_ += kPageBytes;
    const size_t blockBytes = granules * kGranule;
    for (size_t index = kPageBytes / blockBytes; index-- > 0;) push(page + index * blockBytes, granules);
    return true;
  }

  void* region_ = nullptr;
  size_t usedBytes_ = 0;
  std::array<FreeBlock*, kLargestSmall / kGranule + 1> free_{};
  std::array<uint8_t, kRegionBytes / kPageBytes> granulesInPage_{};
};

constinit SmallBlocks smallBlocks;

}  // namespace

void* operator new(size_t bytes) {
  if (void* small = smallBlocks.allocate(bytes)) return small;
  if (void* large = std::malloc(bytes != 0 ? bytes : 1)) return large;
  throw std::bad_alloc();
}

void operator delete(void* memory) noexcept {
  if (!smallBlocks.deallocate(memory)) std::free(memory);
}

void operator delete(void* memory, size_t /*bytes*/) noexcept { operator delete(memory); }
