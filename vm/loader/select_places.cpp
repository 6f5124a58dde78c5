// Steps for fields, cells and globals.
#include <algorithm>

#include "vm/interpreter/composites.h"
#include "vm/interpreter/places.h"
#include "vm/loader/selectors.h"

namespace cvm {
namespace {

using op::Loading;

/// `mayBeAbsent` says that a scalar place is one that holds `kAbsent` until it is set.
Loading loadingOf(const Selection& s, const Type* type, bool mayBeAbsent = false) {
  const Opcode opcode = s.opcode();
  const bool isUnique = opcode == Opcode::GetFieldUnique || opcode == Opcode::GetCellUnique ||
                        opcode == Opcode::GetGlobalUnique;
  if (type->form == Form::Boxed) return isUnique ? Loading::Unique : Loading::Checked;
  return mayBeAbsent || type->is(TypeKind::Optional) ? Loading::Checked : Loading::Scalar;
}

template <class Locator>
Step& emitLoad(Selection& s, Loading loading, uint32_t b = 0, uint32_t c = 0) {
  const Action action =
      withConstant<Loading::Scalar, Loading::Checked, Loading::Unique>(loading, [&](auto kLoading) {
        return withCounting(s.resultCounting(), [&](auto kCounting) {
          return actionOf<op::Load<Locator, kLoading, kCounting>>();
        });
      });
  return s.produce(action, b, c);
}

template <class Locator>
Step& emitStore(Selection& s, const Type* type, Register value, uint32_t b = 0, uint32_t c = 0) {
  const auto forCounted = [](auto kCounting) { return actionOf<op::Store<Locator, true, kCounting>>(); };
  const Action action = type->form == Form::Raw ? actionOf<op::Store<Locator, false, Counting::None>>()
                                                : withCounting(s.keep(value), forCounted);
  return s.emit(action, s.slotOf(value), b, c);
}

/// Sets a field that holds its raw value as an optional, to be able to tell that it is unset.
void emitScrambledStore(Selection& s, Register value, uint32_t owner, const Layout::Field& field) {
  s.produceSpare(actionOf<op::WrapRaw<From::Slot>>(), s.slotOf(value));
  s.emit(actionOf<op::Store<op::KnownField<From::Slot>, false, Counting::None>>(), s.plan.frame.spare, owner,
         field.slot);
}

/// Null if the field is found only when the instruction runs.
const Layout::Field* knownField(const Selection& s, size_t owner, size_t name) {
  const Type* type = s.typeOf(owner);
  return type->is(TypeKind::Composite) ? type->nominal->layout->find(s.nameAt(name)) : nullptr;
}

}  // namespace

void selectGetField(Selection& s) {
  const Register owner = s.operand(1);
  const Layout::Field* field = knownField(s, 1, 2);
  if (field == nullptr) {
    Step& step = emitLoad<op::NamedField<false>>(s, loadingOf(s, s.typeOf(0)), s.slotOf(owner));
    s.withSite(step).pointer = s.newCache<uint32_t>();
    return;
  }
  const Loading loading = loadingOf(s, field->type, field->mayBeReadUnset);
  if (s.sourceOf(owner) == From::Accumulator) {
    emitLoad<op::KnownField<From::Accumulator>>(s, loading, s.slotOf(owner), field->slot);
  } else {
    emitLoad<op::KnownField<From::Slot>>(s, loading, s.slotOf(owner), field->slot);
  }
  if (field->isScrambled())
    s.produce(actionOf<op::Unwrap<op::Payload::Raw, From::Accumulator, Counting::None>>(), s.resultSlot());
}

void selectSetField(Selection& s) {
  const uint32_t owner = s.slotOf(s.operand(0));
  const Layout::Field* field = knownField(s, 0, 1);
  if (field == nullptr) {
    s.withSite(emitStore<op::NamedField<true>>(s, s.typeOf(2), s.operand(2), owner)).pointer =
        s.newCache<uint32_t>();
  } else if (field->isScrambled()) {
    emitScrambledStore(s, s.operand(2), owner, *field);
  } else {
    emitStore<op::KnownField<From::Slot>>(s, field->type, s.operand(2), owner, field->slot);
  }
}

// The composite is allocated with its fields unset, not even to `kAbsent`, so nothing may free it or look at
// it before the last store. An abort only abandons it.
void selectConstruct(Selection& s) {
  const Layout& layout = *s.typeOf(0)->nominal->layout;
  const auto values = s.list(1);
  const bool overwritesInput = std::ranges::any_of(values, [&](Register each) {
    return each == s.operand(0) || s.plan.ownership.keeperOf(each) == s.operand(0);
  });
  const uint32_t sizeClass = Heap::sizeClassOf(layout.bytes());
  const Action allocate = actionOf<op::Allocate>();
  const uint32_t home = overwritesInput ? s.plan.frame.secondSpare : s.resultSlot();
  if (overwritesInput) s.forgetAccumulator();
  Step& step = overwritesInput ? s.emit(allocate, home, sizeClass) : s.produce(allocate, sizeClass);
  step.c = layout.countedSlotsInBrief();
  step.type = s.typeOf(0);

  bool isInAccumulator = true;
  for (size_t index = 0; index < values.size(); ++index) {
    const Layout::Field& field = layout.fields[index];
    if (field.isScrambled()) {
      emitScrambledStore(s, values[index], home, field);
      isInAccumulator = false;
      continue;
    }
    const Counting counting = field.type->form == Form::Raw ? Counting::None : s.keep(values[index]);
    const Action store = withSource(isInAccumulator ? From::Accumulator : From::Slot, [&](auto kOwner) {
      return withCounting(counting, [&](auto kCounting) {
        return actionOf<op::Store<op::KnownField<kOwner>, false, kCounting>>();
      });
    });
    s.emit(store, s.slotOf(values[index]), home, field.slot);
  }
  if (overwritesInput) s.produce(actionOf<op::Move<From::Slot, Counting::None>>(), home);
}

void selectGetCell(Selection& s) {
  emitLoad<op::CellContent>(s, loadingOf(s, s.typeOf(1)->element), s.slotOf(s.operand(1)));
}

void selectSetCell(Selection& s) {
  emitStore<op::CellContent>(s, s.typeOf(0)->element, s.operand(1), s.slotOf(s.operand(0)));
}

void selectGetGlobal(Selection& s) {
  GlobalSlot* global = s.plan.instance.globals[s.operand(1)];
  emitLoad<op::GlobalVariable<false>>(s, loadingOf(s, global->type)).pointer = global;
}

void selectSetGlobal(Selection& s) {
  GlobalSlot* global = s.plan.instance.globals[s.operand(0)];
  emitStore<op::GlobalVariable<true>>(s, global->type, s.operand(1)).pointer = global;
}

}  // namespace cvm
