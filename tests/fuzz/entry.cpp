// libFuzzer's entry. The build names one function of targets.h for each fuzzer.
#include <cstdint>

#include "tests/fuzz/targets.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  cvm::CVM_FUZZ_TARGET({reinterpret_cast<const char*>(data), size});
  return 0;
}
