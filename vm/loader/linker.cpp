// Nothing is translated here: each routine starts as a stub, and each constant is made when first needed.
#include "vm/loader/linker.h"

#include "runtime/boxing.h"
#include "runtime/composite.h"
#include "runtime/number/integer.h"
#include "runtime/text/string.h"
#include "vm/interpreter/interpreter.h"

namespace cvm {
namespace {

class Linker {
 public:
  Linker(MachineState& vm, Instance& instance) : vm_(vm), instance_(instance), module_(*instance.module) {}

  void run(VerifiedModules* verified) {
    instance_.resolved = resolveTypes(module_, vm_.runtime.types);
    if (verified == nullptr || !verified->contains(&module_))
      verify(module_, instance_.resolved, vm_.runtime.types);
    if (verified != nullptr) verified->insert(&module_);
    instance_.constants.assign(module_.constants.size(), kAbsent);
    for (const Function& function : module_.functions) instance_.routines.push_back(link(function));
    for (const Global& global : module_.globals) instance_.globals.push_back(link(global));
    for (const BuiltinUse& use : module_.builtins) instance_.builtins.push_back(link(use));
    for (const TypeDefinition& definition : module_.definitions) define(definition);
    vm_.instancesByLocation.insert_or_assign(module_.location, &instance_);
  }

 private:
  const Type* typeAt(TypeIndex index) const { return instance_.resolved.types[index]; }

  /// What another module exports under this name, which must have the type that this one expects.
  template <class Export, class Declaration>
  Export* import(std::unordered_map<std::string_view, Export*> Instance::*exports,
                 const Declaration& wanted) const {
    const auto exporter = vm_.instancesByLocation.find(wanted.location);
    if (exporter == vm_.instancesByLocation.end())
      throw LoadError("the imported program " + wanted.location + " is not loaded");
    const auto found = (exporter->second->*exports).find(wanted.name);
    if (found == (exporter->second->*exports).end() || found->second->type != typeAt(wanted.type)) {
      throw LoadError(wanted.location + " has no `" + wanted.name + "` of type `" +
                      displayName(typeAt(wanted.type)) + "`");
    }
    return found->second;
  }

  Routine* link(const Function& function) {
    if (!function.location.empty()) {
      Routine* imported = import(&Instance::routinesByName, function);
      if (imported->function->isMethod == function.isMethod) return imported;
      throw LoadError(function.location + " has another kind of function as `" + function.name + "`");
    }
    Routine& routine = instance_.ownRoutines.emplace_back();
    routine.instance = &instance_;
    routine.function = &function;
    routine.type = typeAt(function.type);
    routine.stub = translationStub(routine);
    routine.entry = &routine.stub;
    if (!function.isClosure) instance_.routinesByName.insert_or_assign(function.name, &routine);
    return &routine;
  }

  GlobalSlot* link(const Global& global) {
    if (!global.location.empty()) return import(&Instance::globalsByName, global);
    GlobalSlot& slot = instance_.ownGlobals.emplace_back();
    slot.type = typeAt(global.type);
    slot.name = global.name;
    if (global.initializer != kNoIndex) slot.initializer = instance_.routines[global.initializer];
    instance_.globalsByName.insert_or_assign(global.name, &slot);
    return &slot;
  }

  const Builtin* link(const BuiltinUse& use) const {
    const Builtin* builtin = vm_.builtins.find(use.owner, use.name);
    if (builtin == nullptr || builtin->code.function == nullptr) {
      throw LoadError("there is no built-in `" + (use.owner.empty() ? use.name : use.owner + "." + use.name) +
                      "`");
    }
    return builtin;
  }

  void define(const TypeDefinition& definition) {
    if (definition.methods.empty()) return;
    CompositeClass& composite = vm_.classOf(typeAt(definition.type));
    composite.methods = {definition.methods, [this](const TypeDefinition::Method& method) {
                           return NameIndex<Routine>::Entry{method.name, instance_.routines[method.function]};
                         }};
    composite.destroyEvents = composite.findMethod(kDestroyEventsName);
    if (composite.destroyEvents != nullptr) vm_.runtime.inspectsDestroyed = true;
  }

  MachineState& vm_;
  Instance& instance_;
  const Module& module_;
};

Value makeConstant(Runtime& runtime, const Instance& instance, const Constant& constant) {
  const Type* type = instance.resolved.types[constant.type];
  if (type->form == Form::Tagged)
    return Value::share(integerFromMagnitude(runtime, constant.bits != 0, constant.bytes));
  switch (type->kind) {
    case TypeKind::Void: return {};
    case TypeKind::Optional: return Value::nil();
    case TypeKind::Type: return Value::type(instance.resolved.types[constant.bits]);
    case TypeKind::String: return makeNormalizedString(runtime, constant.bytes);
    case TypeKind::Composite: return makeEnumCase(runtime, type, static_cast<uint32_t>(constant.bits));
    case TypeKind::Character: return makeCharacter(runtime, constant.bytes);
    default:
      return makeRecord(runtime, ObjectKind::Path, type, {makeNormalizedString(runtime, constant.bytes)});
  }
}

}  // namespace

Instance& linkModule(MachineState& vm, std::shared_ptr<const Module> module, VerifiedModules* verified) {
  // Once a module has replaced another, the name of a type may mean something else than in other machines.
  const bool areNamesUnique = vm.instances.size() == vm.instancesByLocation.size();
  // An instance that fails to link stays, since the types that it declared point at its layouts.
  Instance& instance = vm.instances.emplace_back();
  instance.module = std::move(module);
  Linker(vm, instance).run(areNamesUnique ? verified : nullptr);
  return instance;
}

Word constantOf(MachineState& vm, Instance& instance, uint32_t index) {
  const Constant& constant = instance.module->constants[index];
  if (instance.resolved.types[constant.type]->form == Form::Raw) return constant.bits;
  Word& word = instance.constants[index];
  if (word == kAbsent) word = makeConstant(vm.runtime, instance, constant).take();
  return word;
}

}  // namespace cvm
