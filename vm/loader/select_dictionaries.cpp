// Steps for dictionaries, each specialised by the kind of its keys and of its values.
#include "vm/interpreter/dictionaries.h"
#include "vm/loader/selectors.h"

namespace cvm {
namespace {

using op::Keys;

Keys keysOf(const Type* key) {
  if (key->form == Form::Raw) return Keys::Raw;
  if (key->isComposite(CompositeKind::Enum)) return Keys::Cases;
  return key->is(TypeKind::String) || key->is(TypeKind::Character) ? Keys::Texts : Keys::Mixed;
}

/// Adds the step that `use` gives for the keys of the dictionary in the operand `owner`.
template <class Use>
Step& addWithKeys(Selection& s, size_t owner, Use use) {
  Step& step = s.general(
      withConstant<Keys::Raw, Keys::Cases, Keys::Texts, Keys::Mixed>(keysOf(s.typeOf(owner)->key), use));
  step.type = s.typeOf(owner);
  return step;
}

}  // namespace

void selectGetEntry(Selection& s) {
  addWithKeys(s, 1, [&](auto kKeys) {
    return withCounting(s.resultCounting(), [&](auto kCounting) {
      return s.opcode() == Opcode::GetEntryUnique ? actionOf<op::GetEntry<kKeys, kCounting, true>>()
                                                  : actionOf<op::GetEntry<kKeys, kCounting>>();
    });
  });
}

void selectHasEntry(Selection& s) {
  addWithKeys(s, 1, [](auto kKeys) { return actionOf<op::HasEntry<kKeys>>(); });
}

void selectSetEntry(Selection& s) {
  const Register value = s.operand(2);
  Step& step = addWithKeys(s, 0, [&](auto kKeys) {
    if (s.typeOf(0)->element->form == Form::Raw) return actionOf<op::SetEntry<kKeys, true, Counting::None>>();
    return withCounting(s.keep(value),
                        [&](auto kCounting) { return actionOf<op::SetEntry<kKeys, false, kCounting>>(); });
  });
  step.a = s.slotOf(value);
}

void selectRemoveEntry(Selection& s) {
  const Form values = s.typeOf(0)->form == Form::Raw ? Form::Raw
                      : isCounted(s.typeOf(0))       ? Form::Boxed
                                                     : Form::Tagged;
  addWithKeys(s, 1, [&](auto kKeys) {
    return withConstant<Form::Raw, Form::Tagged, Form::Boxed>(
        values, [&](auto kValues) { return actionOf<op::RemoveEntry<kKeys, kValues>>(); });
  });
}

void selectEntryPart(Selection& s) {
  const bool isKey = s.opcode() == Opcode::EntryKey;
  const Action action = withFlag(isKey, [&](auto kIsKey) {
    return withCounting(s.resultCounting(),
                        [&](auto kCounting) { return actionOf<op::EntryPart<kIsKey, kCounting>>(); });
  });
  s.general(action).type = isKey ? s.typeOf(0) : s.typeOf(0)->element;
}

}  // namespace cvm
