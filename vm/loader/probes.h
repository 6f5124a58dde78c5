// Adds the steps that count instructions and feed the profiler, in a machine that has asked for them.
#pragma once

#include "vm/loader/function_plan.h"
#include "vm/loader/step_writer.h"

namespace cvm {

class Probes {
 public:
  Probes(const FunctionPlan& plan, StepWriter& steps) : plan_(plan), steps_(steps) {}

  /// Then every instruction must be seen to run, so none may be jumped over.
  bool areOn() const { return plan_.vm.profiler != nullptr || plan_.vm.countsInstructions; }

  void atEntry();
  void atBlock(const FlowGraph::Block& block);
  void atInstruction(const FlowGraph::Block& block, uint32_t index);

 private:
  const FunctionPlan& plan_;
  StepWriter& steps_;
  uint32_t stretch_ = 0;  // The step that counts the current instruction for the profiler.
};

}  // namespace cvm
