// The way into the interpreter, and the loop that handlers come back to.
#include "vm/interpreter/interpreter.h"

#include "runtime/abort.h"
#include "runtime/boxing.h"
#include "runtime/conformance.h"
#include "runtime/dynamic_type.h"
#include "vm/debug_hook.h"
#include "vm/interpreter/calls.h"
#include "vm/loader/translator.h"
#include "vm/native/tier.h"
#include "vm/profiler.h"

namespace cvm {
namespace {

/// Each run that a built-in starts takes native stack, which the limit on depth may not bound tightly enough.
constexpr uint32_t kMostNestedRuns = 2048;

Step* halt(Step*, Word*, MachineState*, Word) { return nullptr; }

/// The first step of a routine, which is translated if need be.
Step* readyEntry(MachineState& vm, Routine& routine) {
  if (routine.entry != &routine.stub) return routine.entry;
  translate(vm, routine);
  if (vm.tier != nullptr) vm.tier->noteTranslated(routine);
  return routine.entry;
}

struct Translate : Is<StepKind::Translate, Fields{.last = Field::Pointer}> {
  static Flow general(Cursor& cursor);
};

Flow Translate::general(Cursor& cursor) {
  auto& routine = *static_cast<Routine*>(cursor.pc->pointer);
  readyEntry(cursor.vm, routine);
  auto* call = reinterpret_cast<Step*>(cursor.fp[kCallStep]);
  if (call->target == &routine.stub) call->target = routine.entry;
  return cursor.jump<false>(routine.entry);
}

/// Comes between two steps, when a call or the jump of a loop has used up the fuel.
void refuel(MachineState& vm) {
  if (vm.tier != nullptr && vm.pc == vm.tier->throwingStep()) return;
  // An abort then has the same stack whether or not the callee had been called before.
  if (vm.pc->handler == handlerOf<Translate>())
    vm.pc = readyEntry(vm, *static_cast<Routine*>(vm.pc->pointer));
  vm.runtime.meter.refuel();
  if (vm.tier != nullptr) vm.tier->noteRefuel(vm.pc);
}

/// One run of the interpreter, above whatever was running. It puts that back however it ends.
class Run {
 public:
  explicit Run(MachineState& vm) : vm_(vm), outerStep_(vm.pc), outerFrame_(vm.fp) {
    // Below the frame are its header and a word for the result.
    result_ = outerFrame_ != nullptr ? outerFrame_ + vm.stack.largestFrame() : vm.stack.base();
    frame_ = result_ + 1 + kFrameHeaderSize;
    const Word depthLeft = outerFrame_ != nullptr ? outerFrame_[kDepthLeft] : vm.maxDepth;
    if (depthLeft == 0 || frame_ >= vm.stack.limit() || vm.nestedRuns == kMostNestedRuns) raiseTooDeep(vm);
    ++vm.nestedRuns;
    frame_[kCallStep] = reinterpret_cast<Word>(exit_.data());
    frame_[kCallerFrame] = reinterpret_cast<Word>(result_);
    frame_[kDepthLeft] = depthLeft - 1;
  }

  ~Run() {
    --vm_.nestedRuns;
    vm_.pc = outerStep_;
    vm_.fp = outerFrame_;
  }

  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  Word* frame() const { return frame_; }

  Word execute(Step* entry) {
    const Profiler::Activation profiled(vm_.profiler, vm_.runtime.meter);
    const DebugHook::Activation debugged(vm_, frame_);
    vm_.fp = frame_;
    vm_.pc = entry;
    try {
      vm_.runtime.meter.charge(1);
      while (vm_.pc != nullptr) {
        if (vm_.runtime.meter.isDry()) refuel(vm_);
        vm_.pc = vm_.pc->handler(vm_.pc, vm_.fp, &vm_, vm_.accumulator);
      }
    } catch (Abort& abort) {
      debugged.noteAbort(abort);
      // These registers will never release their counts, and so are held like any other memory.
      const size_t abandoned = static_cast<size_t>(vm_.fp - result_) + vm_.stack.largestFrame();
      vm_.runtime.heap.holdForever(abandoned * sizeof(Word));
      traceStack(vm_, frame_, abort);
      throw;
    }
    return *result_;
  }

 private:
  MachineState& vm_;
  Step* outerStep_;
  Word* outerFrame_;
  Word* result_;
  Word* frame_;
  std::array<Step, 2> exit_{Step{}, Step{.handler = halt}};  // A call, and what follows it.
};

}  // namespace

void checkArguments(Runtime& runtime, const Routine& routine, std::span<const Value> arguments) {
  const auto parameters = routine.type->types;
  if (arguments.size() != parameters.size()) {
    raise(AbortCode::InvalidEntryPointParameterCount, "`" + routine.function->name + "` takes " +
                                                          std::to_string(parameters.size()) + ", not " +
                                                          std::to_string(arguments.size()));
  }
  for (size_t index = 0; index < arguments.size(); ++index) {
    if (conformsTo(runtime, arguments[index].word(), parameters[index])) continue;
    raise(AbortCode::InvalidArgumentType, "expected `" + displayName(parameters[index]) + "`, found `" +
                                              displayName(typeOf(runtime, arguments[index].word())) + "`");
  }
}

Step translationStub(Routine& routine) {
  Step stub{.handler = handlerOf<Translate>()};
  stub.pointer = &routine;
  return stub;
}

Value invoke(MachineState& vm, Routine& routine, std::span<const Value> arguments, Word closure) {
  checkArguments(vm.runtime, routine, arguments);
  readyEntry(vm, routine);
  Run run(vm);
  for (size_t index = 0; index < arguments.size(); ++index) {
    const Word word = unbox(vm.runtime, arguments[index].word(), routine.type->types[index]);
    run.frame()[index] = routine.takesCount(index) ? retain(word) : word;
  }
  run.frame()[arguments.size()] = closure;
  const Word result = run.execute(routine.entry);
  const Value owner = Value::adopt(isCounted(routine.type->element) ? result : kVoid);
  return box(vm.runtime, result, routine.type->element);
}

Flow Cursor::giveAny(const Value& result) {
  return giveBorrowed(unbox(runtime(), result.word(), site().result));
}

void Cursor::sweepNow() const {
  vm.newestBigInt = 0;
  vm.runtime.heap.sweepBigInts({vm.stack.base(), fp + vm.stack.largestFrame()});
}

Step* dispatch::disposeAndResume(Step* pc, Word* fp, MachineState* vm, Word accumulator) {
  vm->runtime.heap.dispose(vm->garbage);
  CVM_RESUME(pc, fp, vm, accumulator);
}

}  // namespace cvm
