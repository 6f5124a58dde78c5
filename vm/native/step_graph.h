// A routine's steps as a graph: what each reads and writes, where it may go, how often it is likely to run,
// and which slots are still needed. All else in this folder starts from it.
//
// Machine code is made from steps and not from bytecode, since the loader has already decided who counts what
// and where each value is. So the two tiers agree on the frame at every step, and either can take over from
// the other.
#pragma once

#include <vector>

#include "vm/machine_state.h"

namespace cvm::native {

class SlotSet {
 public:
  explicit SlotSet(size_t slotCount = 0) : words_((slotCount + kBits - 1) / kBits) {}

  bool has(uint32_t slot) const {
    return slot / kBits < words_.size() && (words_[slot / kBits] >> slot % kBits & 1) != 0;
  }
  void add(uint32_t slot) { words_[slot / kBits] |= uint64_t{1} << slot % kBits; }
  void remove(uint32_t slot) { words_[slot / kBits] &= ~(uint64_t{1} << slot % kBits); }
  void addAll(const SlotSet& other) {
    for (size_t index = 0; index < words_.size(); ++index) words_[index] |= other.words_[index];
  }
  bool operator==(const SlotSet&) const = default;

  template <class Visit>
  void forEach(Visit visit) const {
    for (size_t index = 0; index < words_.size(); ++index) {
      for (uint64_t rest = words_[index]; rest != 0; rest &= rest - 1)
        visit(static_cast<uint32_t>(index * kBits + std::countr_zero(rest)));
    }
  }

 private:
  static constexpr size_t kBits = 64;

  std::vector<uint64_t> words_;
};

struct Node {
  const Step* step = nullptr;
  Operation operation{};
  std::vector<uint32_t> inputs;  // Slots, apart from the arguments of a call.
  uint32_t result = kNoIndex;
  /// The slot that the interpreter's accumulator repeats here, if this step or a later one reads that.
  uint32_t accumulator = kNoIndex;

  std::vector<uint32_t> targets;
  bool fallsThrough = true;
  bool isCharged = false;  // Its jump counts towards the budget.
  bool isTarget = false;
  bool isReachable = false;
  /// It can only lead to an abort, and so is left to the interpreter.
  bool isDoomed = false;
  /// Of a loop that starts here: the last step that jumps back. Otherwise kNoIndex.
  uint32_t loopEnd = kNoIndex;
  float weight = 0;  // A guess at how often it runs for each call.

  SlotSet liveIn;
  SlotSet liveOut;

  StepKind kind() const { return operation.kind; }
  bool isCall() const {
    return kind() == StepKind::Call || kind() == StepKind::CallMethod || kind() == StepKind::CallValue;
  }
  bool isLoopHeader() const { return loopEnd != kNoIndex; }
  bool retains() const { return operation.counting == Counting::Retain; }
  bool flag(unsigned index) const { return (operation.flags >> index & 1) != 0; }
  template <class Choice>
  Choice choice(size_t index = 0) const {
    return static_cast<Choice>(operation.choices[index]);
  }
};

/// Thrown for a routine that stays in the interpreter.
struct Unsuitable {
  const char* reason;
};

struct StepGraph {
  /// Throws Unsuitable, so that the work and the memory of compiling have a bound.
  StepGraph(const MachineState& vm, const Routine& routine);

  /// The share of its weight that is arithmetic on numbers of 128 and 256 bits.
  float shareOfWideArithmetic() const;

  const Routine& routine;
  std::vector<Node> nodes;
  /// The slots from here on are a callee's, and so are always in memory. They are in no SlotSet.
  uint32_t slotCount = 0;
};

}  // namespace cvm::native
