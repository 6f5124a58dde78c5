// The paths to values inside other values: fields, elements, and references along the way.
#include "compiler/ir/value_kinds.h"
#include "compiler/lower/function_lowering.h"
#include "vm/bytecode/builtin.h"

namespace cvm {
namespace {

/// Whether `expr` makes a reference to a container only for the container to be used. If so, the container
/// can be used directly.
bool isPassingReference(const Expr& expr) {
  if (const auto* member = expr.tryAs<MemberExpr>()) {
    return member->yieldsReference && !member->isOptionalChaining && isContainerType(member->member->type);
  }
  if (const auto* index = expr.tryAs<IndexExpr>()) {
    return index->yieldsReference && index->indexKind != IndexKind::Attachment &&
           isContainerType(index->container->element);
  }
  return expr.is<ForceExpr>() && isPassingReference(*expr.as<ForceExpr>().operand);
}

/// Whether `expr` is a chain of fields, which cannot abort or have effects. With `isConstant`, also whether
/// it gives the same container whatever runs.
bool isFieldPath(const Expr& expr, bool isConstant) {
  if (const auto* name = expr.tryAs<IdentifierExpr>()) {
    return !isConstant || name->symbol->isConstant || isPrivateLocal(*name->symbol);
  }
  const auto* member = expr.tryAs<MemberExpr>();
  return member != nullptr && member->member->kind == MemberKind::Field && !member->isOptionalChaining &&
         (!isConstant || member->member->isConstant) && isFieldPath(*member->receiver, isConstant);
}

/// Whether evaluating the operands may leave a container shared with one of their values.
bool mayShare(std::span<const Expr* const> operands) {
  for (const Expr* operand : operands) {
    if (mayBeStructContainer(operand->type) || isResource(operand->type) ||
        operand->type->is(TypeKind::Function))
      return true;
  }
  return false;
}

bool isStatic(const Member& member) {
  return member.kind == MemberKind::EnumCase || member.kind == MemberKind::NestedType ||
         (member.builtin != nullptr && (member.builtin->flags & Builtin::kStatic) != 0);
}

}  // namespace

FunctionLowering::Place FunctionLowering::object(const Expr& expr, Intent intent,
                                                 std::optional<Label> onNil) {
  const auto* name = expr.tryAs<IdentifierExpr>();
  const auto found = name != nullptr && name->symbol->kind == SymbolKind::Result
                         ? variables_.find(name->symbol)
                         : variables_.end();
  const bool isReferent = found != variables_.end() && found->second.home == Variable::Home::Referent;
  if (!onNil && expr.type->is(TypeKind::Optional)) return evaluate(expr, intent);
  if (isReferent || isPassingReference(expr)) {
    Place direct;
    if (isReferent) {
      direct.value = found->second.location;
    } else if (const auto* force = expr.tryAs<ForceExpr>()) {
      const Label absent = newLabel();
      const Label end = newLabel();
      direct = object(*force->operand, intent, absent);
      emit(Opcode::Jump, end);
      bind(absent);
      forceNil(*force);
      bind(end);
    } else {
      direct = expr.is<MemberExpr>() ? field(expr.as<MemberExpr>(), intent, {})
                                     : element(expr.as<IndexExpr>(), intent);
    }
    return onNil ? unwrap(direct, *onNil) : direct;
  }
  if (isReferenceType(expr.type)) intent = Intent::Read;
  const Place value = onNil ? unwrapped(expr, intent, *onNil) : evaluate(expr, intent);
  if (!typeOf(value.value)->is(TypeKind::Reference)) return value;
  at(expr.range);
  return throughReference(value.value);
}

// The language evaluates the receiver first, but to write it we must make it unique last: an operand could
// share it again. Where no program can tell, the operands go first. Otherwise the receiver is anchored.
FunctionLowering::Place FunctionLowering::objectBefore(const Expr& expr, Intent intent, Expressions later,
                                                       Callback<void()> evaluateLater,
                                                       std::optional<Label> onNil) {
  const Type* type = withoutOptionals(expr.type);
  const bool isImmutable = !isReferenceType(type) && !isContainerType(type) && !type->is(TypeKind::Interface);
  const Footprint operands = isImmutable ? Footprint() : footprintOf(later);
  const bool writes = operands.writesAnything();
  const bool isSafeInOrder = !writes && (intent == Intent::Read || !mayShare(later));
  if (isImmutable || later.empty() || (isSafeInOrder && (onNil || !isFieldPath(expr, false)))) {
    const Place receiver = object(expr, intent, onNil);
    evaluateLater();
    return receiver;
  }
  const Expr* path = &expr;
  const bool isReferenceVariable = expr.is<IdentifierExpr>() && expr.type->is(TypeKind::Reference);
  const bool canWait = isFieldPath(expr, writes) ||
                       (!writes && !operands.isObservable && !footprintOf({&path, 1}).writesAnything());
  const Symbol* root = writes ? rootVariable(expr) : nullptr;
  const bool mayMove = root != nullptr && isResource(root->type) && operands.writesLocal(root);
  if (!onNil && canWait && !mayMove && !(writes && isReferenceType(expr.type) && !isReferenceVariable)) {
    if (writes && mayBeMortalReference(expr.type)) object(expr, Intent::Read);  // A dead one aborts first.
    evaluateLater();
    return object(expr, intent);
  }
  if (const Footprint walk = footprintOf({&path, 1});
      !onNil && !writes && !walk.makesCall && !walk.writesAnything()) {
    // Only so that its aborts come first; walking it twice is cheaper than anchoring it.
    object(expr, Intent::Read);
    evaluateLater();
    return object(expr, intent);
  }
  Place receiver = object(expr, Intent::Anchor, onNil);
  if (typeOf(receiver.value)->is(TypeKind::Optional)) {
    evaluateLater();
    return receiver;
  }
  const Register anchor = anchorOf(receiver);
  evaluateLater();
  at(expr.range);
  return throughReference(anchor);
}

FunctionLowering::Place FunctionLowering::throughReference(Register reference) {
  return {.value = produce(Opcode::Dereference, typeOf(reference)->element, reference), .anchor = reference};
}

Register FunctionLowering::anchorOf(Place& place) {
  if (place.anchor == kNone) place.anchor = borrow(place, types_.reference(typeOf(place.value)));
  return place.anchor;
}

/// A reference of `type`, which is optional if the value is.
Register FunctionLowering::borrow(const Place& place, const Type* type, bool isImplicit) {
  const Type* reference = withoutOptionals(type);
  return mapOptional(place.value, type, [&](Register value) {
    if (typeOf(value)->is(TypeKind::Reference) && isImplicit) return value;
    const Type* form = typeOf(value);
    if (form->form != Form::Boxed && !form->is(TypeKind::Int)) {
      // A scalar is boxed on its way in, and the reference is then narrowed to the type that was asked for.
      const Register boxed = convert(value, primitive(TypeKind::AnyStruct));
      const Type* wide = types_.reference(primitive(TypeKind::AnyStruct), reference->authorization);
      return convert(produce(Opcode::Borrow, wide, boxed), reference);
    }
    if (place.parent == kNone) return produce(Opcode::Borrow, reference, value);
    return produce(isImplicit ? Opcode::BorrowMember : Opcode::BorrowInner, reference, value, place.parent);
  });
}

// A container behind a reference was never converted to the type that the reference shows, so what comes out
// of it may have more entitlements than that. A cast to its own static type takes them away.
Register FunctionLowering::takenThroughReference(Register value) {
  return mayHideEntitlements(typeOf(value)) ? produce(Opcode::ForceCast, typeOf(value), value) : value;
}

void FunctionLowering::hold(const Place& place) {
  if (place.anchor != kNone) emit(Opcode::Hold, place.anchor);
}

FunctionLowering::Place FunctionLowering::member(const MemberExpr& expr, Intent intent,
                                                 std::optional<Label> onNil) {
  const Member& named = *expr.member;
  at(expr.range);
  if (named.kind == MemberKind::EnumCase) {
    const Register optional =
        produce(Opcode::EnumCase, types_.optional(named.owner->type), integer(named.index));
    return {.value = produce(Opcode::Unwrap, named.owner->type, optional), .isFresh = true};
  }
  if (named.kind == MemberKind::NestedType) return {functionValue(*named.nested, expr.presentType)};
  if (named.isFunction()) {
    const Place receiver = isStatic(named) ? Place() : object(*expr.receiver, Intent::Anchor, onNil);
    at(expr.range);
    return {boundMethod(expr, receiver)};
  }
  if (!expr.yieldsReference) return field(expr, intent, onNil);
  const Place value = field(expr, isReferenceType(named.type) ? Intent::Read : Intent::Anchor, onNil);
  return {.value = borrow(value, expr.presentType, true), .isFresh = !isReferenceType(named.type)};
}

/// The field itself, even where the expression gives a reference to it.
FunctionLowering::Place FunctionLowering::field(const MemberExpr& expr, Intent intent,
                                                std::optional<Label> onNil) {
  const Member& named = *expr.member;
  const bool isWritten = intent != Intent::Read && mayBeStructContainer(named.type);
  if (named.kind == MemberKind::BuiltinField) {
    const bool anchors =
        needsAnchor(*named.builtin) || (isReferenceType(expr.receiver->type) && needsTransfer(named.type));
    Place receiver =
        isStatic(named) ? Place() : object(*expr.receiver, anchors ? Intent::Anchor : Intent::Read, onNil);
    at(expr.range);
    if (needsAnchor(*named.builtin)) anchorOf(receiver);
    const Register value = builtinField(expr, receiver.value);
    if (anchors) hold(receiver);
    if (isWritten) emit(Opcode::Unique, value);
    return {.value = value, .isFresh = intent == Intent::Read};
  }
  if (!mayBeStructContainer(named.type) && !isResource(named.type)) intent = Intent::Read;
  Place receiver = object(*expr.receiver, intent, onNil);
  at(expr.range);
  if (typeOf(receiver.value)->is(TypeKind::Never)) return {unreachable(named.type)};
  Place result;
  if (intent == Intent::Anchor) result.parent = anchorOf(receiver);
  result.value = produce(isWritten ? Opcode::GetFieldUnique : Opcode::GetField, named.type, receiver.value,
                         pools_.name(named.name));
  return result;
}

FunctionLowering::Place FunctionLowering::index(const IndexExpr& expr, Intent intent) {
  if (expr.indexKind == IndexKind::Attachment) {
    const Place base = object(*expr.receiver, Intent::Anchor);
    at(expr.range);
    return {.value = borrow(attachmentOf(base, expr.attachment), expr.type), .isFresh = true};
  }
  if (!expr.yieldsReference) {
    Place value = element(expr, intent);
    if (isReferenceType(expr.receiver->type)) value.value = takenThroughReference(value.value);
    return value;
  }
  const bool holdsReferences = isReferenceType(expr.container->element);
  const Place value = element(expr, holdsReferences ? Intent::Read : Intent::Anchor);
  return {.value = borrow(value, expr.type, true), .isFresh = !holdsReferences};
}

FunctionLowering::Place FunctionLowering::attachmentOf(Place base, const Type* attachment) {
  const Register parent = anchorOf(base);
  return {.value = produce(Opcode::GetAttachment, types_.optional(attachment), base.value), .parent = parent};
}

/// The element itself, even where the expression gives a reference to it.
FunctionLowering::Place FunctionLowering::element(const IndexExpr& expr, Intent intent) {
  const bool isString = expr.indexKind == IndexKind::String;
  const Type* type = isString ? primitive(TypeKind::Character) : expr.container->element;
  if (!mayBeStructContainer(type) && !isResource(type)) intent = Intent::Read;
  Register subscript = kNone;
  const Expr* operand = expr.index;
  Place receiver = objectBefore(*expr.receiver, intent, {&operand, 1}, [&] { subscript = key(expr, false); });
  at(expr.range);
  Place result;
  if (intent == Intent::Anchor) result.parent = anchorOf(receiver);
  const bool isWritten = intent != Intent::Read && mayBeStructContainer(type);
  Opcode opcode = isWritten ? Opcode::GetElementUnique : Opcode::GetElement;
  if (isString) opcode = Opcode::GetCharacter;
  if (expr.indexKind == IndexKind::Dictionary) {
    opcode = isWritten ? Opcode::GetEntryUnique : Opcode::GetEntry;
    type = types_.optional(type);
  }
  result.value = afterCall(produce(opcode, type, receiver.value, subscript));
  return result;
}

Register FunctionLowering::key(const IndexExpr& expr, bool isKept) {
  const Register value = isKept ? transferred(*expr.index, expr.index->type) : read(*expr.index);
  if (expr.indexKind == IndexKind::Dictionary) return asKey(value, expr.container);
  return typeOf(value)->is(TypeKind::Never) ? unreachable(kInt) : convertNumber(value, kInt);
}

/// Dictionaries hold their keys boxed, and the optional of a key type is its boxed form.
Register FunctionLowering::asKey(Register key, const Type* dictionary) {
  const Type* type = dictionary->key;
  return convert(key, type->form == Form::Boxed || type->is(TypeKind::Int) ? type : types_.optional(type));
}

}  // namespace cvm
