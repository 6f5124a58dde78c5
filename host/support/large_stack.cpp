// Switches stacks within the thread, because a second thread would slow every later allocation. Sanitizers
// cannot follow such a switch, so under them it is a thread after all.
#include "host/support/large_stack.h"

#include <pthread.h>
#include <sys/mman.h>

#include <atomic>
#include <csignal>
#include <exception>
#include <new>
#include <utility>

#include "host/support/stack_switch.h"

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

#ifdef CVM_SANITIZED

/// One stay on the large stack. The two threads take turns: the caller waits, and runs the errands that it is
/// sent.
class LargeStack::Visit {
 public:
  explicit Visit(Task& task) : task_(task) {}

  /// False if there is no memory for the stack.
  bool run(void*& /*memory*/) noexcept {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, kStackBytes);
    pthread_attr_setguardsize(&attributes, kGuardBytes);
    pthread_t thread{};
    const int failure = pthread_create(&thread, &attributes, enter, this);
    pthread_attr_destroy(&attributes);
    if (failure != 0) return false;
    for (awaitTurn(true); errand_ != nullptr; awaitTurn(true)) std::exchange(errand_, nullptr)->run();
    pthread_join(thread, nullptr);
    return true;
  }

  void send(Task& errand) {
    errand_ = &errand;
    awaitTurn(false);
  }

 private:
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
  /// Gives the turn to the other side, and waits until it comes back. Signals go to the side that runs, so
  /// that Ctrl-C interrupts what that is reading.
  void awaitTurn(bool isOtherInside) {
    sigset_t all;
    sigset_t usual;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &usual);
    giveTurn(isOtherInside);
    isInside_.wait(isOtherInside);
    pthread_sigmask(SIG_SETMASK, &usual, nullptr);
  }

  Task& task_;
  Task* errand_ = nullptr;
  std::atomic<bool> isInside_ = false;
};

#else

/// One stay on the large stack. Errands run on the part of the caller's stack that it does not use.
class LargeStack::Visit {
 public:
  explicit Visit(Task& task) : task_(task) {}

  /// False if there is no memory for the stack.
  bool run(void*& memory) noexcept {
    if (memory == nullptr) memory = reserve();
    if (memory == nullptr) return false;
    callOnStack(this, enter, static_cast<std::byte*>(memory) + kStackBytes);
    return true;
  }

  void send(Task& errand) const { callOnStack(&errand, runErrand, outside_); }

 private:
  static void* reserve() {
    void* memory = mmap(nullptr, kStackBytes, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (memory == MAP_FAILED) return nullptr;
    mprotect(memory, kGuardBytes, PROT_NONE);
    // Otherwise the first touch may clear a whole huge page, which takes longer than a short run.
    madvise(memory, kStackBytes, MADV_NOHUGEPAGE);
    return memory;
  }
  static void enter(void* argument, std::byte* callerTop) noexcept {
    Visit& visit = *static_cast<Visit*>(argument);
    visit.outside_ = callerTop;
    visit.task_.run();
  }
  static void runErrand(void* errand, std::byte* /*callerTop*/) noexcept {
    static_cast<Task*>(errand)->run();
  }

  Task& task_;
  std::byte* outside_ = nullptr;
};

#endif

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
