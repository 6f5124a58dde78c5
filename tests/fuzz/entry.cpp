// libFuzzer's entry. The build names one target of targets.h for each fuzzer.
#include <cstdint>
#include <cstdlib>

#include "host/support/files.h"
#include "tests/fuzz/targets.h"

/// Writes the seeds into the folder that CVM_FUZZ_SEEDS names, before libFuzzer reads its corpus.
extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*words*/) {
  const char* folder = std::getenv("CVM_FUZZ_SEEDS");
  if (folder == nullptr) return 0;
  size_t number = 0;
  for (const std::string& seed : cvm::CVM_FUZZ_SEEDS())
    cvm::replaceFile(std::string(folder) + "/seed_" + std::to_string(++number), seed);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  cvm::CVM_FUZZ_TARGET({reinterpret_cast<const char*>(data), size});
  return 0;
}
