#include "compiler/check/flow/blind_spots.h"

#include <algorithm>
#include <utility>

#include "compiler/check/flow/errors.h"

namespace cvm::flow {

void BlindSpots::beginArm(Choice& choice) {
  choice.wasBlind_ = isBlind_;
  ++openArms_;
}

void BlindSpots::endArm(Choice& choice, BranchEnd end, std::span<const Slot> fields,
                        std::span<const Slot> resources) {
  isBlind_ = choice.wasBlind_;
  --openArms_;
  const bool isFirst = choice.arms_++ == 0;
  choice.returningArmsAtEnd_ = end == BranchEnd::Returns ? choice.returningArmsAtEnd_ + 1 : 0;
  choice.anyHalts_ |= end == BranchEnd::Halts;
  choice.laterArmHalts_ |= end == BranchEnd::Halts && !isFirst;
  if (end == BranchEnd::Halts) return;
  std::ranges::copy(fields, std::back_inserter(isFirst ? choice.setByFirstArm_ : choice.setByLaterArms_));
  if (end == BranchEnd::Continues) std::ranges::copy(resources, std::back_inserter(choice.moved_));
}

void BlindSpots::endChoice(const Choice& choice, SourceRange range, const PathFacts& resources,
                           Slot firstInner) {
  const bool isInnerHalt = choice.anyHalts_ && openArms_ > 0;
  isBlind_ |= isInnerHalt;
  if (isInnerHalt) {
    for (const Slot field : choice.setByFirstArm_) forgotten_.emplace(field, range);
  }
  if (isInnerHalt || choice.laterArmHalts_) {
    for (const Slot field : choice.setByLaterArms_) forgotten_.emplace(field, range);
  }
  const auto isGone = [&](Slot slot) { return slot < firstInner && resources.at(slot).holds(); };
  if (choice.returningArmsAtEnd_ >= 2 && std::ranges::any_of(choice.moved_, isGone))
    diagnostics_.report(range, kFlowLosesMove).help("put the branches that return first");
}

void BlindSpots::noteWrite(Slot field, SourceRange range) {
  if (isBlind_) {
    forgotten_.emplace(field, range);
  } else if (openArms_ == 0) {
    forgotten_.erase(field);
  }
}

void BlindSpots::reportFields(std::span<const Member* const> fields, const PathFacts& facts) {
  for (const auto& [slot, range] : forgotten_) {
    if (!facts.at(slot).holds()) continue;
    const std::string_view name = fields[slot]->name;
    diagnostics_.report(range, kFlowLosesField, name)
        .help("compute the value first, and assign to `self.{0}` outside any branch", name);
  }
}

}  // namespace cvm::flow
