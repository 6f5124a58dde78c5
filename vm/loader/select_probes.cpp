// Steps for coverage, for counting instructions and for the profiler.
#include "vm/interpreter/probes.h"
#include "vm/loader/translator.h"
#include "vm/statement_counts.h"

namespace cvm {
namespace {

bool isOnOneLine(const CodePosition& first, const CodePosition& second) {
  return first.source == second.source && first.line == second.line && first.caller == second.caller &&
         first.function == second.function;
}

}  // namespace

void Translator::selectStatementCount() {
  if (vm_.statementCounts == nullptr) return;
  const Module& module = *instance_.module;
  const CodePosition& position = module.positions[instruction_->position];
  emit(handlerOf<op::CountStatement>()).pointer =
      &vm_.statementCounts->byPath[module.sources[position.source].path][position.line];
}

void Translator::probeEntry() {
  if (vm_.profiler != nullptr) emit(handlerOf<General<op::profileEntry>>());
}

void Translator::probeBlock(const FlowGraph::Block& block) {
  if (vm_.countsInstructions) emit(handlerOf<op::CountInstructions>(), block.end - block.begin);
}

void Translator::probeInstruction(const FlowGraph::Block& block, uint32_t index) {
  const Module& module = *instance_.module;
  const uint32_t position = function_.code[index].position;
  const Instruction* before = index == block.begin ? nullptr : &function_.code[index - 1];
  // After a call, the profiler's latest probe is in the callee.
  if (before == nullptr || pushesFrame(before->opcode) ||
      !isOnOneLine(module.positions[before->position], module.positions[position])) {
    stretchProbe_ = drafts_.size();
    emit(handlerOf<General<op::profileStretch>>()).pointer =
        &vm_.profiler->locate(module, function_, position);
  }
  if (function_.code[index].opcode != Opcode::CountStatement) ++drafts_[stretchProbe_].step.a;
}

}  // namespace cvm
