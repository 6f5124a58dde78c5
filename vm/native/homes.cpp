// Each step has two *moments*, one for its inputs and one for its result. A result may thus take over the
// register of an input that ends there.
#include "vm/native/homes.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace cvm::native {

/// A stretch of moments, with both of its ends.
struct Stretch {
  uint32_t first;
  uint32_t last;
};

namespace {

/// Disjoint sets of numbers.
class Partition {
 public:
  uint32_t add() { return parents_.emplace_back(static_cast<uint32_t>(parents_.size())); }
  uint32_t find(uint32_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }
  void join(uint32_t left, uint32_t right) { parents_[find(left)] = find(right); }
  size_t size() const { return parents_.size(); }

 private:
  std::vector<uint32_t> parents_;
};

/// The moments at which one register is taken.
class Timetable {
 public:
  explicit Timetable(size_t moments) : isTaken_(moments) {}

  bool isFree(std::span<const Stretch> life) const {
    return std::ranges::all_of(life, [this](const Stretch& part) {
      return std::memchr(&isTaken_[part.first], 1, part.last - part.first + 1) == nullptr;
    });
  }
  void take(Stretch part) { std::fill(&isTaken_[part.first], &isTaken_[part.last] + 1, 1); }

 private:
  std::vector<uint8_t> isTaken_;
};

bool fitsInstruction(Word constant) {
  return static_cast<int64_t>(constant) == static_cast<int32_t>(constant);
}

}  // namespace

/// Costs and gains are in accesses to memory, by the weights of the steps.
struct Homes::Usage {
  std::vector<Stretch> life;
  uint32_t moments = 0;
  float reads = 0;
  float writes = 0;
  float saves = 0;
  std::vector<float> loads;  // By register.
  uint32_t writerCount = 0;
  std::vector<Web> partners;  // Sharing a register with one of these spares a move.

  void liveAt(uint32_t moment) {
    if (!life.empty() && life.back().last == moment) return;
    if (life.empty() || life.back().last + 1 != moment) life.push_back({moment, moment});
    life.back().last = moment;
    ++moments;
  }
  float gain() const { return reads + writes - std::min(writes, saves); }
};

Homes::Homes(const StepGraph& graph, std::span<const Pressure> pressures, unsigned registerCount)
    : graph_(graph), liveAtLabels_(graph.nodes.size()), results_(graph.nodes.size(), kNoIndex) {
  findWebs();
  assign(measure(pressures, registerCount), pressures, registerCount);
}

void Homes::enter(size_t step, Webs& webs) const {
  for (const auto& [slot, web] : liveAtLabels_[step]) webs[slot] = web;
}

void Homes::findWebs() {
  const std::vector<Node>& nodes = graph_.nodes;
  Partition partition;
  for (size_t step = 0; step < nodes.size(); ++step) {
    if (nodes[step].isTarget || step == 0)
      nodes[step].liveIn.forEach(
          [&](uint32_t slot) { liveAtLabels_[step].emplace_back(slot, partition.add()); });
  }
  Webs webs(graph_.slotCount);
  const auto flowTo = [&](size_t step) {
    for (const auto& [slot, web] : liveAtLabels_[step]) partition.join(web, webs[slot]);
  };
  for (size_t step = 0; step < nodes.size(); ++step) {
    const Node& node = nodes[step];
    if (!node.isReachable) continue;
    enter(step, webs);
    // `Unique` leaves its slot as it is in the common case.
    if (node.result < graph_.slotCount)
      results_[step] = webs[node.result] =
          node.kind() == StepKind::Unique ? webs[node.result] : partition.add();
    for (const uint32_t target : node.targets) flowTo(target);
    if (node.fallsThrough) flowTo(step + 1);
  }
  for (auto& live : liveAtLabels_) {
    for (auto& [slot, web] : live) web = partition.find(web);
  }
  for (Web& web : results_) web = web != kNoIndex ? partition.find(web) : web;
  homes_.resize(partition.size());
}

