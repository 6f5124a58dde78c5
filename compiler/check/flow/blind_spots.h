// Warns of sound branching that Flow rejects, because its analyses lose track of it.
//
// Flow reads `else if` and each later `case` as a choice inside the previous one's `else`, and twice forgets
// what an inner choice found when it leaves the outer one:
//
//   if a { self.x = 1 } else if b { self.x = 2 } else { panic("") }        `x` is not initialised
//   if a { destroy r } else if b { return <-r } else { return <-r }        `r` is lost
#pragma once

#include <map>

#include "compiler/check/flow/path_facts.h"
#include "compiler/check/symbols.h"
#include "compiler/diagnostics/diagnostics.h"

namespace cvm::flow {

class BlindSpots {
 public:
  /// The arms of one `if`, `switch` or `?:`, so far.
  class Choice {
    friend class BlindSpots;

    uint32_t arms_ = 0;
    uint32_t returningArmsAtEnd_ = 0;
    bool anyHalts_ = false;
    bool laterArmHalts_ = false;
    bool wasBlind_ = false;
    std::vector<Slot> setByFirstArm_;
    std::vector<Slot> setByLaterArms_;
    std::vector<Slot> moved_;  // By the arms that run on.
  };

  explicit BlindSpots(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  void beginArm(Choice& choice);
  /// `fields` and `resources` are those that the arm has set, and moved.
  void endArm(Choice& choice, BranchEnd end, std::span<const Slot> fields, std::span<const Slot> resources);
  /// `resources` has been joined already. Those from `firstInner` on were declared inside the choice.
  void endChoice(const Choice& choice, SourceRange range, const PathFacts& resources, Slot firstInner);

  void noteWrite(Slot field, SourceRange range);
  /// At the end of an initializer.
  void reportFields(std::span<const Member* const> fields, const PathFacts& facts);

 private:
  Diagnostics& diagnostics_;
  uint32_t openArms_ = 0;
  bool isBlind_ = false;  // Flow will forget whatever the rest of the open arm sets.
  std::map<Slot, SourceRange> forgotten_;
};

}  // namespace cvm::flow
