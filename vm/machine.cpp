// Calls from the host into linked code, and the life of globals and contracts.
#include "vm/machine.h"

#include "runtime/abort.h"
#include "runtime/boxing.h"
#include "runtime/ownership.h"
#include "vm/debug_hook.h"
#include "vm/loader/linker.h"
#include "vm/loader/translator.h"
#include "vm/machine_state.h"
#include "vm/native/tier.h"
#include "vm/step_listing.h"

namespace cvm {
namespace {

/// Copies of the arguments, after the receiver if there is one.
std::vector<Value> passed(Runtime& runtime, std::span<const Value> arguments,
                          const Value* receiver = nullptr) {
  std::vector<Value> values;
  values.reserve(arguments.size() + 1);
  if (receiver != nullptr) values.push_back(*receiver);
  for (const Value& argument : arguments) values.push_back(transfer(runtime, argument.word()));
  return values;
}

/// What `list` gives for each function of an instance, under its name.
template <class List>
std::string listRoutines(MachineState& vm, Instance& instance, List list) {
  std::string listing;
  for (Routine& routine : instance.ownRoutines) {
    if (routine.entry == &routine.stub) translate(vm, routine);
    listing.append(listing.empty() ? "function " : "\nfunction ").append(routine.function->name) += '\n';
    listing += list(routine);
  }
  return listing;
}

}  // namespace

MachineState::MachineState(Machine& owner, const BuiltinCatalog& catalog, Host& embedder)
    : machine(owner), builtins(catalog), host(embedder), uuidCount(embedder.uuidCount()) {}
MachineState::~MachineState() = default;

Machine::Machine(const BuiltinCatalog& builtins, Host& host)
    : state_(std::make_unique<MachineState>(*this, builtins, host)) {
  runtime().labelsOf = [](const Closure& closure) -> std::span<const std::string> {
    return static_cast<const Routine*>(closure.routine)->function->labels;
  };
}
Machine::~Machine() = default;

Runtime& Machine::runtime() { return state_->runtime; }
Host& Machine::host() { return state_->host; }
void Machine::setMaxDepth(uint32_t depth) { state_->maxDepth = depth; }
void Machine::countInstructions(bool counts) { state_->countsInstructions = counts; }
void Machine::countStatementsIn(StatementCounts* counts) { state_->statementCounts = counts; }
void Machine::profileWith(Profiler* profiler) { state_->profiler = profiler; }
void Machine::debugWith(DebugHook* debugger) { state_->debugger = debugger; }
uint64_t Machine::instructionsExecuted() const { return state_->instructionsExecuted; }

void Machine::setCompiling(Compiling mode) {
  state_->tier = mode != Compiling::Never ? std::make_unique<native::Tier>(*state_, mode) : nullptr;
}

std::vector<CompiledFunction> Machine::compiledFunctions() const {
  return state_->tier != nullptr ? state_->tier->compiledFunctions() : std::vector<CompiledFunction>();
}

Instance& Machine::link(std::shared_ptr<const Module> module, VerifiedModules* verified) {
  Instance& instance = linkModule(*state_, std::move(module), verified);
  if (state_->tier != nullptr) state_->tier->noteLinked(instance);
  return instance;
}

void Machine::initializeGlobals(Instance& instance) {
  for (GlobalSlot& global : instance.ownGlobals) {
    if (global.state == GlobalSlot::State::Unset && global.initializer != nullptr)
      initializeGlobal(*state_, global);
  }
}

void Machine::resetGlobals(Instance& instance) {
  for (GlobalSlot& global : instance.ownGlobals) {
    if (global.type->form != Form::Raw) release(global.value);
    global.value = 0;
    global.state = GlobalSlot::State::Unset;
  }
}

const Type* Machine::functionType(const Instance& instance, std::string_view name) const {
  const auto found = instance.routinesByName.find(name);
  return found == instance.routinesByName.end() ? nullptr : found->second->type;
}

Value Machine::call(Instance& instance, std::string_view name, std::span<const Value> arguments) {
  const auto found = instance.routinesByName.find(name);
  if (found == instance.routinesByName.end())
    raise(AbortCode::MissingEntryPoint, "there is no function `" + std::string(name) + "`");
  return invoke(*state_, *found->second, passed(runtime(), arguments));
}

Value Machine::call(const Value& function, std::span<const Value> arguments) {
  if (!isObjectOf(function.word(), ObjectKind::Closure))
    raise(AbortCode::InvalidBytecode, "a value that is not a function was called");
  auto& routine = *static_cast<Routine*>(function.as<Closure>().routine);
  return invoke(*state_, routine, passed(runtime(), arguments), function.word());
}

Value Machine::callMethod(const Value& receiver, std::string_view name, std::span<const Value> arguments) {
  const bool isReference = isObjectOf(receiver.word(), ObjectKind::Reference);
  const Value self = isReference ? Value::share(dereference(runtime(), receiver.as<Reference>())) : receiver;
  Routine* method = isObjectOf(self.word(), ObjectKind::Composite)
                        ? state_->classOf(self.as<Object>().type).findMethod(name)
                        : nullptr;
  if (method == nullptr)
    raise(AbortCode::InvalidBytecode, "the value has no method `" + std::string(name) + "`");
  return invoke(*state_, *method, passed(runtime(), arguments, &self));
}

std::span<const Type* const> Machine::initializerParameters(const Type* composite) const {
  const Routine* initializer = state_->classOf(composite).findMethod(kInitializerName);
  return initializer != nullptr ? initializer->type->types.subspan(1) : std::span<const Type* const>();
}

void Machine::initialize(const Value& composite, std::span<const Value> arguments) {
  Routine* initializer = state_->classOf(composite.as<Object>().type).findMethod(kInitializerName);
  if (initializer != nullptr) invoke(*state_, *initializer, passed(runtime(), arguments, &composite));
}

void Machine::setContract(const Type* contract, Value reference) {
  CompositeClass& known = state_->classOf(contract);
  if (known.contract == kAbsent) state_->loadedContracts.push_back(&known);
  release(std::exchange(known.contract, reference.take()));
}

void Machine::forgetContracts() {
  for (CompositeClass* known : state_->loadedContracts) release(std::exchange(known->contract, kAbsent));
  state_->loadedContracts.clear();
}

void Machine::destroy(const Value& resource) { destroyResource(*state_, resource.word()); }

void initializeGlobal(MachineState& vm, GlobalSlot& global) {
  // An initialiser may do anything, and looking at a run must not change it.
  const bool isInspected = vm.debugger != nullptr && vm.debugger->isInspecting();
  if (global.initializer == nullptr || global.state == GlobalSlot::State::Initializing || isInspected) {
    raise(AbortCode::UseBeforeInitialization, "`" + std::string(global.name) + "`");
  }
  global.state = GlobalSlot::State::Initializing;
  try {
    const Value value = invoke(vm, *global.initializer, {});
    const Word word = unbox(vm.runtime, value.word(), global.type);
    const Word old = std::exchange(global.value, word);
    if (global.type->form != Form::Raw) {
      retain(word);
      release(old);
    }
    global.state = GlobalSlot::State::Set;
  } catch (...) {
    global.state = GlobalSlot::State::Unset;
    throw;
  }
}

std::string Machine::listSteps(Instance& instance) { return listRoutines(*state_, instance, cvm::listSteps); }

std::string Machine::listMachineCode(Instance& instance) {
  return listRoutines(*state_, instance, [this](Routine& routine) { return state_->tier->list(routine); });
}

}  // namespace cvm
