#include "vm/native/code_space.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cstring>

namespace cvm::native {

CodeSpace::CodeSpace() {
  void* memory = mmap(nullptr, kBytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  base_ = memory != MAP_FAILED ? static_cast<uint8_t*>(memory) : nullptr;
}

CodeSpace::~CodeSpace() {
  if (base_ != nullptr) munmap(base_, kBytes);
}

bool CodeSpace::add(std::span<const uint8_t> code) {
  const auto pageBytes = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  const size_t bytes = (code.size() + pageBytes - 1) / pageBytes * pageBytes;
  if (base_ == nullptr || bytes > kBytes - used_) return false;
  uint8_t* piece = base_ + used_;
  if (mprotect(piece, bytes, PROT_READ | PROT_WRITE) != 0) return false;
  std::memcpy(piece, code.data(), code.size());
  __builtin___clear_cache(reinterpret_cast<char*>(piece), reinterpret_cast<char*>(piece + code.size()));
  if (mprotect(piece, bytes, PROT_READ | PROT_EXEC) != 0) return false;
  used_ += bytes;
  return true;
}

}  // namespace cvm::native
