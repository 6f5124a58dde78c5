// The walk over the blocks of a function. Selectors choose the steps for instructions (selection.h); this
// file adds those that belong between them, where a register dies on one way out of a block and not on the
// other:
//
//   let name = owner.concat("!")
//   if isQuiet { return 0 }          // `name` is released on this edge,
//   return name.length               // and after its last use on the other.
//
// Such a release goes at the start of the block that the edge leads to, if nothing else leads there.
// Otherwise the jump takes a *detour* past the end of the function, which releases and then jumps on.
#include "vm/loader/translator.h"

#include <algorithm>

#include "vm/interpreter/branches.h"
#include "vm/interpreter/calls.h"
#include "vm/interpreter/composites.h"
#include "vm/interpreter/dictionaries.h"
#include "vm/interpreter/interpreter.h"
#include "vm/interpreter/places.h"
#include "vm/interpreter/references.h"
#include "vm/interpreter/strings.h"
#include "vm/loader/jump_table.h"
#include "vm/loader/probes.h"
#include "vm/loader/selectors.h"

namespace cvm {
namespace {

using Label = StepWriter::Label;

Selector* selectorOf(Opcode opcode) {
  switch (opcode) {
#define CVM_OPCODE(name, operands, widths, effects, meaning, rule, selector) \
  case Opcode::name:                                                         \
    return selector;
#include "vm/bytecode/opcodes.inc"
#undef CVM_OPCODE
  }
  return nullptr;
}

class BlockWalk {
 public:
  explicit BlockWalk(const FunctionPlan& plan)
      : plan_(plan),
        blocks_(plan.graph.blocks),
        steps_(plan.types.size(), 2 * blocks_.size()),
        selection_(plan, steps_),
        probes_(plan, steps_),
        epilogue_(steps_.addLabel()),
        tables_(plan),
        isTableTarget_(blocks_.size()) {}

  void run() {
    steps_.at(plan_.function.code.front().position);
    probes_.atEntry();
    addPrologue();
    for (uint32_t block = 0; block < blocks_.size(); ++block) {
      if (blocks_[block].isReachable) translateBlock(block);
    }
    for (const Detour& detour : detours_) addDetour(detour);
    if (!plan_.ownership.pinned().empty()) addEpilogue();
    steps_.finish(plan_.routine);
  }

 private:
  struct Detour {
    Label label;
    uint32_t block;
    uint32_t position;
    std::vector<Register> dying;
  };

  // A block has a label before the releases of the one edge into it, and another after them.
  static Label entryOf(uint32_t block) { return 2 * block; }
  static Label bodyOf(uint32_t block) { return 2 * block + 1; }

  const Instruction& lastOf(uint32_t block) const { return plan_.function.code[blocks_[block].end - 1]; }
  bool hasOneWayIn(uint32_t block) const { return block != 0 && blocks_[block].predecessors.size() == 1; }

  void addPrologue() {
    for (const Register parameter : plan_.ownership.retainedParameters()) {
      const uint32_t slot = selection_.slotOf(parameter);
      steps_.add(actionOf<op::Move<From::Slot, Counting::Retain>>(), slot, slot);
    }
    selection_.release(plan_.ownership.deadParameters());
    for (const Register value : plan_.ownership.pinned()) {
      if (plan_.graph.uses[value].isParameter) continue;
      steps_.add(actionOf<op::Constant<Counting::None>>(), selection_.slotOf(value)).word = kNil;
    }
  }

  /// The one way out of a function that has pinned registers. The result is in the spare slot.
  void addEpilogue() {
    steps_.bind(epilogue_);
    selection_.release(plan_.ownership.pinned());
    steps_.add(actionOf<op::Return<From::Slot, Counting::None>>(), 0, plan_.frame.spare);
  }

