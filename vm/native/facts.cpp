// A forward analysis that starts from hope: a label first has all that the first way to it brings, and a loop
// header its demands too. Each further way can only take facts away.
#include "vm/native/facts.h"

#include <algorithm>

#include "vm/interpreter/arrays.h"
#include "vm/interpreter/branches.h"
#include "vm/interpreter/casts.h"
#include "vm/interpreter/places.h"

namespace cvm::native {
namespace {

constexpr unsigned kMostPasses = 32;
constexpr size_t kMostBounds = 8;
constexpr uint8_t kOfContainers = kObject | kContainer;

/// Whether the operands and the result of an arithmetic step are tagged, and it has a common case.
bool isTaggedArithmetic(const Node& node) {
  switch (node.kind()) {
    case StepKind::Arithmetic: return node.choice<TypeKind>() == TypeKind::Int;
    case StepKind::DivideByConstant:
    case StepKind::RemainderByMask:
    case StepKind::Compare: return node.choice<op::Domain>() == op::Domain::Tagged;
    case StepKind::Negate: return node.flag(0);
    default: return false;
  }
}

bool isQuickConversion(const Node& node) {
  const StepKind kind = node.kind();
  return kind == StepKind::ConvertWrapping || kind == StepKind::ConvertToFixedPoint ||
         kind == StepKind::ConvertFromFixedPoint ||
         (kind == StepKind::ConvertNumber && node.choice<TypeKind>() != TypeKind::Invalid);
}

bool isElementAccess(const Node& node) {
  return node.kind() == StepKind::GetElement || node.kind() == StepKind::GetElementUnique ||
         node.kind() == StepKind::SetElement;
}

bool hasIndexInSlot(const Node& node) {
  return node.kind() != StepKind::GetElement || node.operation.sources[1] != From::Immediate;
}

/// Whether even its general code runs no Cadence code, starts no loop and shortens no array.
bool isQuiet(const Node& node) {
  using enum StepKind;
  const StepKind kind = node.kind();
  if (kind == Load || kind == Store) return node.choice<op::Location>() != op::Location::Global;
  constexpr std::array kQuiet = {Constant,
                                 Move,
                                 Release,
                                 Unique,
                                 Jump,
                                 Compare,
                                 CompareWide,
                                 CompareText,
                                 Switch,
                                 Arithmetic,
                                 DivideByConstant,
                                 RemainderByMask,
                                 Negate,
                                 ConvertNumber,
                                 ConvertWrapping,
                                 ConvertToFixedPoint,
                                 ConvertFromFixedPoint,
                                 WrapRaw,
                                 Unwrap,
                                 ArrayLength,
                                 GetElement,
                                 GetElementUnique,
                                 SetElement,
                                 Append,
                                 DictionaryLength,
                                 GetEntry,
                                 HasEntry,
                                 StringLength,
                                 GetCapture,
                                 Allocate,
                                 AllocateArray,
                                 InitializeElement,
                                 Dereference};
  return std::ranges::find(kQuiet, kind) != kQuiet.end();
}

}  // namespace

bool Knowledge::isInBounds(uint32_t array, uint32_t index) const {
  return std::ranges::find(inBounds_, std::pair(array, index)) != inBounds_.end();
}

void Knowledge::learn(uint32_t slot, unsigned facts) {
  if (slot < facts_.size()) facts_[slot] |= facts;
}

void Knowledge::forgetBounds(uint32_t slot) {
  std::erase_if(inBounds_, [slot](const auto& pair) { return pair.first == slot || pair.second == slot; });
}

void Knowledge::forgetEverywhere(unsigned facts) {
  for (uint8_t& each : facts_) each &= ~facts;
}

Facts::Facts(const StepGraph& graph, const LostBets& lost)
    : graph_(graph), lost_(lost), labels_(graph.nodes.size()), entries_(graph.nodes.size()) {
  for (unsigned pass = 0; propagate(); ++pass) {
    if (pass == kMostPasses) throw Unsuitable{"its loops are too tangled"};
  }
}

// Any other step has a rare case that is no surprise, such as an array that must grow.
bool Facts::bets(size_t step) const {
  const Node& node = graph_.nodes[step];
  const bool isWorthABet = isTaggedArithmetic(node) || isQuickConversion(node) || isElementAccess(node) ||
                           node.kind() == StepKind::Unique;
  return isWorthABet && !lost_.has(step, LostBets::kOfStep);
}

template <class Visit>
void Facts::forEachTested(size_t step, Visit visit) const {
  const Node& node = graph_.nodes[step];
  const Step& fields = *node.step;
  if (node.kind() == StepKind::SetElement || node.kind() == StepKind::Append) visit(fields.b, kStill);
  if (!bets(step)) return;
  if (isTaggedArithmetic(node) ||
      (isQuickConversion(node) && isTaggedNumber(static_cast<TypeKind>(fields.c)))) {
    for (const uint32_t slot : node.inputs) visit(slot, kSmall);
  }
  if (isElementAccess(node) && hasIndexInSlot(node)) visit(fields.c, kSmall);
  if (node.kind() == StepKind::SetElement && !node.flag(0) && node.choice<Packing>() == Packing::Counted)
    visit(fields.a, kSmall);
  if (node.kind() == StepKind::Unique) visit(fields.a, kUnique);
}

uint8_t Facts::ofResult(size_t step, const Knowledge& known) const {
  const Node& node = graph_.nodes[step];
  const uint8_t byType = factsOf(node.operation.result);
  switch (node.kind()) {
    // A raw word may pass for small too, but nothing asks.
    case StepKind::Constant: return byType | (isSmall(node.step->word) ? kSmall : 0);
    case StepKind::Move: return byType | known.of(node.inputs.back());
    case StepKind::Unique: return known.of(node.step->a) & (bets(step) ? UINT8_MAX : kOfContainers);
    case StepKind::ArrayLength:
    case StepKind::DictionaryLength:
    case StepKind::StringLength: return kSmall;
    case StepKind::Allocate:
    case StepKind::AllocateArray: return kOfContainers;
    default: break;
  }
  const bool givesTagged = isQuickConversion(node) ? isTaggedNumber(static_cast<TypeKind>(node.step->d))
                                                   : isTaggedArithmetic(node);
  return givesTagged && bets(step) ? uint8_t{kSmall} : byType;
}

void Facts::advance(size_t step, Knowledge& known) const {
  const Node& node = graph_.nodes[step];
  if (!isQuiet(node)) {
    known.forgetEverywhere(kUnique | kStill);
    known.inBounds_.clear();
  }
  const bool retainsSmall = node.kind() == StepKind::Store || node.kind() == StepKind::Append
                                ? known.has(node.step->a, kSmall)
                                : false;
  if (node.retains() && !retainsSmall) known.forgetEverywhere(kUnique);
  forEachTested(step, [&](uint32_t slot, Fact fact) {
    if (fact == kSmall || known.has(slot, kContainer)) known.learn(slot, fact);
  });
  const auto pair = std::pair(node.step->b, node.step->c);
  if (isElementAccess(node) && bets(step) && hasIndexInSlot(node) && known.inBounds_.size() < kMostBounds &&
      std::max(pair.first, pair.second) < graph_.slotCount)
    known.inBounds_.push_back(pair);
  if (node.result == kNoIndex) return;
  const uint8_t facts = ofResult(step, known);
  // A clone has the length of its original.
  if (node.kind() != StepKind::Unique) known.forgetBounds(node.result);
  if (node.result < graph_.slotCount) known.facts_[node.result] = facts;
}

Knowledge Facts::atEntry() const {
  Knowledge known(graph_.slotCount);
  const auto parameters = graph_.routine.type->types;
  for (uint32_t slot = 0; slot < parameters.size(); ++slot)
    known.learn(slot, factsOf(shapeOf(parameters[slot])));
  return known;
}

Knowledge Facts::withDemands(size_t header, Knowledge known) const {
  if (lost_.has(header, LostBets::kOfDemands)) return known;
  const Node& first = graph_.nodes[header];
  for (size_t step = header; step <= first.loopEnd; ++step) {
    if (graph_.nodes[step].weight == 0) continue;
    forEachTested(step, [&](uint32_t slot, Fact fact) {
      if (first.liveIn.has(slot) && (fact == kSmall || known.has(slot, kContainer))) known.learn(slot, fact);
    });
  }
  return known;
}

bool Facts::meet(std::optional<Knowledge>& into, const Knowledge& other) {
  if (!into) {
    into.emplace().facts_ = other.facts_;
    return true;
  }
  bool hasChanged = false;
  for (size_t slot = 0; slot < other.facts_.size(); ++slot) {
    hasChanged |= (into->facts_[slot] & ~other.facts_[slot]) != 0;
    into->facts_[slot] &= other.facts_[slot];
  }
  return hasChanged;
}

bool Facts::propagate() {
  const std::vector<Node>& nodes = graph_.nodes;
  bool hasChanged = false;
  const auto arrive = [&](size_t from, size_t target, const Knowledge& known) {
    const bool isBackward = from != kNoIndex && target <= from;
    const bool entersLoop = nodes[target].isLoopHeader() && !isBackward;
    hasChanged |= meet(entersLoop ? entries_[target] : labels_[target], known) && isBackward;
  };
  std::optional<Knowledge> known = atEntry();
  for (size_t step = 0; step < nodes.size(); ++step) {
    const Node& node = nodes[step];
    if (node.isTarget || step == 0) {
      if (known) arrive(kNoIndex, step, *known);
      if (entries_[step]) meet(labels_[step], withDemands(step, *entries_[step]));
      known = labels_[step];
    }
    if (!known || node.isDoomed) {
      known.reset();
      continue;
    }
    advance(step, *known);
    for (const uint32_t target : node.targets) arrive(step, target, *known);
    if (!node.fallsThrough) known.reset();
  }
  return hasChanged;
}

}  // namespace cvm::native
