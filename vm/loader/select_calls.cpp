// Steps for calls, returns and closures.
#include <algorithm>

#include "vm/interpreter/branches.h"
#include "vm/interpreter/calls.h"
#include "vm/interpreter/values.h"
#include "vm/loader/selectors.h"

namespace cvm {
namespace {

/// One for the call itself, and one for each inlined call that it stands in.
uint32_t depthOf(const Selection& s) {
  constexpr uint32_t kDeepestInlining = 64;
  const std::vector<CodePosition>& positions = s.plan.instance.module->positions;
  uint32_t position = s.instruction().position;
  uint32_t depth = 1;
  while (depth < kDeepestInlining && (position = positions[position].caller) != kNoIndex) ++depth;
  return depth;
}

/// Puts the arguments in the frame of the callee. Gives their types and slots there.
std::vector<NativeSite::Argument> passArguments(Selection& s) {
  const auto arguments = s.list(2);
  std::vector<NativeSite::Argument> passed;
  for (uint32_t index = 0; index < arguments.size(); ++index) {
    const Passing passing = passingOf(s.plan.routine, s.plan.types, s.instruction(), index);
    s.emitMove(s.plan.frame.callee + index, arguments[index], passing.handsOnCount);
    if (s.opcode() != Opcode::Call) passed.push_back({passing.type, s.plan.frame.callee + index});
  }
  return passed;
}

/// Where a closure keeps each capture: first those that are not raw, whose number is the last element.
std::vector<uint32_t> captureSlotsOf(const Routine& routine) {
  const auto isRaw = [&](TypeIndex type) {
    return routine.instance->resolved.types[type]->form == Form::Raw;
  };
  const std::vector<TypeIndex>& captures = routine.function->captures;
  const auto boundary =
      static_cast<uint32_t>(captures.size() - static_cast<size_t>(std::ranges::count_if(captures, isRaw)));
  std::vector<uint32_t> slots;
  slots.reserve(captures.size() + 1);
  uint32_t nextCounted = 0;
  uint32_t nextRaw = boundary;
  for (const TypeIndex type : captures) slots.push_back(isRaw(type) ? nextRaw++ : nextCounted++);
  slots.push_back(boundary);
  return slots;
}

const std::vector<uint32_t>& captureSlotsIn(Routine& routine) {
  if (routine.captureSlots.empty()) routine.captureSlots = captureSlotsOf(routine);
  return routine.captureSlots;
}

/// The result takes its count before its keeper lets go.
void returnThroughSpare(Selection& s, bool isKept) {
  const Register keeper = s.plan.ownership.keeperOf(s.operand(0));
  s.emitMove(s.plan.frame.spare, s.operand(0), isKept);
  if (s.isDying(keeper)) s.release({&keeper, 1});
}

}  // namespace

void selectCall(Selection& s) {
  const Routine& callee = *s.plan.instance.routines[s.operand(1)];
  passArguments(s);
  s.produce(actionOf<op::Call>(), s.plan.frame.callee, depthOf(s)).target = callee.entry;
  // An `Int` comes back without a count, and may be going to a register of a type that has one. Its slot is
  // not known yet, since it may have to wait in the spare one.
  if (isCounted(s.typeOf(0)) && !isCounted(callee.type->element))
    s.emit(actionOf<op::Move<From::Accumulator, Counting::Retain>>(), s.plan.frame.secondSpare, kNoIndex);
}

void selectCallMethod(Selection& s) {
  std::vector<NativeSite::Argument> passed = passArguments(s);
  s.withSite(s.produce(actionOf<op::CallMethod>(), s.plan.frame.callee, depthOf(s))).pointer =
      s.newCache<Routine*>();
  s.site().inputs = std::move(passed);
}

void selectCallValue(Selection& s) {
  std::vector<NativeSite::Argument> passed = passArguments(s);
  const uint32_t closure = s.plan.frame.callee + static_cast<uint32_t>(passed.size());
  s.emit(actionOf<op::Move<From::Slot, Counting::None>>(), closure, s.slotOf(s.operand(1)));
  s.withSite(s.produce(actionOf<op::CallValue>(), s.plan.frame.callee, depthOf(s)));
  s.site().inputs = std::move(passed);
}

void selectCallBuiltin(Selection& s) {
  const Instance& instance = s.plan.instance;
  const BuiltinUse& use = instance.module->builtins[s.operand(1)];
  const std::vector<const Type*>& types = instance.resolved.types;
  BuiltinSite& site = s.plan.vm.builtinSites.emplace_back();
  for (const TypeIndex argument : use.typeArguments) site.typeArguments.push_back(types[argument]);
  s.general(actionOf<op::CallBuiltin>()).pointer = &site.native;
  site.native = {.builtin = instance.builtins[s.operand(1)],
                 .owner = use.ownerType != kNoIndex ? types[use.ownerType] : nullptr,
                 .result = s.typeOf(0),
                 .arguments = s.site().inputs,
                 .typeArguments = site.typeArguments};
}

void selectReturn(Selection& s) {
  const Register result = s.operand(0);
  Selection::Operand value = s.flexible(result);
  const bool isKept = isCounted(s.plan.routine.type->element) && value.source != From::Immediate;
  if (!s.plan.ownership.pinned().empty()) {
    returnThroughSpare(s, isKept);
    s.emitJump(actionOf<op::Jump<false>>());  // To the epilogue.
    return;
  }
  Counting counting = isKept ? s.keep(result) : Counting::None;
  if (s.isDying(s.plan.ownership.keeperOf(result))) {
    returnThroughSpare(s, isKept);
    value = {From::Slot, s.plan.frame.spare};
    counting = Counting::None;
  }
  const Action action =
      withConstant<From::Slot, From::Accumulator, From::Immediate>(value.source, [&](auto kFrom) {
        return withCounting(counting,
                            [&](auto kCounting) { return actionOf<op::Return<kFrom, kCounting>>(); });
      });
  s.emit(action, 0, value.field);
}

void selectGetClosure(Selection& s) {
  s.produce(withCounting(s.resultCounting(),
                         [](auto kCounting) { return actionOf<op::Move<From::Slot, kCounting>>(); }),
            s.plan.frame.closure);
}

void selectGetCapture(Selection& s) {
  s.produce(
      withCounting(s.resultCounting(), [](auto kCounting) { return actionOf<op::GetCapture<kCounting>>(); }),
      s.plan.frame.closure, captureSlotsIn(s.plan.routine)[s.operand(1)]);
}

void selectNewClosure(Selection& s) {
  Routine& routine = *s.plan.instance.routines[s.operand(1)];
  if (s.list(2).empty()) {
    auto* closure = s.plan.vm.runtime.heap.make<Closure>(ObjectKind::Closure, routine.type);
    closure->routine = &routine;
    closure->captureCount = closure->rawCount = 0;
    return s.produceConstant(toWord(closure));
  }
  const std::vector<uint32_t>& slots = captureSlotsIn(routine);
  Step& step = s.general(actionOf<op::NewClosure>());
  step.pointer = &routine;
  step.c = slots.back();
  auto& inputs = s.site().inputs;
  const auto declared = inputs;
  for (size_t index = 0; index < declared.size(); ++index) inputs[slots[index]] = declared[index];
}

}  // namespace cvm
