// Steps for coverage, for counting instructions and for the profiler.
#include "vm/loader/probes.h"

#include "vm/interpreter/probes.h"
#include "vm/loader/selectors.h"
#include "vm/statement_counts.h"

namespace cvm {
namespace {

bool isOnOneLine(const CodePosition& first, const CodePosition& second) {
  return first.source == second.source && first.line == second.line && first.caller == second.caller &&
         first.function == second.function;
}

}  // namespace

void selectCountStatement(Selection& s) {
  StatementCounts* counts = s.plan.vm.statementCounts;
  if (counts == nullptr) return;
  const Module& module = *s.plan.instance.module;
  const CodePosition& position = module.positions[s.instruction().position];
  s.emit(actionOf<op::CountStatement>()).pointer =
      &counts->byPath[module.sources[position.source].path][position.line];
}

void Probes::atEntry() {
  if (plan_.vm.profiler != nullptr) steps_.add(actionOf<op::ProfileEntry>());
}

void Probes::atBlock(const FlowGraph::Block& block) {
  if (plan_.vm.countsInstructions) steps_.add(actionOf<op::CountInstructions>(), block.end - block.begin);
}

void Probes::atInstruction(const FlowGraph::Block& block, uint32_t index) {
  if (plan_.vm.profiler == nullptr) return;
  const Module& module = *plan_.instance.module;
  const std::vector<Instruction>& code = plan_.function.code;
  const uint32_t position = code[index].position;
  const Instruction* before = index == block.begin ? nullptr : &code[index - 1];
  // After a call, the profiler's latest probe is in the callee.
  if (before == nullptr || pushesFrame(before->opcode) ||
      !isOnOneLine(module.positions[before->position], module.positions[position])) {
    stretch_ = steps_.size();
    steps_.add(actionOf<op::ProfileStretch>()).pointer =
        &plan_.vm.profiler->locate(module, plan_.function, position);
  }
  if (code[index].opcode != Opcode::CountStatement) ++steps_[stretch_].a;
}

}  // namespace cvm
