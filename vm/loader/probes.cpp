// Steps for coverage, for counting instructions, for the profiler and for the debugger.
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

void selectCountBranch(Selection& s) {
  StatementCounts* counts = s.plan.vm.statementCounts;
  if (counts == nullptr) return;
  const Module& module = *s.plan.instance.module;
  const CodePosition& position = module.positions[s.instruction().position];
  s.emit(actionOf<op::CountStatement>()).pointer =
      &counts
           ->armsByPath[module.sources[position.source].path][{position.line, position.column, s.operand(0)}];
}

void Probes::atEntry() {
  if (plan_.vm.profiler != nullptr) steps_.add(actionOf<op::ProfileEntry>());
  if (plan_.vm.debugger != nullptr) beginDebugMap();
}

void Probes::beginDebugMap() {
  plan_.routine.debugMap = std::make_unique<DebugMap>();
  plan_.routine.debugMap->slots = plan_.frame.slots;
  // Then every constant reaches its slot, and since no step is dropped, each keeps the number that it gets.
  for (Register each = 0; each < plan_.types.size(); ++each) steps_.noteRead(each);
}

void Probes::atBlock(const FlowGraph::Block& block) {
  if (plan_.vm.countsInstructions) steps_.add(actionOf<op::CountInstructions>(), block.end - block.begin);
}

void Probes::atInstruction(const FlowGraph::Block& block, uint32_t index) {
  if (plan_.vm.profiler != nullptr) addToProfile(block, index);
  if (plan_.vm.debugger == nullptr) return;
  plan_.routine.debugMap->firstSteps.resize(index + 1, steps_.size());
  if (plan_.function.code[index].opcode == Opcode::Pause) addPause(plan_.function.code[index]);
  if (plan_.function.code[index].opcode == Opcode::Return && plan_.vm.debugger->watchesReturns())
    addPauseBeforeReturn(plan_.function.code[index]);
}

void Probes::addPauseBeforeReturn(const Instruction& leaving) {
  steps_.add(actionOf<op::Pause>()).pointer = &plan_.routine.debugMap->pausePoints.emplace_back(
      PausePoint{&plan_.routine, leaving.position, PauseKind::Resumption, false, false, leaving.operands[0]});
}

void Probes::addPause(const Instruction& pause) {
  const CodePosition& position = plan_.instance.module->positions[pause.position];
  const auto kind = static_cast<PauseKind>(pause.operands[0]);
  const bool isStatement = kind == PauseKind::Statement;
  const bool opensFunction = isStatement && pausedLines_.empty();
  const bool opensLine = isStatement && pausedLines_.emplace(position.source, position.line).second;
  steps_.add(actionOf<op::Pause>()).pointer = &plan_.routine.debugMap->pausePoints.emplace_back(
      PausePoint{&plan_.routine, pause.position, kind, opensFunction, opensLine});
}

void Probes::addToProfile(const FlowGraph::Block& block, uint32_t index) {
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
  const Opcode opcode = code[index].opcode;
  if (opcode != Opcode::CountStatement && opcode != Opcode::CountBranch) ++steps_[stretch_].a;
}

}  // namespace cvm
