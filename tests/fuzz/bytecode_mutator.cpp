// Lets libFuzzer change the meaning of a .cbc file, and now and then its plain bytes.
#include "tests/fuzz/mutation.h"
#include "vm/bytecode/bundle.h"

extern "C" size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t capacity);

extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t capacity, unsigned seed) {
  if (seed % 8 == 0) return LLVMFuzzerMutate(data, size, capacity);
  auto* text = reinterpret_cast<char*>(data);
  std::string bytes(text, size);
  cvm::repairChecksum(bytes);
  return cvm::mutateBytecode(bytes, seed).copy(text, capacity);
}
