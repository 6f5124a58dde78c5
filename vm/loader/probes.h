// Adds the steps that count instructions, feed the profiler and call the debugger, in a machine that has
// asked for them.
#pragma once

#include <set>

#include "vm/loader/function_plan.h"
#include "vm/loader/step_writer.h"

namespace cvm {

class Probes {
 public:
  Probes(const FunctionPlan& plan, StepWriter& steps) : plan_(plan), steps_(steps) {}

  /// Then every instruction must be seen to run, so none may be jumped over.
  bool areOn() const {
    return plan_.vm.profiler != nullptr || plan_.vm.countsInstructions || plan_.vm.debugger != nullptr;
  }

  void atEntry();
  void atBlock(const FlowGraph::Block& block);
  void atInstruction(const FlowGraph::Block& block, uint32_t index);

 private:
  void beginDebugMap();
  void addPause(const Instruction& pause);
  void addPauseBeforeReturn(const Instruction& leaving);
  void addToProfile(const FlowGraph::Block& block, uint32_t index);

  const FunctionPlan& plan_;
  StepWriter& steps_;
  uint32_t stretch_ = 0;  // The step that counts the current instruction for the profiler.
  std::set<std::pair<uint32_t, uint32_t>> pausedLines_;  // Each source and line with a statement, so far.
};

}  // namespace cvm
