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

Flow op::New::general(Cursor& x) {
  const Layout& layout = *x.pc->type->nominal->layout;
  const bool hasUuid = x.pc->type->isComposite(CompositeKind::Resource);
  const uint64_t uuid = hasUuid ? ++x.vm.uuidCount : 0;
  Composite* composite = newComposite(x.runtime().heap, x.pc->type, layout);
  if (hasUuid) composite->slots()[layout.fields.front().slot] = uuid;
  return x.give(toWord(composite));
}

Flow op::getAttachment(Cursor& x) {
  const Word* place = findAttachment(x.runtime(), compositeIn(x, 0), x.pc->type);
  return x.giveBorrowed(place != nullptr ? *place : kNil);
}

Flow op::Detach::general(Cursor& x) {
  removeAttachment(x.runtime(), compositeIn(x, 0), x.pc->type);
  return Flow::Next;
}

Flow op::RequireVacant::general(Cursor& x) {
  const Composite& owner = compositeIn(x, 0);
  const Layout::Field* field = owner.layout().find(x.site().name);
  if (field != nullptr && field->type->form == Form::Boxed && isObject(owner.slots()[field->slot])) {
    raise(AbortCode::ResourceLoss, "the field `" + field->name + "` holds a resource already");
  }
  return Flow::Next;
}

Flow op::Attach::general(Cursor& x) {
  return x.give(withAttachment(x.runtime(), compositeIn(x, 0), compositeIn(x, 1)).take());
}

Flow op::Emit::general(Cursor& x) {
  x.vm.host.emit(Value::share(&compositeIn(x, 0)));
  return Flow::Next;
}

Flow op::Destroy::general(Cursor& x) {
  const Object& resource = *toObject(x.b());
  if (x.vm.runtime.inspectsDestroyed && resource.kind == ObjectKind::Composite &&
      isDestroyedSilently(x.vm, resource.type))
    x.pc->type = resource.type;
  destroyResource(x.vm, x.b());
  return Flow::Next;
}

Flow op::loadContract(Cursor& x) {
  const Type* contract = x.site().result->element;
  x.vm.machine.setContract(contract, x.vm.host.loadContract(contract));
  return x.giveBorrowed(x.vm.classOf(contract).contract);
}

}  // namespace cvm
