// One virtual machine: a runtime, the modules linked into it, and a call stack.
//
// Arguments and results are in any form, and arguments are checked against the parameters' types. Every
// call may throw Abort, and may be made from inside a built-in. An abort leaves the machine usable, but
// what the abandoned frames held stays on the heap until the machine is destroyed.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "runtime/runtime.h"
#include "vm/bytecode/builtin.h"
#include "vm/host.h"

namespace cvm {

class DebugHook;
class Profiler;
struct Abort;
struct Instance;
struct MachineState;
struct Module;
struct StatementCounts;

using VerifiedModules = std::unordered_set<const Module*>;

/// When functions become machine code. Nothing that a program can see depends on it.
enum class Compiling : uint8_t {
  Never,
  WhenHot,
  Always,
  MidwayOnly,  // Always, but entered only at loops and after calls. It tests those ways in.
};

/// A function that was found hot.
struct CompiledFunction {
  std::string name;
  size_t bytes;                // Of machine code.
  unsigned rounds;             // Of compiling it.
  std::string whyInterpreted;  // Empty unless it has no machine code.
};

class Machine {
 public:
  static constexpr uint32_t kDefaultMaxDepth = 2000;

  Machine(const BuiltinCatalog& builtins, Host& host);
  ~Machine();
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  Runtime& runtime();
  Host& host();
  void setMaxDepth(uint32_t depth);
  /// Only before anything is linked. A function that is being measured or debugged is never compiled.
  void setCompiling(Compiling mode);
  std::vector<CompiledFunction> compiledFunctions() const;
  /// Counts the bytecode instructions of the functions that are first called from now on, which slows them.
  void countInstructions(bool counts);
  uint64_t instructionsExecuted() const;
  /// Where `CountStatement` counts, in the functions that are first called from now on; null for nowhere.
  void countStatementsIn(StatementCounts* counts);
  /// Where the functions that are first called from now on record their cost; null for nowhere.
  void profileWith(Profiler* profiler);
  /// Who is told of each `Pause` in the functions that are first called from now on; null for nobody.
  void debugWith(DebugHook* debugger);

  /// Verifies a module and declares its types; no code runs. The modules that it imports must have been
  /// linked. It replaces any earlier module of the same location for those linked later. Throws LoadError.
  /// `verified` is for a caller that always links a module after the same imports, and keeps it alive: one
  /// that is in that set is not verified again, and one that passes is added.
  Instance& link(std::shared_ptr<const Module> module, VerifiedModules* verified = nullptr);

  /// Runs the initialisers of the instance's globals that have not run, in order.
  void initializeGlobals(Instance& instance);
  /// Forgets the instance's globals, so that it can be run again as if it were new.
  void resetGlobals(Instance& instance);

  /// The type of a top-level function, or null if the instance has none of that name.
  const Type* functionType(const Instance& instance, std::string_view name) const;
  Value call(Instance& instance, std::string_view name, std::span<const Value> arguments = {});
  /// Calls a function value.
  Value call(const Value& function, std::span<const Value> arguments = {});
  /// Calls a method of a composite, or of the composite that a reference points at.
  Value callMethod(const Value& receiver, std::string_view name, std::span<const Value> arguments = {});

  /// The parameter types of a composite's initialiser.
  std::span<const Type* const> initializerParameters(const Type* composite) const;
  /// Runs the initialiser on a new composite from `makeComposite`.
  void initialize(const Value& composite, std::span<const Value> arguments);

  /// Makes `reference` the way to a contract's value. Set it before the contract's initialiser runs.
  void setContract(const Type* contract, Value reference);
  void forgetContracts();

  /// What `destroy` does: emits the destruction events in a resource and kills the references into it.
  void destroy(const Value& resource);

  /// The threaded code of each function of an instance, as text. It translates those not yet called.
  std::string listSteps(Instance& instance);
  /// The same for the machine code that each would get. The machine must be one that compiles.
  std::string listMachineCode(Instance& instance);
  /// For tools that study the interpreter.
  const MachineState& state() const { return *state_; }

 private:
  std::unique_ptr<MachineState> state_;
};

}  // namespace cvm
