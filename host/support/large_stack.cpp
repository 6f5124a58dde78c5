// Switches stacks within the thread, because a second thread would slow every later allocation. Sanitizers
// cannot follow such a switch, so under them it is a thread after all.
#include "host/support/large_stack.h"

#include <pthread.h>
#include <sys/mman.h>
#include <ucontext.h>

#include <atomic>
#include <cstdint>
#include <exception>
#include <new>
#include <utility>

namespace cvm {
namespace {

constexpr size_t kGuardBytes = size_t{64} << 10;
#ifdef CVM_SANITIZED
constexpr size_t kStackBytes = size_t{1} << 30;
#else
constexpr size_t kStackBytes = size_t{256} << 20;
#endif

}  // namespace

/// Carries an exception from one stack to another.
struct LargeStack::Task {
  const std::function<void()>& work;
  std::exception_ptr thrown;

  void run() noexcept {
    try {
      work();
    } catch (...) {
      thrown = std::current_exception();
    }
  }
  void rethrow() const {
    if (thrown) std::rethrow_exception(thrown);
  }
};

/// One stay on the large stack. The two sides take turns: the caller waits, and runs the errands that it is
/// sent.
class LargeStack::Visit {
 public:
  explicit Visit(Task& task) : task_(task) {}

  /// False if there is no memory for the stack.
  bool run(void*& memory) noexcept {
    if (!start(memory)) return false;
    for (switchIn(); errand_ != nullptr; switchIn()) std::exchange(errand_, nullptr)->run();
    finish();
    return true;
  }

  void send(Task& errand) {
    errand_ = &errand;
    switchOut();
  }

 private:
#ifdef CVM_SANITIZED
  bool start(void*& /*memory*/) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, kStackBytes);
    pthread_attr_setguardsize(&attributes, kGuardBytes);
    const int failure = pthread_create(&thread_, &attributes, enter, this);
    pthread_attr_destroy(&attributes);
    return failure == 0;
  }
  static void* enter(void* argument) {
    Visit& visit = *static_cast<Visit*>(argument);
    visit.isInside_.wait(false);
    visit.task_.run();
    visit.giveTurn(false);
    return nullptr;
  }
  void giveTurn(bool isInside) {
    isInside_ = isInside;
    isInside_.notify_all();
  }
  void switchIn() {
    giveTurn(true);
    isInside_.wait(true);
  }
  void switchOut() {
    giveTurn(false);
    isInside_.wait(false);
  }
  void finish() const { pthread_join(thread_, nullptr); }

  pthread_t thread_{};
  std::atomic<bool> isInside_ = false;
#else
  static void* reserve() {
    void* memory = mmap(nullptr, kStackBytes, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (memory == MAP_FAILED) return nullptr;
    mprotect(memory, kGuardBytes, PROT_NONE);
    // Otherwise the first touch may clear a whole huge page, which takes longer than a short run.
    madvise(memory, kStackBytes, MADV_NOHUGEPAGE);
    return memory;
  }
  bool start(void*& memory) {
    if (memory == nullptr) memory = reserve();
    if (memory == nullptr) return false;
    getcontext(&inside_);
    inside_.uc_stack = {.ss_sp = memory, .ss_flags = 0, .ss_size = kStackBytes};
    inside_.uc_link = &outside_;
    const auto address = reinterpret_cast<uintptr_t>(&task_);
    makecontext(&inside_, reinterpret_cast<void (*)()>(enter), 2, static_cast<uint32_t>(address >> 32),
                static_cast<uint32_t>(address));
    return true;
  }
  /// `makecontext` passes only 32-bit arguments.
  static void enter(uint32_t high, uint32_t low) {
    reinterpret_cast<Task*>(uintptr_t{high} << 32 | low)->run();
  }
  void switchIn() { swapcontext(&outside_, &inside_); }
  void switchOut() { swapcontext(&inside_, &outside_); }
  void finish() const {}

  ucontext_t outside_;
  ucontext_t inside_;
#endif
  Task& task_;
  Task* errand_ = nullptr;
};

LargeStack::~LargeStack() {
  if (memory_ != nullptr) munmap(memory_, kStackBytes);
}

void LargeStack::run(const std::function<void()>& work) {
  if (visit_ != nullptr) return work();
  Task task{work};
  Visit visit(task);
  visit_ = &visit;
  const bool hasRun = visit.run(memory_);
  visit_ = nullptr;
  if (!hasRun) throw std::bad_alloc();
  task.rethrow();
}

void LargeStack::runOutside(const std::function<void()>& work) {
  if (visit_ == nullptr) return work();
  Task errand{work};
  visit_->send(errand);
  errand.rethrow();
}

}  // namespace cvm
