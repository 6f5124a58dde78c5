// The paths to values inside other values: fields, elements, and references along the way.
//
// A path is walked from its root, and the user's Intent goes down with it. For `grid.rows[1].cells`:
//
//   Read     GetField, GetElement, GetField                          an alias; nothing changes
//   Write    Unique, GetFieldUnique, GetElementUnique, ...           each container is cloned if it is shared
//   Anchor   the same, with a Borrow of each under the one before    it keeps its identity whatever runs
//
// A reference on the way starts the walk afresh, since what it points at is unique already.
#include "compiler/lower/places.h"

#include "compiler/ir/value_kinds.h"
#include "compiler/lower/builtins.h"
#include "compiler/lower/counted_test.h"
#include "compiler/lower/dictionary_views.h"
#include "compiler/lower/expressions.h"
#include "compiler/lower/optionals.h"
#include "compiler/lower/receivers.h"
#include "compiler/lower/variables.h"
#include "compiler/syntax/decisions.h"
#include "vm/bytecode/builtin.h"

namespace cvm::lowering {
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

bool isStatic(const Member& member) {
  return member.kind == MemberKind::EnumCase || member.kind == MemberKind::NestedType ||
         (member.builtin != nullptr && (member.builtin->flags & Builtin::kStatic) != 0);
}

/// Whatever else a case is read from, such as `kinds[next()]`, is evaluated for its effects.
bool isNameOfEnum(const Expr& expr) {
  if (const auto* member = expr.tryAs<MemberExpr>()) return member->member->kind == MemberKind::NestedType;
  return expr.is<IdentifierExpr>() && !expr.type->is(TypeKind::Optional);
}

/// The field itself, even where the expression gives a reference to it.
Place fieldOf(Context& cx, const MemberExpr& expr, Intent intent, std::optional<Label> onNil) {
  const Member& named = *expr.member;
  const bool isWritten = intent != Intent::Read && mayBeStructContainer(named.type);
  if (named.kind == MemberKind::BuiltinField) {
    if (const std::optional<Register> length = onNil ? std::nullopt : viewLength(cx, expr)) return {*length};
    const bool anchors = named.builtin->has(Builtin::kNeedsAnchor) ||
                         (isReferenceType(expr.receiver->type) && needsTransfer(named.type));
    Place receiver = isStatic(named)
                         ? Place()
                         : objectOf(cx, *expr.receiver, anchors ? Intent::Anchor : Intent::Read, onNil);
    cx.code.at(expr.range);
    if (named.builtin->has(Builtin::kNeedsAnchor)) anchorOf(cx, receiver);
    const Register value = builtinField(cx, expr, receiver.value);
    if (anchors) holdAnchor(cx, receiver);
    if (isWritten) cx.code.emit(Opcode::Unique, value);
    return {.value = value, .isFresh = intent == Intent::Read};
  }
  if (!mayBeStructContainer(named.type) && !isResource(named.type)) intent = Intent::Read;
  Place receiver = objectOf(cx, *expr.receiver, intent, onNil);
  cx.code.at(expr.range);
  if (cx.code.typeOf(receiver.value)->is(TypeKind::Never)) return {cx.code.unreachable(named.type)};
  Place result;
  if (intent == Intent::Anchor) result.parent = anchorOf(cx, receiver);
  result.value = cx.code.produce(isWritten ? Opcode::GetFieldUnique : Opcode::GetField, named.type,
                                 receiver.value, cx.pools.name(named.name));
  return result;
}

/// The element itself, even where the expression gives a reference to it.
Place elementOf(Context& cx, const IndexExpr& expr, Intent intent) {
  const bool isString = expr.indexKind == IndexKind::String;
  const Type* type = isString ? primitive(TypeKind::Character) : expr.container->element;
  if (!mayBeStructContainer(type) && !isResource(type)) intent = Intent::Read;
  Register subscript = kNone;
  const Expr* operand = expr.index;
  Place receiver =
      objectBefore(cx, *expr.receiver, intent, {&operand, 1}, [&] { subscript = keyOf(cx, expr, false); });
  cx.code.at(expr.range);
  Place result;
  if (intent == Intent::Anchor) result.parent = anchorOf(cx, receiver);
  const bool isWritten = intent != Intent::Read && mayBeStructContainer(type);
  Opcode opcode = isWritten ? Opcode::GetElementUnique : Opcode::GetElement;
  if (isString) opcode = Opcode::GetCharacter;
  if (expr.indexKind == IndexKind::Dictionary) {
    opcode = isWritten ? Opcode::GetEntryUnique : Opcode::GetEntry;
    type = cx.types.optional(type);
  }
  result.value = cx.code.afterCall(cx.code.produce(opcode, type, receiver.value, subscript));
  return result;
}

/// As `objectOf`, where `onNil` need not be that of a `?.`.
Place objectOrNil(Context& cx, const Expr& expr, Intent intent, std::optional<Label> onNil) {
  const auto* name = expr.tryAs<IdentifierExpr>();
  const Variable* result =
      name != nullptr && name->symbol->kind == SymbolKind::Result ? cx.scope.find(*name->symbol) : nullptr;
  const bool isReferent = result != nullptr && result->home == Variable::Home::Referent;
  if (!onNil && expr.type->is(TypeKind::Optional)) return evaluate(cx, expr, intent);
  if (isReferent || isPassingReference(expr)) {
    Place direct;
    if (isReferent) {
      direct.value = result->location;
    } else if (const auto* force = expr.tryAs<ForceExpr>()) {
      const Label absent = cx.code.newLabel();
      const Label end = cx.code.newLabel();
      direct = objectOrNil(cx, *force->operand, intent, absent);
      cx.code.emit(Opcode::Jump, end);
      cx.code.bind(absent);
      forceNil(cx, *force);
      cx.code.bind(end);
    } else {
      direct = expr.is<MemberExpr>() ? fieldOf(cx, expr.as<MemberExpr>(), intent, {})
                                     : elementOf(cx, expr.as<IndexExpr>(), intent);
    }
    return onNil ? unwrapOr(cx, direct, *onNil) : direct;
  }
  if (isReferenceType(expr.type)) intent = Intent::Read;
  const Place value = onNil ? payloadAsItIs(cx, expr, intent, *onNil) : evaluate(cx, expr, intent);
  if (!cx.code.typeOf(value.value)->is(TypeKind::Reference)) return value;
  cx.code.at(expr.range);
  return throughReference(cx, value.value);
}

}  // namespace

