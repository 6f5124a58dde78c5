// Turns a verified function into threaded code. translator.cpp walks the blocks and releases what dies; the
// select_*.cpp files choose a step for each instruction, from the types of its operands and where they are.
#pragma once

#include <optional>

#include "vm/interpreter/dispatch.h"
#include "vm/loader/frame_layout.h"

namespace cvm {

void translate(MachineState& vm, Routine& routine);

/// Calls `use` with `value` as a constant, so that a choice made at load time can select a template.
template <auto kFirst, auto... kRest, class Use>
auto withConstant(decltype(kFirst) value, Use use) {
  if constexpr (sizeof...(kRest) > 0) {
    if (value != kFirst) return withConstant<kRest...>(value, use);
  }
  return use(std::integral_constant<decltype(kFirst), kFirst>());
}

template <class Use>
Handler withCounting(Counting counting, Use use) {
  return withConstant<Counting::None, Counting::Retain>(counting, use);
}

/// For an operand that cannot be an immediate.
template <class Use>
Handler withSource(From source, Use use) {
  return withConstant<From::Slot, From::Accumulator>(source, use);
}

template <class Use>
Handler withFlag(bool flag, Use use) {
  return withConstant<false, true>(flag, use);
}

/// For two operands, of which at most one is the accumulator and only the right may be an immediate.
template <class Use>
Handler withSources(From left, From right, Use use) {
  using Slot = std::integral_constant<From, From::Slot>;
  if (left == From::Slot && right == From::Accumulator)
    return use(Slot(), std::integral_constant<From, From::Accumulator>());
  return withSource(left, [&](auto kLeft) {
    return right == From::Immediate ? use(kLeft, std::integral_constant<From, From::Immediate>())
                                    : use(kLeft, Slot());
  });
}

class Translator {
 public:
  Translator(MachineState& vm, Routine& routine);
  void run();

 private:
  /// An operand as a step holds it: a slot, or an immediate.
  struct Operand {
    From source;
    uint32_t field;
  };

  /// What is known of a step until the code is complete.
  struct Draft {
    Step step;
    uint32_t position;
    uint32_t label = kNoIndex;     // Where it jumps.
    Register constant = kNoIndex;  // It only loads this register, and goes if every use became an immediate.
  };

  /// An edge on which registers are released, and which cannot do that at either of its ends.
  struct Detour {
    uint32_t label;
    uint32_t block;
    uint32_t position;
    std::vector<Register> dying;
  };

  // translator.cpp
  void translateBlock(uint32_t block);
  void translateInstruction(uint32_t index);
  void select();
  std::vector<Register> dyingOnEdge(uint32_t block, uint32_t successor) const;
  void release(std::span<const Register> registers);
  void finish();

  // operands.cpp
  Register operand(size_t index) const { return instruction_->operands[index]; }
  const Type* typeOf(size_t index) const { return types_[operand(index)]; }
  std::span<const Register> list(size_t index) const { return listAt(function_.lists, operand(index)); }
  std::string_view nameAt(size_t index) const { return instance_.module->names[operand(index)]; }

  uint32_t slotOf(Register value);
  From sourceOf(Register value) const { return value == accumulator_ ? From::Accumulator : From::Slot; }
  std::optional<Word> constantIn(Register value) const;
  /// As an immediate if it is a constant that fits one.
  Operand flexible(Register value);
  /// What must be done for a place that counts to keep the value. If the register's own count can be handed
  /// on, it will not be released.
  Counting keep(Register value);
  /// What must be done to a borrowed word for the result's register to hold it.
  Counting resultCounting() const { return plan_.isOwned(operand(0)) ? Counting::Retain : Counting::None; }

  Step& emit(Handler handler, uint32_t a = 0, uint32_t b = 0, uint32_t c = 0);
  /// A step that gives the instruction's result.
  Step& produce(Handler handler, uint32_t b = 0, uint32_t c = 0);
  /// Adds a Site for the current instruction to `step`.
  Step& withSite(Step& step);
  /// A step with a Site, whose `b` and `c` are the first two inputs.
  Step& general(Handler handler);
  void emitJump(Handler handler, uint32_t a = 0, uint32_t b = 0);
  void emitMove(uint32_t slot, Register value, bool isKept);
  void produceConstant(Word word);

  // select_values.cpp
  void selectMove();
  void selectTransfer();
  void selectUnique();
  void selectConvert();
  void selectUnwrap();
  void selectTypeOperation();
  void selectStringOperation();
  void selectReferenceOperation();
  void selectCompositeOperation();
  void selectEnumCase();

  // select_probes.cpp
  void selectStatementCount();
  void probeEntry();
  void probeBlock(const FlowGraph::Block& block);
  void probeInstruction(const FlowGraph::Block& block, uint32_t index);

  // select_numbers.cpp
  void selectArithmetic();
  bool selectDivisionByConstant();
  void selectNumberConversion();

  // select_branches.cpp
  void selectBranch();

  // select_calls.cpp
  void selectCall();
  void selectBuiltinCall();
  void selectReturn();
  void returnThroughSpare(Register result, bool isKept);
  /// The one way out of a function that has pinned registers.
  void emitEpilogue();
  uint32_t epilogueLabel() const { return static_cast<uint32_t>(graph_.blocks.size()); }
  void selectClosureOperation();

  // select_places.cpp
  void selectField();
  void selectCell();
  void selectGlobal();
  template <class Locator>
  Step& emitLoad(const Type* type, bool isUnique, uint32_t b, uint32_t c);
  template <class Locator>
  Step& emitStore(const Type* type, Register value, uint32_t b, uint32_t c);

  // select_containers.cpp
  void selectArrayOperation();
  void selectGetElement();
  void selectSetElement();
  void selectAppend();
  void selectDictionaryOperation();

  MachineState& vm_;
  Routine& routine_;
  Instance& instance_;
  const Function& function_;
  std::vector<const Type*> types_;  // Of the registers.
  FlowGraph graph_;
  OwnershipPlan plan_;
  FrameLayout frame_;

  std::vector<Draft> drafts_;
  std::vector<uint32_t> labels_;  // The draft at which each block, the epilogue and each detour start.
  std::vector<Detour> detours_;
  std::vector<bool> isSlotRead_;
  std::vector<std::optional<Word>> constants_;
  std::vector<uint32_t> captureSlots_;
  size_t stretchProbe_ = 0;  // The draft that counts the current instruction for the profiler.

  // About the instruction that is being translated.
  uint32_t index_ = 0;
  const Instruction* instruction_ = nullptr;
  std::vector<Register> dying_;
  std::vector<uint32_t> mentions_;  // By register: how many of the inputs need it alive.
  std::vector<uint8_t> isDying_;    // By register: its count is still to be handed on or released.
  uint32_t resultSlot_ = 0;
  size_t resultDraft_ = 0;
  uint32_t jumpLabel_ = 0;
  Register accumulator_ = kNoIndex;
};

}  // namespace cvm
