// What a selector works with: the instruction that is being translated, where its operands are, who has their
// counts, and the ways of adding a step for it.
//
//   r7 = Add.Int r5, r6        r5 was computed just before, and r6 is the constant 1
//
// becomes the one step `TaggedArithmetic<Add, From::Accumulator, From::Immediate>`. A selector asks where
// each operand is, picks the template that says so, and fills in the fields. Counts work the same way: `keep`
// says whether a step that stores a value must add a count or is handed the register's own. Whatever dies at
// the instruction, and has not been handed on, is released after it without the selector's help.
#pragma once

#include "vm/interpreter/dispatch.h"
#include "vm/loader/function_plan.h"
#include "vm/loader/step_writer.h"

namespace cvm {

class Selection {
 public:
  /// An operand as a step holds it: a slot, or an immediate.
  struct Operand {
    From source;
    uint32_t field;
  };

  Selection(const FunctionPlan& functionPlan, StepWriter& writer);

  // For the walk over the function.

  /// Adds the steps of one instruction. `target` is where it goes if it jumps.
  void translate(uint32_t index, void (*selector)(Selection&), StepWriter::Label target);
  /// For a place that control may reach from elsewhere.
  void forgetAccumulator() { accumulator_ = kNoIndex; }
  void release(std::span<const Register> registers);

  // The instruction.

  const Instruction& instruction() const { return plan.function.code[index_]; }
  uint32_t index() const { return index_; }
  Opcode opcode() const { return instruction().opcode; }
  uint32_t operand(size_t which) const { return instruction().operands[which]; }
  const Type* typeOf(size_t which) const { return plan.types[operand(which)]; }
  std::span<const Register> list(size_t which) const { return listAt(plan.function.lists, operand(which)); }
  std::string_view nameAt(size_t which) const { return plan.instance.module->names[operand(which)]; }

  // Where values are.

  uint32_t slotOf(Register value);
  uint32_t resultSlot() const { return plan.frame.slots[operand(0)]; }
  From sourceOf(Register value) const { return value == accumulator_ ? From::Accumulator : From::Slot; }
  /// As an immediate if it is a constant that fits one.
  Operand flexible(Register value);

  // Who counts them.

  /// What must be done for a place that counts to keep the value. If the register's own count can be handed
  /// on, it will not be released.
  Counting keep(Register value);
  /// What must be done to a borrowed word for the result's register to hold it.
  Counting resultCounting() const {
    return plan.ownership.isOwned(operand(0)) ? Counting::Retain : Counting::None;
  }
  /// The same for a result that is the very word of `source`, whose count it may take over.
  Counting aliasCounting(Register source) {
    return plan.ownership.isOwned(operand(0)) ? keep(source) : Counting::None;
  }
  /// Whether `value` has a count that is released after the instruction.
  bool isDying(Register value) const { return value != kNoIndex && isDying_[value] != 0; }
  /// For a step that deals with the count of a register itself.
  void spare(Register value) { isDying_[value] = 0; }

  // Adding steps. Each result is valid until the next is added.

  Step& emit(Action action, uint32_t a = 0, uint32_t b = 0, uint32_t c = 0) {
    return steps.add(action, a, b, c);
  }
  /// A step that gives the instruction's result.
  Step& produce(Action action, uint32_t b = 0, uint32_t c = 0);
  /// A step that puts a word of no register in the spare slot, and in the accumulator.
  Step& produceSpare(Action action, uint32_t b = 0, uint32_t c = 0);
  /// Adds a Site for the instruction to `step`.
  Step& withSite(Step& step);
  Site& site() const { return *plan.vm.sites.back(); }
  /// A step with the fields of `op::kWithSite`.
  Step& general(Action action);
  Step& emitJump(Action action, uint32_t a = 0, uint32_t b = 0) {
    return steps.addJump(action, target_, a, b);
  }
  /// Copies a register to a slot, which takes a count if `isKept`.
  void emitMove(uint32_t slot, Register value, bool isKept);
  /// Makes the result an alias of `value`.
  void produceMove(Register value);
  /// The instance or the machine keeps `word` alive.
  void produceConstant(Word word);

  template <class Found>
  InlineCache<Found>* newCache() const {
    return &std::get<std::deque<InlineCache<Found>>>(plan.vm.caches).emplace_back();
  }

  const FunctionPlan& plan;
  StepWriter& steps;

 private:
  template <class Visit>
  void forEachKeeperOfInputs(Visit visit);

  uint32_t index_ = 0;
  StepWriter::Label target_ = kNoIndex;
  Register accumulator_ = kNoIndex;  // The register that it repeats, if any.
  uint32_t resultStep_ = 0;
  std::vector<uint32_t> mentions_;  // By register: how many of the inputs need it alive.
  std::vector<uint8_t> isDying_;    // By register: its count is still to be handed on or released.
};

/// The selector of an opcode that is always the one operation.
template <class Op>
void plain(Selection& s) {
  s.general(actionOf<Op>());
}

}  // namespace cvm
