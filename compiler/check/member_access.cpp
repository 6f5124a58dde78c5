// Reading members and elements. Through a reference, whatever has parts of its own is read as a reference
// too, so that nothing is copied or moved out of its owner.
#include "compiler/check/member_access.h"

#include "compiler/check/access_control.h"
#include "compiler/check/attachments.h"
#include "compiler/check/builtin_rules.h"
#include "compiler/check/calls.h"
#include "compiler/check/entitlement_advice.h"
#include "compiler/check/entitlements.h"
#include "compiler/check/expressions.h"
#include "compiler/check/members.h"
#include "compiler/check/type_rules.h"
#include "compiler/diagnostics/spelling.h"

namespace cvm::checking {
namespace {

/// A member that the receiver has by being the name of a built-in type.
const Member* findMemberOfName(Unit& unit, const Symbol* name, std::string_view member) {
  if (name == nullptr || name->kind != SymbolKind::BuiltinType) return nullptr;
  return findStaticMember(unit.universe, name->namedType, member);
}

std::string_view replacementFor(const Type* receiver, std::string_view name) {
  if (receiver->is(TypeKind::Reference)) receiver = receiver->element;
  if (receiver->id != "Account") return {};
  if (name == "getCapability") return "capabilities.get";
  if (name == "link") return "capabilities.storage.issue";
  if (name == "unlink") return "capabilities.unpublish";
  return {};
}

void reportUnknownMember(Unit& unit, const MemberExpr& expr, const Type* receiver) {
  const Symbol* name = namedBy(*expr.receiver);
  const bool isBuiltinName = name != nullptr && name->kind == SymbolKind::BuiltinType;
  const bool isEnumName = name != nullptr && name->kind == SymbolKind::Enum;
  const Type* shown = isBuiltinName ? name->namedType : isEnumName ? name->composite->type : receiver;
  const std::string_view written = expr.name.text;
  DiagnosticBuilder builder = unit.report(expr.name.range, kNoSuchMember, shown, written);
  if (receiver->is(TypeKind::Optional) &&
      findMember(unit.universe, withoutOptionals(receiver), written) != nullptr) {
    const bool chainingIsEnough = optionalDepth(receiver) == 1 && !expr.isOptionalChaining;
    builder.help(chainingIsEnough ? "the value is optional; write `?.{0}`, or unwrap it first"
                                  : "the value has several levels of `?`; unwrap each of them first",
                 written);
  } else if (const std::string_view replacement = replacementFor(receiver, written); !replacement.empty()) {
    builder.help("since Cadence 1.0, use `{0}`", replacement);
  } else if (receiver->id.ends_with("&Account") &&
             findMember(unit.universe, unit.types.find("Account.Storage"), written) != nullptr) {
    builder.help("since Cadence 1.0, use `storage.{0}`", written);
  } else {
    ClosestName closest(written);
    if (isBuiltinName) {
      unit.universe.builtins.considerMembers(closest, shown, Placement::Static);
    } else {
      considerMembers(unit.universe, shown, closest);
    }
    if (closest.best() != written) builder.suggest(closest.best());
  }
}

/// The type of a field that is read through `reference`.
const Type* fieldThroughReference(Unit& unit, const MemberExpr& expr, const Type* reference) {
  const Member& field = *expr.member;
  const Type* type =
      unit.universe.fieldsThroughReferences.remember(reference, field.name, [&]() -> const Type* {
        std::optional<Authorization> granted = Authorization{};
        if (field.access.kind == AccessKind::Mapping)
          granted = applyMapping(unit.types, field.access.mapping, reference->authorization);
        return granted ? seenThroughReference(unit.types, field.type, reference->authorization, *granted)
                       : nullptr;
      });
  if (type != nullptr) return type;
  unit.report(expr.range, kUnrepresentableImage, field.access.mapping, reference);
  return kInvalidType;
}

void checkWritableThrough(Unit& unit, const IndexExpr& expr, const Type* reference) {
  const Type* mutate = unit.types.find("Mutate");
  if (permits(reference->authorization, {{&mutate, 1}})) return;
  const Authorization both =
      makeAuthorization(unit.types, {unit.types.find("Insert"), unit.types.find("Remove")}, false);
  if (permits(reference->authorization, both)) return;
  DiagnosticBuilder builder = unit.report(expr.range, kUnauthorizedAssignment, reference);
  adviseOnEntitlements(unit, builder, *expr.receiver, {{&mutate, 1}});
}

/// Checks the index, and gives the element's type as the container holds it.
const Type* checkElement(Unit& unit, IndexExpr& expr, const Type* container) {
  if (container->is(TypeKind::Dictionary)) {
    expr.indexKind = IndexKind::Dictionary;
    checkExpression(unit, *expr.index, container->key);
    return unit.types.optional(container->element);
  }
  checkExpression(unit, *expr.index, primitive(TypeKind::Integer));
  expr.indexKind = container->isArray() ? IndexKind::Array : IndexKind::String;
  return container->isArray() ? container->element : primitive(TypeKind::Character);
}

}  // namespace

const Type* checkMember(Unit& unit, MemberExpr& expr, const Type* receiver, Use use) {
  if (isInvalid(receiver)) return kInvalidType;
  const bool isChained = expr.isOptionalChaining && receiver->is(TypeKind::Optional);
  if (expr.isOptionalChaining && !isChained)
    unit.report(expr.name.range, kNeedlessChaining, receiver).help("write `.`");
  expr.isOptionalChaining = isChained;  // Even a rejected expression may serve as a `CallExpr::origin`.
  const Type* holder = isChained ? receiver->element : receiver;

  expr.member = findMemberOfName(unit, namedBy(*expr.receiver), expr.name.text);
  if (expr.member == nullptr) expr.member = findMember(unit.universe, holder, expr.name.text);
  if (expr.member == nullptr) {
    reportUnknownMember(unit, expr, holder);
    return kInvalidType;
  }
  const Member& member = *expr.member;
  if (member.builtin != nullptr) {
    checkBuiltinMember(unit, member, holder, expr.receiver->range);
    noteOrigin(unit, expr, member.type);
  }
  checkReadable(unit, expr, holder);
  if (member.isFunction() && use != Use::Callee && isResource(receiver)) {
    unit.report(expr.range, kResourceMethodBinding, member.name)
        .help("take the function from a reference instead");
  }

  expr.presentType = member.type;
  if (holder->is(TypeKind::Reference) && member.isField()) {
    expr.yieldsReference = use != Use::Target && isReachedByReference(member.type) && !isMemberOfSelf(expr);
    if (expr.yieldsReference) expr.presentType = fieldThroughReference(unit, expr, holder);
  } else {
    expr.yieldsReference = member.builtin != nullptr && lendsElements(holder, *member.builtin);
  }
  return isChained && !expr.presentType->is(TypeKind::Optional) ? unit.types.optional(expr.presentType)
                                                                : expr.presentType;
}

const Type* checkIndex(Unit& unit, IndexExpr& expr, const Type* receiver, Use use) {
  if (isInvalid(receiver)) return kInvalidType;
  const bool isReference = receiver->is(TypeKind::Reference);
  const Type* container = expr.container = isReference ? receiver->element : receiver;
  const bool hasElements = container->isArray() || container->is(TypeKind::Dictionary);
  if (!hasElements && container != kStringType && !canHaveAttachments(container)) {
    DiagnosticBuilder builder = unit.report(expr.receiver->range, kNotIndexable, receiver);
    if (receiver->is(TypeKind::Optional)) builder.help("unwrap the optional first");
    return kInvalidType;
  }
  if (use == Use::Target && !hasElements) {
    unit.report(expr.receiver->range, kNotIndexAssignable, receiver);
    return kInvalidType;
  }
  if (canHaveAttachments(container)) return checkAttachmentAccess(unit, expr, receiver);

  const Type* element = checkElement(unit, expr, container);
  if (!isReference) return element;
  if (use == Use::Target) checkWritableThrough(unit, expr, receiver);
  expr.yieldsReference = use != Use::Target && isReachedByReference(element);
  return expr.yieldsReference ? seenThroughReference(unit.types, element, receiver->authorization) : element;
}

bool isMemberOfSelf(const Expr& expr) {
  const auto* member = expr.tryAs<MemberExpr>();
  const auto* receiver = member == nullptr ? nullptr : member->receiver->tryAs<IdentifierExpr>();
  return receiver != nullptr && receiver->symbol != nullptr && receiver->symbol->kind == SymbolKind::Self;
}

}  // namespace cvm::checking
