// The general code for references: new anchors, and referents that are gone.
#include "vm/interpreter/references.h"

#include "runtime/abort.h"
#include "runtime/boxing.h"
#include "runtime/conformance.h"
#include "runtime/dynamic_type.h"

namespace cvm {

Flow op::borrow(Cursor& x, bool isImplicit) {
  const Type* type = x.site().result;
  const Word target = withoutSomes(x.b());
  if (target == kNil)
    raise(AbortCode::NonOptionalReferenceToNil, "`" + displayName(type) + "` is not optional");
  if (!isObjectOf(target, ObjectKind::Reference)) {
    Reference* parent = x.site().inputs.size() > 1 ? toObject<Reference>(x.c()) : nullptr;
    return x.give(makeReference(x.runtime(), target, parent).take());
  }
  requireAlive(target);
  if (!isImplicit) raise(AbortCode::NestedReference, "the value is a reference already");
  if (!conformsTo(x.runtime(), target, type)) {
    raise(AbortCode::InvalidMemberReference,
          "expected `" + displayName(type) + "`, found `" + displayName(typeOf(x.runtime(), target)) + "`");
  }
  return x.give(retain(target));
}

Flow op::dereference(Cursor& x) {
  const Word target = cvm::dereference(x.runtime(), *toObject<Reference>(x.b()));
  return x.giveBorrowed(unbox(x.runtime(), target, x.inputType(0)->element));
}

Flow op::GetBase::general(Cursor& x) {
  const Reference* base = resolve(x.runtime(), *toObject<Reference>(x.b())).parent;
  if (base == nullptr || !conformsTo(x.runtime(), toWord(base), x.site().result)) {
    raise(AbortCode::InvalidatedResourceReference, "the attachment is no longer on its base");
  }
  x.pc->type = toObject(base->target)->type;
  return x.giveBorrowed(toWord(base));
}

Flow op::BeginIteration::general(Cursor& x) {
  return x.give(beginIteration(x.runtime(), *toObject<Reference>(x.b())).take());
}

Flow op::GuardIteration::general(Cursor& x) {
  if (!toObject(x.b())->isContainer() || !isReferenced(*toObject<Container>(x.b()))) return x.give(kNil);
  return x.give(beginIteration(x.runtime(), *toObject<Container>(x.b())->anchor).take());
}

}  // namespace cvm
