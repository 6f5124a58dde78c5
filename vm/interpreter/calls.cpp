// The general code for calls: cache misses, signatures that need adapting, and built-ins.
#include "vm/interpreter/calls.h"

#include "runtime/abort.h"
#include "runtime/conformance.h"
#include "runtime/dynamic_type.h"
#include "runtime/entitlements.h"
#include "runtime/print.h"
#include "runtime/text/string.h"
#include "vm/interpreter/values.h"

namespace cvm {
namespace {

bool passesUnchanged(const Type* from, const Type* to) {
  return from == to || (isSubtype(from, to) && haveSameForm(from, to) && isCounted(from) == isCounted(to) &&
                        !losesEntitlements(from, to));
}

/// Whether a call can enter `callee` with its arguments as they are. The first `skipped` are known to be
/// right.
bool needsNoAdapting(const Site& site, const Type* callee, size_t skipped) {
  if (site.inputs.size() != callee->types.size()) return false;
  for (size_t index = skipped; index < site.inputs.size(); ++index) {
    if (!passesUnchanged(site.inputs[index].type, callee->types[index])) return false;
  }
  return passesUnchanged(callee->element, site.result);
}

/// A quick test that a word in any form is an instance of `type`, and already in its form.
bool isPlainlyOf(Word any, const Type* type) {
  if (isSmall(any)) return withoutOptionals(type)->is(TypeKind::Int);
  return isObject(any) && toObject(any)->type == type && type->form == Form::Boxed &&
         toObject(any)->kind != ObjectKind::Reference;
}

Flow giveChecked(Cursor& x, const Value& result) {
  if (!conformsTo(x.runtime(), result.word(), x.site().result)) {
    raise(AbortCode::InvalidBytecode, "a call gave a `" + displayName(typeOf(x.runtime(), result.word())) +
                                          "` for a `" + displayName(x.site().result) + "`");
  }
  return x.giveAny(result);
}

/// Calls a function whose parameters are wider, or whose result is narrower, than the caller knows.
Flow callAdapted(Cursor& x, Routine& callee, Word closure) {
  std::vector<Value> arguments;
  for (const auto& [type, slot] : x.site().inputs) {
    const Value passed = Value::adopt(isCounted(type) ? x.fp[slot] : kVoid);
    const auto parameters = callee.type->types;
    arguments.push_back(widen(x.runtime(), x.fp[slot], type,
                              arguments.size() < parameters.size() ? parameters[arguments.size()] : type));
  }
  const Value result = invoke(x.vm, callee, arguments, closure);
  const bool isRestricted = losesEntitlements(callee.type->element, x.site().result);
  return giveChecked(
      x, isRestricted ? restrictEntitlements(x.runtime(), result.word(), x.site().result) : result);
}

Flow enterOrAbort(Cursor& x, Routine& callee) {
  const Flow flow = op::enter(x, callee.entry);
  if (flow == Flow::General) raiseTooDeep(x.vm);
  return flow;
}

/// Scalars implement `StructStringer`, whose one method gives what a string template shows of them.
Flow callMethodOfScalar(Cursor& x) {
  const Value receiver = Value::adopt(x.input(0));
  const Type* type = typeOf(x.runtime(), receiver.word());
  if (x.site().name != "toString" || !isPrimitive(type->kind)) {
    raise(AbortCode::InvalidBytecode,
          "`" + displayName(type) + "` has no method `" + std::string(x.site().name) + "`");
  }
  std::string text;
  appendTemplateText(x.runtime(), text, receiver.word());
  return giveChecked(x, makeString(x.runtime(), text));
}

}  // namespace

void raiseTooDeep(const MachineState& vm) {
  raise(AbortCode::CallStackLimitExceeded, "the limit is a depth of " + std::to_string(vm.maxDepth));
}

Flow op::CallMethod::general(Cursor& x) {
  const Word receiver = x.input(0);
  Routine* method = isObjectOf(receiver, ObjectKind::Composite)
                        ? x.vm.classOf(toObject(receiver)->type).findMethod(x.site().name)
                        : nullptr;
  if (method == nullptr) return callMethodOfScalar(x);
  if (!needsNoAdapting(x.site(), method->type, 1)) return callAdapted(x, *method, kNil);
  static_cast<InlineCache<Routine*>*>(x.pc->pointer)->add(toObject(receiver)->type, method);
  return enterOrAbort(x, *method);
}

Flow op::CallValue::general(Cursor& x) {
  const auto* closure = toObject<Closure>(x.accumulator);
  auto& callee = *static_cast<Routine*>(closure->routine);
  if (!needsNoAdapting(x.site(), callee.type, 0)) return callAdapted(x, callee, x.accumulator);
  // A closure that has lost entitlements has a type of its own, which other routines may have too.
  if (closure->type == callee.type) x.pc->type = closure->type;
  return enterOrAbort(x, callee);
}

Flow op::callBuiltin(Cursor& x) {
  const auto& site = *static_cast<const NativeSite*>(x.pc->pointer);
  NativeCall call(x.vm.machine, x.runtime(), site, x.fp);
  const Value result = site.builtin->function(call);
  if (isPlainlyOf(result.word(), site.result)) {
    x.giveBorrowed(result.word());
  } else {
    giveChecked(x, result);
  }
  return x.sweep();
}

Flow op::newClosure(Cursor& x) {
  auto* routine = static_cast<Routine*>(x.pc->pointer);
  const auto& inputs = x.site().inputs;
  auto* closure =
      x.runtime().heap.make<Closure>(ObjectKind::Closure, routine->type, inputs.size() * sizeof(Word));
  closure->routine = routine;
  closure->captureCount = x.pc->c;
  closure->rawCount = static_cast<uint32_t>(inputs.size()) - x.pc->c;
  Word* capture = trailing<Word>(closure);
  for (const auto& input : inputs) *capture++ = x.fp[input.slot];
  for (const Word word : closure->captures()) retain(word);
  return x.give(toWord(closure));
}

}  // namespace cvm
