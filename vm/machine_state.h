// The inside of a Machine, shared by the loader and the interpreter.
#pragma once

#include <map>

#include "vm/instance.h"
#include "vm/machine.h"
#include "vm/register_stack.h"

namespace cvm {

namespace native {
class Tier;
}

struct BuiltinSite {
  NativeSite native;
  std::vector<const Type*> typeArguments;
};

struct MachineState {
  MachineState(Machine& owner, const BuiltinCatalog& catalog, Host& embedder);
  ~MachineState();
  MachineState(const MachineState&) = delete;
  MachineState& operator=(const MachineState&) = delete;

  CompositeClass& classOf(const Type* composite) { return classes[composite]; }

  Runtime runtime;
  RegisterStack stack;
  // The running step and its frame. They are up to date only while something that may abort is running.
  Step* pc = nullptr;
  Word* fp = nullptr;
  Word accumulator = 0;       // While the interpreter is between handlers.
  Object* garbage = nullptr;  // What the step that has just run left to be disposed of.
  Word newestBigInt = 0;      // Made by the last arithmetic step, and seen by no other yet.

  Machine& machine;
  const BuiltinCatalog& builtins;
  Host& host;
  uint64_t& uuidCount;
  std::unique_ptr<native::Tier> tier;  // Null in a machine that only interprets.
  uint32_t maxDepth = Machine::kDefaultMaxDepth;
  uint32_t nestedRuns = 0;
  bool countsInstructions = false;
  uint64_t instructionsExecuted = 0;
  StatementCounts* statementCounts = nullptr;
  Profiler* profiler = nullptr;
  DebugHook* debugger = nullptr;

  std::deque<Instance> instances;
  std::unordered_map<std::string_view, Instance*> instancesByLocation;
  std::unordered_map<const Type*, CompositeClass> classes;
  std::vector<CompositeClass*> loadedContracts;
  std::map<const Step*, Routine*> routinesByCode;

  // What steps point at.
  std::vector<std::unique_ptr<Site>> sites;
  std::deque<BuiltinSite> builtinSites;
  template <class... Found>
  using Caches = std::tuple<std::deque<InlineCache<Found>>...>;
  Caches<Routine*, uint32_t, bool, InstanceTest> caches;  // Of methods, fields, casts and `isInstance`.
};

/// Runs a routine to its end. The arguments are borrowed and in any form, and so is the result, which is
/// owned.
Value invoke(MachineState& vm, Routine& routine, std::span<const Value> arguments, Word closure = kNil);

void initializeGlobal(MachineState& vm, GlobalSlot& global);
void destroyResource(MachineState& vm, Word resource);
/// Whether destroying a composite of this type emits nothing, unless it has attachments.
bool isDestroyedSilently(MachineState& vm, const Type* composite);

/// Aborts unless the values, in any form, suit the parameters of `routine`.
void checkArguments(Runtime& runtime, const Routine& routine, std::span<const Value> arguments);

/// The routine whose code holds `step`, or null for a step that belongs to the machine.
Routine* routineOf(const MachineState& vm, const Step* step);
/// The routine whose first step, or whose stub, this is.
Routine& routineStartingAt(const MachineState& vm, const Step* step);
/// Adds the frames from the running one down to `bottom` to an abort's stack.
void traceStack(const MachineState& vm, const Word* bottom, Abort& abort);

}  // namespace cvm
