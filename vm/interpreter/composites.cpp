// The general code for composites, and the steps that ask the host.
#include "vm/interpreter/composites.h"

#include "runtime/abort.h"
#include "runtime/composite.h"

namespace cvm {
namespace {

/// An interface type does not promise a composite, since scalars implement some.
Composite& compositeIn(const Cursor& x, size_t input) {
  if (!isObjectOf(x.input(input), ObjectKind::Composite))
    raise(AbortCode::InvalidBytecode, "a composite is needed here");
  return *toObject<Composite>(x.input(input));
}

}  // namespace

Flow op::newStruct(Cursor& x) {
  return x.give(toWord(newComposite(x.runtime().heap, x.pc->type, *x.pc->type->nominal->layout)));
}

Flow op::newResource(Cursor& x) {
  const Layout& layout = *x.pc->type->nominal->layout;
  const uint64_t uuid = x.vm.host.nextUuid();
  Composite* resource = newComposite(x.runtime().heap, x.pc->type, layout);
  resource->slots()[layout.countedSlots] = uuid;  // The first raw field.
  return x.give(toWord(resource));
}

Flow op::getAttachment(Cursor& x) {
  const Word* place = findAttachment(x.runtime(), compositeIn(x, 0), x.pc->type);
  return x.giveBorrowed(place != nullptr ? *place : kNil);
}

Flow op::detach(Cursor& x) {
  removeAttachment(x.runtime(), compositeIn(x, 0), x.pc->type);
  return Flow::Next;
}

Flow op::requireVacant(Cursor& x) {
  const Composite& owner = compositeIn(x, 0);
  const Layout::Field* field = owner.layout().find(x.site().name);
  if (field != nullptr && field->type->form == Form::Boxed && isObject(owner.slots()[field->slot])) {
    raise(AbortCode::ResourceLoss, "the field `" + field->name + "` holds a resource already");
  }
  return Flow::Next;
}

Flow op::attach(Cursor& x) {
  return x.give(withAttachment(x.runtime(), compositeIn(x, 0), compositeIn(x, 1)).take());
}

Flow op::emit(Cursor& x) {
  x.vm.host.emit(Value::share(&compositeIn(x, 0)));
  return Flow::Next;
}

Flow op::Destroy::general(Cursor& x) {
  destroyResource(x.vm, x.b());
  return Flow::Next;
}

Flow op::loadContract(Cursor& x) {
  const Type* contract = x.site().result->element;
  x.vm.machine.setContract(contract, x.vm.host.loadContract(contract));
  return x.giveBorrowed(x.vm.classOf(contract).contract);
}

}  // namespace cvm