Place objectOf(Context& cx, const Expr& expr, Intent intent, std::optional<Label> onNil) {
  if (!onNil) return objectOrNil(cx, expr, intent, onNil);
  Place receiver;
  countedTest(cx, chainKey(expr), *onNil,
              [&](Label isNil) { receiver = objectOrNil(cx, expr, intent, isNil); });
  return receiver;
}

Place throughReference(Context& cx, Register reference) {
  return {.value = cx.code.produce(Opcode::Dereference, cx.code.typeOf(reference)->element, reference),
          .anchor = reference};
}

Register anchorOf(Context& cx, Place& place) {
  if (place.anchor == kNone)
    place.anchor = borrow(cx, place, cx.types.reference(cx.code.typeOf(place.value)));
  return place.anchor;
}

Register borrow(Context& cx, const Place& place, const Type* type, bool isImplicit) {
  const Type* reference = withoutOptionals(type);
  return mapOptional(cx, place.value, type, [&](Register value) {
    if (cx.code.typeOf(value)->is(TypeKind::Reference) && isImplicit) return value;
    const Type* form = cx.code.typeOf(value);
    if (form->form != Form::Boxed && !form->is(TypeKind::Int)) {
      // A scalar is boxed on its way in, and the reference is then narrowed to the type that was asked for.
      const Register boxed = cx.code.convert(value, primitive(TypeKind::AnyStruct));
      const Type* wide = cx.types.reference(primitive(TypeKind::AnyStruct), reference->authorization);
      return cx.code.convert(cx.code.produce(Opcode::Borrow, wide, boxed), reference);
    }
    if (place.parent == kNone) return cx.code.produce(Opcode::Borrow, reference, value);
    return cx.code.produce(isImplicit ? Opcode::BorrowMember : Opcode::BorrowInner, reference, value,
                           place.parent);
  });
}

