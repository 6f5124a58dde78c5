// The inside of a Machine, shared by the loader and the interpreter.
#pragma once

#include <map>

#include "vm/instance.h"
#include "vm/machine.h"
#include "vm/register_stack.h"

namespace cvm {

struct Superinstruction;

struct BuiltinSite {
  NativeSite native;
  std::vector<const Type*> typeArguments;
};

struct MachineState {
  MachineState(Machine& owner, const BuiltinCatalog& catalog, Host& embedder)
      : machine(owner), builtins(catalog), host(embedder) {}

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
  uint32_t maxDepth = Machine::kDefaultMaxDepth;
  uint32_t nestedRuns = 0;
  bool hasDestroyEvents = false;
  bool countsInstructions = false;
  uint64_t instructionsExecuted = 0;
  StatementCounts* statementCounts = nullptr;
  Profiler* profiler = nullptr;

  std::deque<Instance> instances;
  std::unordered_map<std::string_view, Instance*> instancesByLocation;
  std::unordered_map<const Type*, CompositeClass> classes;
  std::vector<CompositeClass*> loadedContracts;
  std::map<const Step*, const Routine*> routinesByCode;
  std::vector<const Superinstruction*> superinstructions;  // Sorted, once one is looked for.

  // What steps point at.
  std::vector<std::unique_ptr<Site>> sites;
  std::deque<BuiltinSite> builtinSites;
  std::deque<InlineCache<Routine*>> methodCaches;
  std::deque<InlineCache<uint32_t>> fieldCaches;
};

/// Runs a routine to its end. The arguments are borrowed and in any form, and so is the result, which is
/// owned.
Value invoke(MachineState& vm, Routine& routine, std::span<const Value> arguments, Word closure = kNil);

void initializeGlobal(MachineState& vm, GlobalSlot& global);
void destroyResource(MachineState& vm, Word resource);

/// Adds the frames from the running one down to `bottom` to an abort's stack.
void traceStack(const MachineState& vm, const Word* bottom, Abort& abort);

}  // namespace cvm
