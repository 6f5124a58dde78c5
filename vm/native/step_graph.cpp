// Four passes: the operands of each step, the edges, the loops with their weights, and liveness.
#include "vm/native/step_graph.h"

#include <algorithm>
#include <cmath>

#include "vm/interpreter/numbers.h"
#include "vm/interpreter/places.h"

namespace cvm::native {
namespace {

constexpr size_t kMostSteps = 6000;
constexpr size_t kMostSlots = 1024;
constexpr unsigned kMostLivenessPasses = 24;

// Operands.

bool hasSite(const Node& node) {
  if (node.kind() == StepKind::Load || node.kind() == StepKind::Store)
    return node.choice<op::Location>() == op::Location::NamedField;
  return node.operation.fields.d == Field::SiteIndex && !node.isCall();
}

bool readsField(const Node& node, Field meaning) {
  const auto& sources = node.operation.sources;
  if (meaning == Field::First) {
    const bool isPlace = node.kind() == StepKind::Load || node.kind() == StepKind::Store;
    return sources[0] != From::Immediate && !(isPlace && node.choice<op::Location>() == op::Location::Global);
  }
  if (meaning != Field::Second) return meaning == Field::Input;
  if (node.kind() != StepKind::Arithmetic) return sources[1] != From::Immediate;
  return (op::ArithmeticDetail::of(*node.step).flags & op::ArithmeticDetail::kImmediateRight) == 0;
}

void findOperands(const MachineState& vm, Node& node) {
  const Step& step = *node.step;
  const Fields& fields = node.operation.fields;
  if (hasSite(node)) {
    const Site& site = *vm.sites[step.d];
    for (const NativeSite::Argument& input : site.inputs) node.inputs.push_back(input.slot);
    if (site.result != nullptr) node.result = step.a;
    return;
  }
  for (const auto& [meaning, slot] : {std::pair{fields.a, step.a}, {fields.b, step.b}, {fields.c, step.c}}) {
    if (readsField(node, meaning)) node.inputs.push_back(slot);
  }
  if (fields.a == Field::Result || fields.a == Field::Written) node.result = step.a;
  if (node.kind() == StepKind::Unique) node.inputs.push_back(step.a);
}

/// The slot whose value the step takes from the accumulator, or kNoIndex.
uint32_t accumulatorOperand(const MachineState& vm, const Node& node, uint32_t latestResult) {
  const Step& step = *node.step;
  if (node.kind() == StepKind::InitializeElement) return latestResult;
  if (node.kind() == StepKind::CallValue)
    return step.b + static_cast<uint32_t>(vm.sites[step.d]->inputs.size());
  const Fields& fields = node.operation.fields;
  for (const auto& [meaning, slot] : {std::pair{fields.a, step.a}, {fields.b, step.b}, {fields.c, step.c}}) {
    const bool isOperand = meaning == Field::First || meaning == Field::Second;
    if (isOperand && node.operation.sources[meaning == Field::First ? 0 : 1] == From::Accumulator)
      return node.kind() == StepKind::Move && slot == kNoIndex ? latestResult : slot;
  }
  return kNoIndex;
}

void findAllOperands(const MachineState& vm, std::vector<Node>& nodes) {
  uint32_t latestResult = kNoIndex;
  size_t afterLatest = 0;
  for (size_t index = 0; index < nodes.size(); ++index) {
    Node& node = nodes[index];
    findOperands(vm, node);
    if (const uint32_t slot = accumulatorOperand(vm, node, latestResult); slot != kNoIndex) {
      std::erase(node.inputs, kNoIndex);
      node.inputs.push_back(slot);
      // An earlier step that reads it too may name another slot with the same value.
      for (; afterLatest <= index; ++afterLatest) nodes[afterLatest].accumulator = slot;
    }
    if (node.result == kNoIndex || node.operation.fields.a == Field::Written) continue;
    latestResult = node.result;
    afterLatest = index + 1;
  }
}

uint32_t countOwnSlots(const std::vector<Node>& nodes) {
  const auto call = std::ranges::find_if(nodes, &Node::isCall);
  if (call != nodes.end()) return call->step->b;
  uint32_t count = 0;
  for (const Node& node : nodes) {
    for (const uint32_t slot : node.inputs) count = std::max(count, slot + 1);
    if (node.result != kNoIndex) count = std::max(count, node.result + 1);
  }
  return count;
}

// Control.

void findEdges(const Routine& routine, std::vector<Node>& nodes) {
  const auto targetOf = [&](size_t index) {
    return static_cast<uint32_t>(routine.steps[index].target - routine.steps.data());
  };
  for (size_t index = 0; index < nodes.size(); ++index) {
    Node& node = nodes[index];
    if (node.operation.fields.last == Field::Target) {
      node.targets.push_back(targetOf(index));
      node.isCharged = node.flag(0);
    }
    for (size_t each = 0; node.kind() == StepKind::Switch && each <= node.step->b; ++each)
      node.targets.push_back(targetOf(index + 1 + each));
    const StepKind kind = node.kind();
    node.fallsThrough = kind != StepKind::Jump && kind != StepKind::Switch && kind != StepKind::Return &&
                        kind != StepKind::Fail;
  }
  for (size_t index = nodes.size(); index-- > 0;) {
    Node& node = nodes[index];
    const bool goesStraightOn = node.fallsThrough && node.targets.empty() && !node.isCall();
    node.isDoomed = node.kind() == StepKind::Fail ||
                    (goesStraightOn && index + 1 < nodes.size() && nodes[index + 1].isDoomed);
  }
}

void markReachable(std::vector<Node>& nodes) {
  for (std::vector<uint32_t> pending{0}; !pending.empty();) {
    uint32_t index = pending.back();
    pending.pop_back();
    for (; !std::exchange(nodes[index].isReachable, true); ++index) {
      for (const uint32_t target : nodes[index].targets) {
        nodes[target].isTarget = true;
        pending.push_back(target);
      }
      if (!nodes[index].fallsThrough) break;
    }
  }
}

/// A jump that closes a loop may first take a detour, which releases some values.
uint32_t pastDetour(const std::vector<Node>& nodes, uint32_t from, uint32_t target) {
  if (target <= from) return target;
  while (nodes[target].kind() == StepKind::Release) ++target;
  return nodes[target].kind() == StepKind::Jump ? nodes[target].targets.front() : target;
}

void findLoops(std::vector<Node>& nodes) {
  for (uint32_t index = 0; index < nodes.size(); ++index) {
    if (!nodes[index].isCharged || !nodes[index].isReachable) continue;
    const uint32_t header = pastDetour(nodes, index, nodes[index].targets.front());
    if (header <= index) nodes[header].loopEnd = index;
  }
}

/// A loop makes its body eight times as heavy, and a test that can skip a step within its loop half as heavy.
void weigh(std::vector<Node>& nodes) {
  constexpr float kTurns = 8;
  constexpr size_t kDeepest = 6;
  struct Loop {
    uint32_t end;
    uint32_t skippedUntil;
  };
  std::vector<Loop> loops{{kNoIndex, 0}};
  for (uint32_t index = 0; index < nodes.size(); ++index) {
    Node& node = nodes[index];
    if (node.isLoopHeader()) loops.push_back({node.loopEnd, 0});
    Loop& loop = loops.back();
    const auto depth = static_cast<float>(std::min(loops.size() - 1, kDeepest));
    if (node.isReachable && !node.isDoomed)
      node.weight = std::pow(kTurns, depth) / (index < loop.skippedUntil ? 2.0F : 1.0F);
    for (const uint32_t target : node.targets) {
      if (target <= loop.end && !nodes[target].isDoomed)
        loop.skippedUntil = std::max(loop.skippedUntil, target);
    }
    while (loops.back().end <= index) loops.pop_back();
  }
}

// Liveness.

/// Returns whether anything changed.
bool propagateLiveness(std::vector<Node>& nodes, uint32_t slotCount) {
  bool hasChanged = false;
  SlotSet live;
  for (size_t index = nodes.size(); index-- > 0;) {
    Node& node = nodes[index];
    if (!node.isReachable) continue;
    if (node.fallsThrough) node.liveOut.addAll(nodes[index + 1].liveIn);
    for (const uint32_t target : node.targets) node.liveOut.addAll(nodes[target].liveIn);
    live = node.liveOut;
    if (node.result < slotCount) live.remove(node.result);
    for (const uint32_t slot : node.inputs) {
      if (slot < slotCount) live.add(slot);
    }
    if (live == node.liveIn) continue;
    node.liveIn = live;
    hasChanged = true;
  }
  return hasChanged;
}

}  // namespace

StepGraph::StepGraph(const MachineState& vm, const Routine& translated) : routine(translated) {
  if (vm.countsInstructions || vm.profiler != nullptr || vm.debugger != nullptr)
    throw Unsuitable{"it is being watched"};
  if (routine.steps.size() > kMostSteps) throw Unsuitable{"it is too long"};
  nodes.resize(routine.steps.size());
  for (size_t index = 0; index < nodes.size(); ++index) {
    nodes[index].step = &routine.steps[index];
    nodes[index].operation = routine.operations[index];
  }
  findAllOperands(vm, nodes);
  slotCount = countOwnSlots(nodes);
  if (slotCount > kMostSlots) throw Unsuitable{"it has too many variables"};
  findEdges(routine, nodes);
  markReachable(nodes);
  findLoops(nodes);
  weigh(nodes);
  for (Node& node : nodes) node.liveIn = node.liveOut = SlotSet(slotCount);
  for (unsigned pass = 0; propagateLiveness(nodes, slotCount); ++pass) {
    if (pass == kMostLivenessPasses) throw Unsuitable{"its loops are too tangled"};
  }
}

float StepGraph::shareOfWideArithmetic() const {
  float wide = 0;
  float all = 1;
  for (const Node& node : nodes) {
    all += node.weight;
    if (node.kind() != StepKind::Arithmetic && node.kind() != StepKind::DivideByConstant) continue;
    const TypeKind kind = op::ArithmeticDetail::of(*node.step).kind;
    if (isTaggedNumber(kind) && kind != TypeKind::Int && kind != TypeKind::UInt) wide += node.weight;
  }
  return wide / all;
}

}  // namespace cvm::native
