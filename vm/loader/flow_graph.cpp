// Three linear passes: blocks, the edges between those that can be reached, and uses.
#include "vm/loader/flow_graph.h"

#include <algorithm>
#include <utility>

namespace cvm {
namespace {

void findBlocks(FlowGraph& graph, const std::vector<Instruction>& code) {
  std::vector<bool> isTarget(code.size());
  for (const Instruction& instruction : code) {
    if (instruction.jumps()) isTarget[instruction.target()] = true;
  }
  graph.blockAt.resize(code.size());
  for (uint32_t index = 0; index < code.size(); ++index) {
    if (index == 0 || isTarget[index] || code[index - 1].jumps() || !code[index - 1].fallsThrough()) {
      graph.blocks.push_back({.begin = index, .end = index, .isJumpTarget = isTarget[index]});
    }
    ++graph.blocks.back().end;
    graph.blockAt[index] = static_cast<uint32_t>(graph.blocks.size() - 1);
  }
  for (uint32_t index = 0; index < graph.blocks.size(); ++index) {
    FlowGraph::Block& block = graph.blocks[index];
    const Instruction& last = code[block.end - 1];
    if (last.jumps()) block.taken = graph.blockAt[last.target()];
    if (last.fallsThrough()) block.next = index + 1;
  }
}

void connectReachable(FlowGraph& graph) {
  std::vector<uint32_t> pending{0};
  graph.blocks[0].isReachable = true;
  while (!pending.empty()) {
    const uint32_t index = pending.back();
    pending.pop_back();
    for (const uint32_t successor : {graph.blocks[index].taken, graph.blocks[index].next}) {
      if (successor == kNoIndex) continue;
      graph.blocks[successor].predecessors.push_back(index);
      if (!std::exchange(graph.blocks[successor].isReachable, true)) pending.push_back(successor);
    }
  }
  for (uint32_t index = 1; index < graph.blocks.size(); ++index) {
    const auto& predecessors = graph.blocks[index].predecessors;
    if (std::none_of(predecessors.begin(), predecessors.end(),
                     [index](uint32_t each) { return each < index; }))
      graph.isInOrder = false;
  }
}

void findUses(FlowGraph& graph, const Function& function, size_t parameterCount) {
  std::vector<FlowGraph::Use>& uses = graph.uses;
  uses.resize(function.registers.size());
  for (size_t parameter = 0; parameter < parameterCount; ++parameter)
    uses[parameter] = {.writes = 1, .isParameter = true};
  for (uint32_t index = 0; index < function.code.size(); ++index) {
    const Instruction& instruction = function.code[index];
    forEachInput(instruction, function.lists, [&](Register input) {
      FlowGraph::Use& use = uses[input];
      ++use.reads;
      use.lastRead = index;
      if (graph.blockAt[use.lastWrite] != graph.blockAt[index]) use.isLocal = false;
    });
    if (!instruction.writesRegister()) continue;
    FlowGraph::Use& use = uses[instruction.operands[0]];
    use.isLocal = ++use.writes == 1 && use.reads == 0;
    use.lastWrite = index;
  }
}

void watchLocals(FlowGraph& graph, const Function& function) {
  for (const Local& local : function.locals) {
    graph.uses[local.home].isWatched = true;
    if (local.details.moved != kNoIndex) graph.uses[local.details.moved].isWatched = true;
  }
}

}  // namespace

FlowGraph::FlowGraph(const Function& function, size_t parameterCount) {
  findBlocks(*this, function.code);
  connectReachable(*this);
  findUses(*this, function, parameterCount);
  if (function.isDebugged) watchLocals(*this, function);
}

}  // namespace cvm
