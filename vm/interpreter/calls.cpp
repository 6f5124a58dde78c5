// The general code for calls: cache misses and built-ins.
#include "vm/interpreter/calls.h"

#include "runtime/abort.h"
#include "runtime/conformance.h"
#include "runtime/dynamic_type.h"

#include "runtime/print.h"
#include "runtime/text/string.h"
#include "vm/interpreter/casts.h"

namespace cvm {
namespace {

Flow enterOrAbort(Cursor& x, Routine& callee) {
  const Flow flow = op::enter(x, callee.entry);
  if (flow == Flow::General) raiseTooDeep(x.vm);
  return flow;
}

/// Scalars implement `StructStringer`, whose one method gives what a string template shows of them.
Flow callMethodOfScalar(Cursor& x) {
  const Word receiver = x.input(0);
  const Type* type = typeOf(x.runtime(), receiver);
  if (x.site().name != "toString" || !isPrimitive(type->kind)) {
    raise(AbortCode::InvalidBytecode,
          "`" + displayName(type) + "` has no method `" + std::string(x.site().name) + "`");
  }
  std::string text;
  appendTemplateText(x.runtime(), text, receiver);
  return giveChecked(x, makeString(x.runtime(), text));
}

}  // namespace

void raiseTooDeep(const MachineState& vm) {
  raise(AbortCode::CallStackLimitExceeded, "the limit is a depth of " + std::to_string(vm.maxDepth));
}

Flow giveChecked(Cursor& x, const Value& result) {
  if (!conformsTo(x.runtime(), result.word(), x.site().result)) {
    raise(AbortCode::InvalidBytecode, "a call gave a `" + displayName(typeOf(x.runtime(), result.word())) +
                                          "` for a `" + displayName(x.site().result) + "`");
  }
  return x.giveAny(result);
}

Flow op::CallMethod::general(Cursor& x) {
  const Word receiver = x.input(0);
  Routine* method = isObjectOf(receiver, ObjectKind::Composite)
                        ? x.vm.classOf(toObject(receiver)->type).findMethod(x.site().name)
                        : nullptr;
  if (method == nullptr) return callMethodOfScalar(x);
  if (!needsNoAdapting(x.site(), method->type, 1)) return callAdapted(x, *method, kNil);
  x.cache<Routine*>().add(toObject(receiver)->type, method);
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

Flow op::CallBuiltin::general(Cursor& x) {
  const auto& site = *static_cast<const NativeSite*>(x.pc->pointer);
  NativeCall call(x.vm.machine, x.runtime(), site, x.fp);
  Value result = site.builtin->code.function(call);
  const Word word = result.word();
  // Nearly every result has exactly the type that was declared, or that type less its `?`.
  if (carriedType(word) != withoutOptionals(site.result)) {
    giveChecked(x, result);
  } else if (site.result->form != Form::Boxed) {
    x.give(unbox(x.runtime(), word, site.result));
  } else {
    x.give(x.site().ownsResult ? result.take() : word);
  }
  return x.sweep();
}

Flow op::NewClosure::general(Cursor& x) {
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
