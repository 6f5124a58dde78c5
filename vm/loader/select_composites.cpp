// Steps for composites, other than their fields, and for references.
#include "vm/interpreter/composites.h"
#include "vm/interpreter/references.h"
#include "vm/loader/selectors.h"

namespace cvm {

void selectNew(Selection& s) { s.produce(actionOf<op::New>()).type = s.typeOf(0); }

void selectEnumCase(Selection& s) {
  const Type* type = s.typeOf(0)->element;
  CompositeClass& enumeration = s.plan.vm.classOf(type);
  std::vector<Word>& cases = enumeration.cases;
  while (cases.size() < type->nominal->layout->caseCount)
    cases.push_back(makeEnumCase(s.plan.vm.runtime, type, static_cast<uint32_t>(cases.size())).word());
  s.produce(actionOf<op::EnumCase>(), s.slotOf(s.operand(1))).pointer = &enumeration;
}

void selectDestroy(Selection& s) {
  if (isCounted(s.typeOf(0))) s.emit(actionOf<op::Destroy>(), 0, s.slotOf(s.operand(0)));
}

void selectGetAttachment(Selection& s) {
  const Action action = withCounting(s.resultCounting(),
                                     [](auto kCounting) { return actionOf<op::GetAttachment<kCounting>>(); });
  s.general(action).type = s.typeOf(0)->element;
}

void selectDetach(Selection& s) {
  s.general(actionOf<op::Detach>()).type = s.plan.instance.resolved.types[s.operand(1)];
}

void selectGetContract(Selection& s) {
  const Action action =
      withCounting(s.resultCounting(), [](auto kCounting) { return actionOf<op::GetContract<kCounting>>(); });
  s.general(action).pointer = &s.plan.vm.classOf(s.typeOf(0)->element);
}

void selectBorrow(Selection& s) {
  if (s.opcode() == Opcode::Borrow) return plain<op::Borrow<false>>(s);
  return s.opcode() == Opcode::BorrowInner ? plain<op::Borrow<true>>(s) : plain<op::Borrow<true, true>>(s);
}

void selectDereference(Selection& s) {
  if (!isInAnyForm(s.typeOf(1)->element)) return plain<op::Dereference<From::Slot, Counting::None, true>>(s);
  s.general(withSource(s.sourceOf(s.operand(1)), [&](auto kFrom) {
    return withCounting(s.resultCounting(),
                        [&](auto kCounting) { return actionOf<op::Dereference<kFrom, kCounting>>(); });
  }));
}

}  // namespace cvm