  void translateBlock(uint32_t block) {
    const FlowGraph::Block& current = blocks_[block];
    steps_.at(plan_.function.code[current.begin].position);
    steps_.bind(entryOf(block));
    if (current.isJumpTarget || isTableTarget_[block]) selection_.forgetAccumulator();
    if (hasOneWayIn(block) && blocks_[current.predecessors[0]].taken == block)
      selection_.release(dyingOnEdge(current.predecessors[0], block));
    steps_.bind(bodyOf(block));
    probes_.atBlock(current);

    const Label target = targetOf(block);
    for (uint32_t index = current.begin; index < current.end; ++index) {
      const Instruction& instruction = plan_.function.code[index];
      steps_.at(instruction.position);
      probes_.atInstruction(current, index);
      if (index + 1 == current.end) addJumpTable(block);
      selection_.translate(index, selectorOf(instruction.opcode), target);
    }
    if (current.next != kNoIndex && current.taken != kNoIndex)
      selection_.release(dyingOnEdge(block, current.next));
  }

  /// Where the last instruction of a block goes, if it jumps or returns.
  Label targetOf(uint32_t block) {
    const uint32_t taken = blocks_[block].taken;
    if (taken == kNoIndex) return epilogue_;
    return hasOneWayIn(taken) ? entryOf(taken) : wayBetween(block, taken);
  }

  /// A label that leads from the end of `block` to the body of `successor`.
  Label wayBetween(uint32_t block, uint32_t successor) {
    std::vector<Register> dying = dyingOnEdge(block, successor);
    if (dying.empty()) return bodyOf(successor);
    detours_.push_back({steps_.addLabel(), successor, lastOf(block).position, std::move(dying)});
    return detours_.back().label;
  }

  void addDetour(const Detour& detour) {
    steps_.at(detour.position);
    steps_.bind(detour.label);
    selection_.release(detour.dying);
    steps_.addJump(actionOf<op::Jump<false>>(), bodyOf(detour.block));
  }

  std::vector<Register> dyingOnEdge(uint32_t block, uint32_t successor) const {
    // What an abort abandons is freed with the heap.
    if (lastOf(successor).opcode == Opcode::Fail) return {};
    std::vector<Register> dying = plan_.ownership.dyingBetween(block, successor);
    // Nor is there anything to release in an optional that has just been found to be nil.
    const FlowGraph::Block& from = blocks_[block];
    const Opcode findsNil = successor == from.taken ? Opcode::JumpIfNil : Opcode::JumpIfNotNil;
    if (lastOf(block).opcode == findsNil && from.taken != from.next)
      std::erase(dying, lastOf(block).operands[0]);
    return dying;
  }

  /// The tests that a table replaces are still translated after it, since other code may jump among them.
  void addJumpTable(uint32_t block) {
    if (probes_.areOn()) return;
    const std::optional<JumpTable> table = tables_.startingAt(block);
    if (!table) return;
    const auto labelFor = [&](uint32_t successor) {
      isTableTarget_[successor] = true;
      return wayBetween(block, successor);
    };
    const auto size = static_cast<uint32_t>(table->cases.size());
    steps_.add(table->action, selection_.slotOf(table->subject), size).word = table->first;
    const Label otherwise = labelFor(table->otherwise);
    for (const uint32_t successor : table->cases)
      steps_.addJump(actionOf<op::Jump<false>>(), successor != kNoIndex ? labelFor(successor) : otherwise);
    steps_.addJump(actionOf<op::Jump<false>>(), otherwise);
  }

  const FunctionPlan& plan_;
  const std::vector<FlowGraph::Block>& blocks_;
  StepWriter steps_;
  Selection selection_;
  Probes probes_;
  Label epilogue_;
  JumpTableFinder tables_;
  std::vector<bool> isTableTarget_;
  std::vector<Detour> detours_;
};

}  // namespace

void translate(MachineState& vm, Routine& routine) {
  const FunctionPlan plan(vm, routine);
  vm.stack.admitFrame(plan.frame.size);
  BlockWalk(plan).run();
  if (!vm.countsInstructions) fuseSteps(routine);
  vm.routinesByCode.emplace(routine.steps.data(), &routine);
  routine.entry = routine.steps.data();
}

}  // namespace cvm