// A container behind a reference was never converted to the type that the reference shows, so what comes out
// of it may have more entitlements than that. A cast to its own static type takes them away.
Register takenThroughReference(Context& cx, Register value) {
  return mayHideEntitlements(cx.code.typeOf(value))
             ? cx.code.produce(Opcode::ForceCast, cx.code.typeOf(value), value)
             : value;
}

void holdAnchor(Context& cx, const Place& place) {
  if (place.anchor != kNone) cx.code.emit(Opcode::Hold, place.anchor);
}

Place memberOf(Context& cx, const MemberExpr& expr, Intent intent, std::optional<Label> onNil) {
  const Member& named = *expr.member;
  cx.code.at(expr.range);
  if (named.kind == MemberKind::EnumCase) {
    if (!isNameOfEnum(*expr.receiver)) objectOf(cx, *expr.receiver, Intent::Read, onNil);
    return {.value = cx.code.constant(named.owner->type, named.index), .isFresh = true};
  }
  if (named.kind == MemberKind::NestedType) return {functionValue(cx, *named.nested, expr.presentType)};
  if (named.isFunction()) {
    const Place receiver = isStatic(named) ? Place() : objectOf(cx, *expr.receiver, Intent::Anchor, onNil);
    cx.code.at(expr.range);
    return {boundMethod(cx, expr, receiver)};
  }
  if (!expr.yieldsReference) return fieldOf(cx, expr, intent, onNil);
  const Place value = fieldOf(cx, expr, isReferenceType(named.type) ? Intent::Read : Intent::Anchor, onNil);
  return {.value = borrow(cx, value, expr.presentType, true), .isFresh = !isReferenceType(named.type)};
}

Place indexed(Context& cx, const IndexExpr& expr, Intent intent) {
  if (expr.indexKind == IndexKind::Attachment) {
    const Place base = objectOf(cx, *expr.receiver, Intent::Anchor);
    cx.code.at(expr.range);
    return {.value = borrow(cx, attachmentOf(cx, base, expr.attachment), expr.type), .isFresh = true};
  }
  if (const std::optional<Register> first = intent == Intent::Read ? viewFirst(cx, expr) : std::nullopt)
    return {.value = *first, .isFresh = true};
  if (!expr.yieldsReference) {
    Place value = elementOf(cx, expr, intent);
    if (isReferenceType(expr.receiver->type)) value.value = takenThroughReference(cx, value.value);
    return value;
  }
  const bool holdsReferences = isReferenceType(expr.container->element);
  const Place value = elementOf(cx, expr, holdsReferences ? Intent::Read : Intent::Anchor);
  return {.value = borrow(cx, value, expr.type, true), .isFresh = !holdsReferences};
}

Place attachmentOf(Context& cx, Place base, const Type* attachment) {
  const Register parent = anchorOf(cx, base);
  return {.value = cx.code.produce(Opcode::GetAttachment, cx.types.optional(attachment), base.value),
          .parent = parent};
}

Register keyOf(Context& cx, const IndexExpr& expr, bool isKept) {
  const Register value = isKept ? transferred(cx, *expr.index, expr.index->type) : read(cx, *expr.index);
  if (expr.indexKind == IndexKind::Dictionary) return cx.code.convert(value, expr.container->key);
  return cx.code.typeOf(value)->is(TypeKind::Never) ? cx.code.unreachable(kInt)
                                                    : cx.code.convertNumber(value, kInt);
}

}  // namespace cvm::lowering
