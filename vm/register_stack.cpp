// One mapping of address space, with slack above the limit so that a call needs only one check.
#include "vm/register_stack.h"

#include <sys/mman.h>

#include <algorithm>
#include <new>

#include "runtime/abort.h"

namespace cvm {
namespace {

constexpr size_t kStackWords = size_t{16} << 20;
constexpr size_t kLargestFrame = size_t{2} << 20;
/// A run that a built-in starts puts its frame above the largest there could be, before checking the limit.
constexpr size_t kReservedBytes = (kStackWords + 3 * kLargestFrame) * sizeof(Word);

}  // namespace

RegisterStack::RegisterStack() {
  void* memory = mmap(nullptr, kReservedBytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  base_ = static_cast<Word*>(memory);
  limit_ = base_ + kStackWords;
}

RegisterStack::~RegisterStack() { munmap(base_, kReservedBytes); }

void RegisterStack::admitFrame(size_t words) {
  if (words > kLargestFrame) raise(AbortCode::CallStackLimitExceeded, "a function has too many variables");
  largestFrame_ = std::max(largestFrame_, words);
}

}  // namespace cvm
