// The general code for references: new anchors, and referents that are gone.
#include "vm/interpreter/references.h"

#include "runtime/abort.h"
#include "runtime/boxing.h"
#include "runtime/conformance.h"
#include "runtime/dynamic_type.h"

namespace cvm {

Flow op::borrow(Cursor& x) {
  const Type* type = x.site().result;
  const Word target = withoutSomes(x.input(0));
  if (target == kNil)
    raise(AbortCode::NonOptionalReferenceToNil, "`" + displayName(type) + "` is not optional");
  if (!isObjectOf(target, ObjectKind::Reference)) {
    Reference* parent = x.site().inputs.size() > 1 ? toObject<Reference>(x.input(1)) : nullptr;
    return x.give(makeReference(x.runtime(), target, parent).take());
  }
  requireAlive(target);
  if (x.pc->c == 0) raise(AbortCode::NestedReference, "the value is a reference already");
  if (!conformsTo(x.runtime(), target, type)) {
    raise(AbortCode::InvalidMemberReference,
          "expected `" + displayName(type) + "`, found `" + displayName(typeOf(x.runtime(), target)) + "`");
  }
  return x.give(retain(target));
}

Flow op::dereference(Cursor& x) {
  return x.giveBorrowed(unbox(cvm::dereference(x.runtime(), *toObject<Reference>(x.b())), x.site().result));
}

Flow op::getBase(Cursor& x) {
  const Reference* base = resolve(x.runtime(), *toObject<Reference>(x.b())).parent;
  if (base == nullptr || !conformsTo(x.runtime(), toWord(base), x.site().result)) {
    raise(AbortCode::InvalidatedResourceReference, "the attachment is no longer on its base");
  }
  return x.giveBorrowed(toWord(base));
}

Flow op::beginIteration(Cursor& x) {
  return x.give(cvm::beginIteration(x.runtime(), *toObject<Reference>(x.b())).take());
}

Flow op::guardIteration(Cursor& x) {
  const Word word = x.b();
  Reference* anchor =
      isObject(word) && toObject(word)->isContainer() ? toObject<Container>(word)->anchor : nullptr;
  return x.give(anchor != nullptr ? cvm::beginIteration(x.runtime(), *anchor).take() : kNil);
}

}  // namespace cvm
