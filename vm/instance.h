// A module as one machine holds it.
#pragma once

#include <deque>
#include <memory>
#include <unordered_map>

#include "vm/bytecode/verifier.h"
#include "vm/step.h"

namespace cvm {

struct Instance;

/// A `Pause` of a translated function.
struct PausePoint {
  const Routine* routine;
  uint32_t position;  // Of Module::positions.
  PauseKind kind;
  bool opensFunction;  // Every call passes it first, and only once.
  bool opensLine;      // No earlier statement of the function starts on its line.
  /// Before a `Return`, for a debugger that `watchesReturns`: the register with the result.
  Register returned = kNoIndex;
  uint64_t note = 0;  // The debugger's own.
};

/// What relates the steps and the frame of a routine to its bytecode, which only a debugger needs.
struct DebugMap {
  std::vector<uint32_t> slots;       // By register.
  std::vector<uint32_t> firstSteps;  // By instruction.
  std::deque<PausePoint> pausePoints;
};

/// A function. It is translated when it is first called.
struct Routine {
  Instance* instance = nullptr;
  const Function* function = nullptr;
  const Type* type = nullptr;
  Step* entry = nullptr;              // `stub` until then.
  const void* nativeEntry = nullptr;  // What machine code calls, once the machine has any.
  Step stub{};
  std::vector<Step> steps;
  std::vector<Perform> performs;      // Of each step.
  std::vector<Operation> operations;  // Of each step, as it was before fusion.
  std::vector<uint32_t> positions;    // Of each step, in Module::positions.

  std::vector<uint32_t> captureSlots;  // Where its closures keep each capture, once that is needed.
  std::unique_ptr<DebugMap> debugMap;  // Only in a machine that has a debugger.

  /// Whether a call hands over the count of this argument.
  bool takesCount(size_t parameter) const {
    const Type* declared = type->types[parameter];
    return isCounted(declared) && !isLent(declared) && !(parameter == 0 && function->isMethod);
  }
};

struct GlobalSlot {
  enum class State : uint8_t { Set, Unset, Initializing };

  Word value = 0;
  State state = State::Unset;
  const Type* type = nullptr;
  Routine* initializer = nullptr;
  std::string_view name;
};

struct Instance {
  std::shared_ptr<const Module> module;
  ResolvedTypes resolved;
  std::deque<Routine> ownRoutines;
  std::deque<GlobalSlot> ownGlobals;
  // By their index in the module, imports included.
  std::vector<Routine*> routines;
  std::vector<GlobalSlot*> globals;
  std::vector<const Builtin*> builtins;
  std::vector<Word> constants;  // `kAbsent` until a translated function needs one.

  std::unordered_map<std::string_view, Routine*> routinesByName;
  std::unordered_map<std::string_view, GlobalSlot*> globalsByName;
};

/// What a machine knows about a composite type besides its layout.
struct CompositeClass {
  NameIndex<Routine> methods;
  Routine* destroyEvents = nullptr;
  std::vector<Word> cases;  // Of an enum, made when it is first used.
  Word contract = kAbsent;  // A reference to a contract's value.

  Routine* findMethod(std::string_view name) const { return methods.find(name); }
};

}  // namespace cvm
