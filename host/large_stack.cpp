// Switches stacks within the thread, because a second thread would slow every later allocation. Sanitizers
// cannot follow such a switch, so under them it is a thread after all.
#include "host/large_stack.h"

#include <pthread.h>
#include <sys/mman.h>
#include <ucontext.h>

#include <cstdint>
#include <exception>
#include <new>

namespace cvm {
namespace {

struct Task {
  const std::function<void()>& work;
  std::exception_ptr thrown;

  void run() noexcept {
    try {
      work();
    } catch (...) {
      thrown = std::current_exception();
    }
  }
};

constexpr size_t kGuardBytes = size_t{64} << 10;

#ifdef CVM_SANITIZED

constexpr size_t kStackBytes = size_t{1} << 30;

void runOnStack(void*& /*memory*/, Task& task) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  pthread_attr_setguardsize(&attributes, kGuardBytes);
  const auto enter = [](void* argument) -> void* {
    static_cast<Task*>(argument)->run();
    return nullptr;
  };
  pthread_t thread{};
  const int failure = pthread_create(&thread, &attributes, enter, &task);
  pthread_attr_destroy(&attributes);
  if (failure != 0) throw std::bad_alloc();
  pthread_join(thread, nullptr);
}

#else

constexpr size_t kStackBytes = size_t{256} << 20;

void* reserveStack() {
  void* memory = mmap(nullptr, kStackBytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  mprotect(memory, kGuardBytes, PROT_NONE);
  // Otherwise the first touch may clear a whole huge page, which takes longer than a short run.
  madvise(memory, kStackBytes, MADV_NOHUGEPAGE);
  return memory;
}

/// `makecontext` passes only 32-bit arguments.
void enter(uint32_t high, uint32_t low) { reinterpret_cast<Task*>(uintptr_t{high} << 32 | low)->run(); }

void runOnStack(void*& memory, Task& task) {
  if (memory == nullptr) memory = reserveStack();
  ucontext_t caller;
  ucontext_t callee;
  getcontext(&callee);
  callee.uc_stack = {.ss_sp = memory, .ss_flags = 0, .ss_size = kStackBytes};
  callee.uc_link = &caller;
  const auto address = reinterpret_cast<uintptr_t>(&task);
  makecontext(&callee, reinterpret_cast<void (*)()>(enter), 2, static_cast<uint32_t>(address >> 32),
              static_cast<uint32_t>(address));
  swapcontext(&caller, &callee);
}

#endif

}  // namespace

LargeStack::~LargeStack() {
  if (memory_ != nullptr) munmap(memory_, kStackBytes);
}

void LargeStack::run(const std::function<void()>& work) {
  if (isInUse_) return work();
  const std::function<void()> marked = [&] {
    isInUse_ = true;
    work();
  };
  Task task{marked};
  runOnStack(memory_, task);
  isInUse_ = false;
  if (task.thrown) std::rethrow_exception(task.thrown);
}

}  // namespace cvm
