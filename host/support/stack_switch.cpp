// The portable way saves and restores the signal mask, which is three system calls for each switch, and took
// a twelfth of a small transaction. So x86-64 just moves the stack pointer around an ordinary call.
#include "host/support/stack_switch.h"

#ifdef __x86_64__

extern "C" void cvmCallOnStack(void* argument, cvm::StackEntry entry, std::byte* top);

// The frame pointer keeps the way back, for the return and for debuggers.
asm(R"(
  .pushsection .text
  .globl cvmCallOnStack
  .hidden cvmCallOnStack
  .type cvmCallOnStack, @function
cvmCallOnStack:
  .cfi_startproc
  push %rbp
  .cfi_def_cfa_offset 16
  .cfi_offset %rbp, -16
  mov %rsp, %rbp
  .cfi_def_cfa_register %rbp
  mov %rsi, %rax
  mov %rsp, %rsi
  mov %rdx, %rsp
  call *%rax
  leave
  .cfi_def_cfa %rsp, 8
  ret
  .cfi_endproc
  .size cvmCallOnStack, . - cvmCallOnStack
  .popsection
)");

void cvm::callOnStack(void* argument, StackEntry entry, std::byte* top) {
  cvmCallOnStack(argument, entry, top);
}

#else

#include <ucontext.h>

#include <cstdint>

namespace cvm {
namespace {

/// `makecontext` wants a size, but uses it only to find the top.
constexpr size_t kNominalBytes = 4096;
/// More than `swapcontext` puts on the stack that it leaves.
constexpr size_t kSwitchBytes = 1024;

struct PendingCall {
  void* argument;
  StackEntry entry;
  std::byte* callerTop;
};

/// `makecontext` passes only 32-bit arguments.
void enterCall(uint32_t high, uint32_t low) {
  const auto& call = *reinterpret_cast<const PendingCall*>(uintptr_t{high} << 32 | low);
  call.entry(call.argument, call.callerTop);
}

/// An address below the whole frame of the caller.
[[gnu::noinline]] std::byte* endOfCallersFrame() {
  return static_cast<std::byte*>(__builtin_frame_address(0));
}

}  // namespace

void callOnStack(void* argument, StackEntry entry, std::byte* top) {
  const PendingCall call{argument, entry, endOfCallersFrame() - kSwitchBytes};
  ucontext_t caller;
  ucontext_t callee;
  getcontext(&callee);
  callee.uc_stack = {.ss_sp = top - kNominalBytes, .ss_flags = 0, .ss_size = kNominalBytes};
  callee.uc_link = &caller;
  const auto address = reinterpret_cast<uintptr_t>(&call);
  makecontext(&callee, reinterpret_cast<void (*)()>(enterCall), 2, static_cast<uint32_t>(address >> 32),
              static_cast<uint32_t>(address));
  swapcontext(&caller, &callee);
}

}  // namespace cvm

#endif