std::vector<Homes::Usage> Homes::measure(std::span<const Pressure> pressures, unsigned registerCount) {
  std::vector<Usage> usages(homes_.size());
  const auto addLoads = [&](Usage& usage, RegisterMask registers, float weight) {
    usage.loads.resize(registerCount);
    for (; registers != 0; registers &= registers - 1) usage.loads[std::countr_zero(registers)] += weight;
  };
  const RegisterMask all = (RegisterMask{1} << registerCount) - 1;
  for (const auto& [slot, web] : liveAtLabels_.front()) {
    ++usages[web].writerCount;
    addLoads(usages[web], all, 1);
  }
  Webs webs(graph_.slotCount);
  for (uint32_t step = 0; step < graph_.nodes.size(); ++step) {
    const Node& node = graph_.nodes[step];
    if (!node.isReachable) continue;
    enter(step, webs);
    const RegisterMask clobbered = pressures[step].clobbered;
    node.liveIn.forEach([&](uint32_t slot) {
      Usage& usage = usages[webs[slot]];
      usage.liveAt(2 * step);
      if (clobbered == 0) return;
      usage.saves += node.weight;
      if (node.liveOut.has(slot) && slot != node.result) addLoads(usage, clobbered, node.weight);
    });
    for (const uint32_t slot : node.inputs) {
      if (slot < graph_.slotCount && clobbered == 0) usages[webs[slot]].reads += node.weight;
    }
    if (const Web web = results_[step]; web != kNoIndex) {
      Usage& usage = usages[web];
      if (!node.inputs.empty() && node.inputs.front() < graph_.slotCount) {
        usage.partners.push_back(webs[node.inputs.front()]);
        usages[usage.partners.back()].partners.push_back(web);
      }
      webs[node.result] = web;
      usage.liveAt(2 * step + 1);
      // General code leaves its result in the slot, and a call in a register.
      clobbered == 0 || node.isCall() ? void(usage.writes += node.weight) : addLoads(usage, all, node.weight);
      ++usage.writerCount;
      if (node.kind() == StepKind::Constant) homes_[web].constant = node.step->word;
    }
    node.liveOut.forEach([&](uint32_t slot) { usages[webs[slot]].liveAt(2 * step + 1); });
  }
  for (Web web = 0; web < homes_.size(); ++web) {
    if (usages[web].writerCount != 1) homes_[web].constant.reset();
  }
  return usages;
}

void Homes::assign(std::vector<Usage> usages, std::span<const Pressure> pressures, unsigned registerCount) {
  std::vector<Timetable> timetables(registerCount, Timetable(2 * pressures.size()));
  for (uint32_t step = 0; step < pressures.size(); ++step) {
    for (RegisterMask rest = pressures[step].reserved; rest != 0; rest &= rest - 1)
      timetables[std::countr_zero(rest)].take({2 * step, 2 * step + 1});
  }
  std::vector<Web> order;
  for (Web web = 0; web < homes_.size(); ++web) {
    const bool isImmediate = homes_[web].constant && fitsInstruction(*homes_[web].constant);
    if (usages[web].gain() > 0 && !isImmediate) order.push_back(web);
  }
  const auto urgency = [&](Web web) {
    return usages[web].gain() / std::sqrt(static_cast<float>(usages[web].moments));
  };
  std::ranges::stable_sort(order, [&](Web left, Web right) { return urgency(left) > urgency(right); });

  for (const Web web : order) {
    Usage& usage = usages[web];
    usage.loads.resize(registerCount);
    Home& home = homes_[web];
    float best = 0;
    for (unsigned candidate = 0; candidate < registerCount; ++candidate) {
      constexpr float kForSparingAMove = 1.01F;
      const bool isPartners = std::ranges::any_of(usage.partners, [&](Web other) {
        return other != web && homes_[other].machineRegister == candidate;
      });
      const float net = (usage.gain() - usage.loads[candidate]) * (isPartners ? kForSparingAMove : 1);
      if (net <= best || !timetables[candidate].isFree(usage.life)) continue;
      best = net;
      home.machineRegister = static_cast<uint8_t>(candidate);
    }
    if (!home.isRegister()) continue;
    home.isAlsoInSlot = usage.writes <= usage.saves;
    for (const Stretch& part : usage.life) timetables[home.machineRegister].take(part);
  }
}

}  // namespace cvm::native
