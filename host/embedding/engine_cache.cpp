// A program's weight is the size of its source, to which the memory that it takes is roughly proportional.
#include "host/embedding/engine_cache.h"

#include <algorithm>

#include "host/ledger/ledger.h"

namespace cvm {
namespace {

constexpr size_t kEmptyProgramWeight = 512;
/// Enough that rebuilding the cache costs little beside the compiling that filled it.
constexpr size_t kToleratedWeight = size_t{128} << 10;
/// Runs can make types without end, and a machine frees none.
constexpr size_t kToleratedTypeBytes = size_t{16} << 20;
/// What earlier runs left on the heap may take this much, or one part in `kLeftoverShare` of the limit.
constexpr size_t kToleratedLeftoverBytes = size_t{64} << 20;
constexpr size_t kLeftoverShare = 16;

size_t weightOf(const Program& program) {
  return kEmptyProgramWeight + (program.source != nullptr ? program.source->text().size() : 0);
}

/// The program and those of its imports that are compiled into it.
std::vector<Program*> bundledParts(Program& program) {
  std::vector<Program*> parts = dependenciesOf(program);
  std::erase_if(parts, [](const Program* part) { return part->isDeployed; });
  parts.push_back(&program);
  return parts;
}

}  // namespace

size_t EngineCache::neededWeight() {
  std::erase_if(entries_, [](const auto& entry) { return entry.first.expired(); });
  size_t weight = 0;
  for (const Program* contract : Ledger::of(engine_).programs().known()) weight += weightOf(*contract);
  for (const auto& [compiled, entry] : entries_) {
    for (const Program* part : bundledParts(*entry.program)) weight += weightOf(*part);
  }
  return weight;
}

bool EngineCache::isMostlyGarbage() {
  const std::deque<Program>& programs = engine_.compiler().programs();
  while (weighedCount_ < programs.size()) totalWeight_ += weightOf(programs[weighedCount_++]);
  if (totalWeight_ < nextReview_) return false;
  nextReview_ = totalWeight_ + (totalWeight_ + kToleratedWeight) / 4;
  return totalWeight_ > 2 * neededWeight() + kToleratedWeight;
}

void EngineCache::beginCall() {
  Ledger::of(engine_).imports().startAfresh();
  const Runtime& runtime = engine_.runtime();
  const size_t tolerated =
      std::min(kToleratedLeftoverBytes, engine_.options().limits.memory / kLeftoverShare);
  if (runtime.heap.bytesHeld() > tolerated || runtime.types.bytesHeld() > kToleratedTypeBytes) {
    engine_.replaceMachine();
  }
}

void EngineCache::remember(const Compiled& compiled, Program& program) {
  entries_.insert_or_assign(compiled, Entry{&program, Ledger::of(engine_).codeStamp()});
}

Program& EngineCache::programFor(const Compiled& compiled) {
  const auto found = entries_.find(compiled);
  // Any change to the deployed code may change what its imports mean.
  const bool isKnown =
      found != entries_.end() &&
      (found->second.program->imports.empty() || found->second.codeStamp == Ledger::of(engine_).codeStamp());
  Program& program = isKnown ? *found->second.program : engine_.open(compiled->path, compiled->bytecode);
  if (program.hasErrors) return program;
  if (!isKnown) remember(compiled, program);
  claimLocations(program);
  return program;
}

// A machine finds a type by its identifier, so two programs of one name cannot share one.
void EngineCache::claimLocations(Program& program) {
  bool isContested = false;
  for (const Program* part : bundledParts(program)) {
    const Program* rival = std::exchange(claims_[part->name], part);
    isContested |= rival != nullptr && rival != part && rival->instance != nullptr;
  }
  if (isContested) engine_.replaceMachine();
}

}  // namespace cvm
