// Steps for fields, cells and globals.
#include "vm/interpreter/places.h"
#include "vm/loader/translator.h"

namespace cvm {

template <class Locator>
Step& Translator::emitLoad(const Type* type, bool isUnique, uint32_t b, uint32_t c) {
  using op::Loading;
  const Loading loading = type->form != Form::Boxed ? Loading::Scalar
                          : isUnique                ? Loading::Unique
                                                    : Loading::Boxed;
  const Handler handler =
      withConstant<Loading::Scalar, Loading::Boxed, Loading::Unique>(loading, [&](auto kLoading) {
        return withCounting(resultCounting(), [&](auto kCounting) {
          return handlerOf<op::Load<Locator, kLoading, kCounting>>();
        });
      });
  return produce(handler, b, c);
}

template <class Locator>
Step& Translator::emitStore(const Type* type, Register value, uint32_t b, uint32_t c) {
  if (type->form == Form::Raw)
    return emit(handlerOf<op::Store<Locator, true, Counting::None>>(), slotOf(value), b, c);
  return emit(withCounting(keep(value),
                           [](auto kCounting) { return handlerOf<op::Store<Locator, false, kCounting>>(); }),
              slotOf(value), b, c);
}

void Translator::selectField() {
  const bool isStore = instruction_->opcode == Opcode::SetField;
  const bool isUnique = instruction_->opcode == Opcode::GetFieldUnique;
  const Register owner = operand(isStore ? 0 : 1);
  const std::string_view name = nameAt(isStore ? 1 : 2);
  if (!types_[owner]->is(TypeKind::Composite)) {
    Step& step = withSite(isStore ? emitStore<op::NamedField<true>>(typeOf(2), operand(2), slotOf(owner), 0)
                                  : emitLoad<op::NamedField<false>>(typeOf(0), isUnique, slotOf(owner), 0));
    step.pointer = &vm_.fieldCaches.emplace_back();
    vm_.sites.back()->name = name;
    return;
  }
  const Layout::Field& field = *types_[owner]->nominal->layout->find(name);
  if (isStore) {
    emitStore<op::KnownField<From::Slot>>(field.type, operand(2), slotOf(owner), field.slot);
  } else if (sourceOf(owner) == From::Accumulator) {
    emitLoad<op::KnownField<From::Accumulator>>(field.type, isUnique, slotOf(owner), field.slot);
  } else {
    emitLoad<op::KnownField<From::Slot>>(field.type, isUnique, slotOf(owner), field.slot);
  }
}

void Translator::selectCell() {
  if (instruction_->opcode == Opcode::NewCell) {
    produce(handlerOf<General<op::newCell>>(), slotOf(operand(1))).type = typeOf(0);
  } else if (instruction_->opcode == Opcode::SetCell) {
    emitStore<op::CellContent>(typeOf(0)->element, operand(1), slotOf(operand(0)), 0);
  } else {
    emitLoad<op::CellContent>(typeOf(1)->element, instruction_->opcode == Opcode::GetCellUnique,
                              slotOf(operand(1)), 0);
  }
}

void Translator::selectGlobal() {
  const bool isStore = instruction_->opcode == Opcode::SetGlobal;
  GlobalSlot* global = instance_.globals[operand(isStore ? 0 : 1)];
  Step& step = isStore ? emitStore<op::GlobalVariable<true>>(global->type, operand(1), 0, 0)
                       : emitLoad<op::GlobalVariable<false>>(
                             global->type, instruction_->opcode == Opcode::GetGlobalUnique, 0, 0);
  step.pointer = global;
}

}  // namespace cvm
