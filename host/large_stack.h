// A native stack deep enough for the longest chain of expressions that the parser admits.
#pragma once

#include <functional>

namespace cvm {

/// Reserves address space on first use; only the pages that are touched take memory.
class LargeStack {
 public:
  LargeStack() = default;
  ~LargeStack();
  LargeStack(const LargeStack&) = delete;
  LargeStack& operator=(const LargeStack&) = delete;

  /// Calls `work` on this stack, which it may be on already, and passes on what it throws.
  void run(const std::function<void()>& work);

 private:
  void* memory_ = nullptr;
  bool isInUse_ = false;
};

}  // namespace cvm
