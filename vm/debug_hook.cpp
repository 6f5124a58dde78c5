// Frames are linked within an activation, as for a stack trace. Only the list of runs links the activations.
#include "vm/debug_hook.h"

#include <algorithm>

#include "runtime/abort.h"

namespace cvm {

void DebugHook::leave() noexcept {
  runs_.pop_back();
  if (!isInspecting_) endActivation(runs_.size());
}

void DebugHook::noteAbort(const Abort& abort) {
  // One that has a stack comes from an activation further in, where it has been seen.
  if (!isInspecting_ && abort.stack.empty()) this->abort(abort);
}

std::vector<PausedFrame> DebugHook::frames() const {
  std::vector<PausedFrame> frames;
  for (size_t activation = runs_.size(); activation-- > 0;) {
    const Run& run = runs_[activation];
    // The machine knows only where its innermost activation is. Each of the others was noted by the next.
    const auto next = std::find_if(runs_.begin() + static_cast<ptrdiff_t>(activation) + 1, runs_.end(),
                                   [&](const Run& later) { return later.vm == run.vm; });
    const Step* step = next != runs_.end() ? next->outerStep : run.vm->pc;
    const Word* frame = next != runs_.end() ? next->outerFrame : run.vm->fp;
    for (; frame >= run.bottom; frame = reinterpret_cast<const Word*>(frame[kCallerFrame])) {
      if (const Routine* routine = routineOf(*run.vm, step))
        frames.emplace_back(*run.vm, *routine, step, frame, activation);
      step = reinterpret_cast<const Step*>(frame[kCallStep]);
    }
  }
  return frames;
}

PausedFrame DebugHook::innermostFrame() const {
  MachineState& vm = *runs_.back().vm;
  return {vm, *routineOf(vm, vm.pc), vm.pc, vm.fp, runs_.size() - 1};
}

DebugHook::Inspection::Inspection(DebugHook& hook) : hook_(hook) {
  for (const Run& run : hook.runs_) {
    MachineState& vm = *run.vm;
    if (std::ranges::find(saved_, &vm, &Saved::vm) != saved_.end()) continue;
    saved_.push_back({&vm, vm.runtime.meter, vm.fp[kDepthLeft], vm.loadedContracts.size()});
  }
  // A run that has used up its depth is one of those that most need looking at.
  for (const Saved& saved : saved_) saved.vm->fp[kDepthLeft] = Machine::kDefaultMaxDepth;
  hook.isInspecting_ = true;
}

DebugHook::Inspection::~Inspection() {
  hook_.isInspecting_ = false;
  for (const auto& [vm, meter, depthLeft, loadedContracts] : saved_) {
    vm->runtime.meter = meter;
    vm->fp[kDepthLeft] = depthLeft;
    for (; vm->loadedContracts.size() > loadedContracts; vm->loadedContracts.pop_back())
      release(std::exchange(vm->loadedContracts.back()->contract, kAbsent));
  }
}

void DebugHook::Inspection::renewBudget(uint64_t units) const {
  for (const Saved& saved : saved_) saved.vm->runtime.meter.reset(units);
}

}  // namespace cvm
