// Text that grows under the meter and the memory limit, outside the heap.
#pragma once

#include <string>

#include "runtime/runtime.h"

namespace cvm {

/// Call `settle` after each piece.
class MeteredText {
 public:
  explicit MeteredText(Runtime& runtime) : runtime_(runtime) {}

  std::string text;

  void settle() {
    if (text.size() - paid_ >= kBatchBytes) pay();
  }

 private:
  static constexpr size_t kBatchBytes = 4096;

  void pay() {
    runtime_.meter.chargeBytes(text.size() - paid_);
    runtime_.heap.require(text.size() * 2);  // A string doubles as it grows.
    paid_ = text.size();
  }

  Runtime& runtime_;
  size_t paid_ = 0;
};

}  // namespace cvm
