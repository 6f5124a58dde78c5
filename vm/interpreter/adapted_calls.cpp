// Calls through a signature that differs in form from the function's own.
//
//   struct interface Stepper { fun step(_ n: Int): AnyStruct }
//   struct Down: Stepper { fun step(_ n: Int): UInt8 { ... } }
//
// A call of `Down.step` through `{Stepper}` expects a boxed word, and the function gives a raw one. Arguments
// are converted on the way in. For the result, a small frame of the machine's own goes between the two, and
// the callee returns to a step that converts it. So such a call, like any other, uses no native stack.
//
//   caller | header, Adapter, lent arguments | header, arguments of the callee
#include "runtime/entitlements.h"
#include "vm/interpreter/calls.h"
#include "vm/interpreter/values.h"

namespace cvm {
namespace {

/// The slots of the frame in between. The arguments that it lends to the callee follow them.
enum Adapter : uint8_t { kResult, kCallee, kFirstLent };

bool passesUnchanged(const Type* from, const Type* to) {
  return from == to || (isSubtype(from, to) && haveSameForm(from, to) && isCounted(from) == isCounted(to) &&
                        !losesEntitlements(from, to));
}

struct ReturnAdapted : Is<StepKind::ReturnAdapted, Fields{}> {
  static Flow general(Cursor& x) {
    const Word* adapter = x.fp;
    const Type* signature = reinterpret_cast<const Routine*>(adapter[kCallee])->type;
    const Value owner = Value::adopt(isCounted(signature->element) ? adapter[kResult] : kVoid);
    for (const Word lent : std::span(adapter + kFirstLent, signature->types.size())) release(lent);
    x.pc = x.vm.pc = reinterpret_cast<Step*>(adapter[kCallStep]);
    x.fp = x.vm.fp = reinterpret_cast<Word*>(adapter[kCallerFrame]);
    giveChecked(x, widen(x.runtime(), adapter[kResult], signature->element, x.site().result));
    return x.jump<false>(x.pc + 1);
  }
};

/// What the callee takes for the call that it returns to, and the step after that. Neither is ever written.
constexpr std::array<Step, 2> kAdapterSteps{Step{.a = kResult}, Step{.handler = handlerOf<ReturnAdapted>()}};

/// Takes over the arguments of the call, in any form.
std::vector<Value> takeArguments(Cursor& x, const Routine& callee) {
  const auto parameters = callee.type->types;
  std::vector<Value> arguments;
  for (const auto& [type, slot] : x.site().inputs) {
    const size_t index = arguments.size();
    const bool wasLent = isLent(type) || (index == 0 && callee.function->isMethod);
    const Value passed = Value::adopt(isCounted(type) && !wasLent ? x.fp[slot] : kVoid);
    arguments.push_back(
        widen(x.runtime(), x.fp[slot], type, index < parameters.size() ? parameters[index] : type));
  }
  checkArguments(x.runtime(), callee, arguments);
  return arguments;
}

}  // namespace

bool needsNoAdapting(const Site& site, const Type* callee, size_t skipped) {
  if (site.inputs.size() != callee->types.size()) return false;
  for (size_t index = skipped; index < site.inputs.size(); ++index) {
    const Type* from = site.inputs[index].type;
    if (!passesUnchanged(from, callee->types[index]) || isLent(from) != isLent(callee->types[index]))
      return false;
  }
  return passesUnchanged(callee->element, site.result);
}

Flow callAdapted(Cursor& x, Routine& callee, Word closure) {
  std::vector<Value> arguments = takeArguments(x, callee);
  Word* adapter = x.fp + x.pc->b;
  Word* frame = adapter + kFirstLent + arguments.size() + kFrameHeaderSize;
  const int64_t depthLeft = static_cast<int64_t>(x.fp[kDepthLeft]) - x.pc->c;
  if (depthLeft < 0 || frame >= x.vm.stack.limit()) raiseTooDeep(x.vm);
  for (size_t index = 0; index < arguments.size(); ++index) {
    const Word word = unbox(x.runtime(), arguments[index].word(), callee.type->types[index]);
    const bool isHandedOn = callee.takesCount(index);
    frame[index] = isHandedOn ? retain(word) : word;
    adapter[kFirstLent + index] = isHandedOn ? kNil : arguments[index].take();
  }
  frame[arguments.size()] = closure;
  adapter[kCallee] = reinterpret_cast<Word>(&callee);
  op::writeHeader(adapter, x.pc, x.fp, depthLeft);
  op::writeHeader(frame, kAdapterSteps.data(), adapter, depthLeft);
  x.fp = frame;
  return x.jump<true>(callee.entry);
}

}  // namespace cvm
