// What is known about each slot before each step, so that machine code need not test it again.
//
// Most facts come from a *bet*. A step that bets on its common case leaves machine code for the interpreter
// when it loses, and so the code after it may rely on that case:
//
//   while i < n { total = total + i; i = i + 1 }
//
// `i + 1` bets that it does not overflow, so `i` is still small in the next turn and has its tag tested once,
// on the way into the loop. So does `n`: a loop *demands* on entry whatever its steps would test and nothing
// in it undoes. A step that does not bet has the interpreter do its rare case, and then goes on knowing less.
#pragma once

#include <optional>

#include "vm/native/step_graph.h"

namespace cvm::native {

enum Fact : uint8_t {
  kSmall = 1,  // A tagged or boxed word that is not a pointer.
  // These follow from types, and so also hold in the interpreter.
  kObject = 2,
  kContainer = 4,
  // Of a container.
  kUnique = 8,
  kStill = 16,  // No loop is reading it.
};

inline uint8_t factsOf(Shape shape) {
  return shape == Shape::Container ? kObject | kContainer : shape == Shape::Object ? kObject : 0;
}

/// Where a routine's earlier code has lost its bets.
struct LostBets {
  enum Kind : uint8_t { kOfStep = 1, kOfDemands = 2 };

  std::vector<uint8_t> byStep;  // Empty until there is one.
  bool areTooMany = false;      // Then it makes none.

  bool has(size_t step, Kind kind) const {
    return areTooMany || (step < byStep.size() && (byStep[step] & kind) != 0);
  }
};

/// The facts at one place.
class Knowledge {
 public:
  explicit Knowledge(size_t slotCount = 0) : facts_(slotCount) {}

  uint8_t of(uint32_t slot) const { return slot < facts_.size() ? facts_[slot] : 0; }
  bool has(uint32_t slot, Fact fact) const { return (of(slot) & fact) != 0; }
  /// Whether a flat array is known to have an element at the index.
  bool isInBounds(uint32_t array, uint32_t index) const;

 private:
  friend class Facts;

  void learn(uint32_t slot, unsigned facts);
  void forgetBounds(uint32_t slot);
  void forgetEverywhere(unsigned facts);

  std::vector<uint8_t> facts_;
  std::vector<std::pair<uint32_t, uint32_t>> inBounds_;  // These do not cross a label.
};

class Facts {
 public:
  Facts(const StepGraph& graph, const LostBets& lost);

  bool bets(size_t step) const;

  /// At the first step, or one that is jumped to. Null if machine code never gets there.
  const Knowledge* at(size_t step) const { return labels_[step] ? &*labels_[step] : nullptr; }
  /// At a loop header, for the ways into the loop alone. What `at` has beyond this is demanded.
  const Knowledge& beforeLoop(size_t step) const { return entries_[step] ? *entries_[step] : *labels_[step]; }
  /// Goes from before a step to after it.
  void advance(size_t step, Knowledge& known) const;

 private:
  Knowledge atEntry() const;
  /// The facts that a step tests for, and has established if it goes on.
  template <class Visit>
  void forEachTested(size_t step, Visit visit) const;
  uint8_t ofResult(size_t step, const Knowledge& known) const;
  Knowledge withDemands(size_t header, Knowledge known) const;
  /// Returns whether a backward jump has changed anything.
  bool propagate();
  /// Returns whether that changed it.
  static bool meet(std::optional<Knowledge>& into, const Knowledge& other);

  const StepGraph& graph_;
  const LostBets& lost_;
  std::vector<std::optional<Knowledge>> labels_;
  std::vector<std::optional<Knowledge>> entries_;
};

}  // namespace cvm::native
