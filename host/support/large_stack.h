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
  /// From within `run`, calls `work` on the stack that `run` was called on. Other languages' run-time systems
  /// know where their stacks are, and fail on any other. `work` must not use this object.
  void runOutside(const std::function<void()>& work);

 private:
  struct Task;
  class Visit;

  void* memory_ = nullptr;
  Visit* visit_ = nullptr;  // While it is in use.
};

}  // namespace cvm
