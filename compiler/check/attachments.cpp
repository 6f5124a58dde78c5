// An attachment is never a value of its own: it is seen only by reference, with the rights of its base.
#include "compiler/check/attachments.h"

#include <algorithm>

#include "compiler/check/entitlements.h"
#include "compiler/check/expressions.h"
#include "compiler/check/type_resolver.h"
#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

bool isValidBase(const Type* base) {
  if (base->is(TypeKind::Interface)) return base->nominal->kind != CompositeKind::Contract;
  if (base->is(TypeKind::Composite)) return canHaveAttachments(base) && !base->nominal->location.empty();
  return base->is(TypeKind::AnyStruct) || base->is(TypeKind::AnyResource);
}

bool isAttachmentFor(Unit& unit, const Type* attachment, const Type* holder) {
  if (!attachment->isComposite(CompositeKind::Attachment) || !canHaveAttachments(holder)) return false;
  const Type* base = attachment->nominal->base;
  return isInvalid(base) || isSubtype(holder, valueTypeOf(unit.types, base));
}

/// The names in an expression of the form `A.B.C`; none if it has another.
std::vector<Identifier> pathOf(const Expr& whole) {
  std::vector<Identifier> path;
  const Expr* expr = &whole;
  for (; expr->is<MemberExpr>() && !expr->as<MemberExpr>().isOptionalChaining;
       expr = expr->as<MemberExpr>().receiver) {
    path.push_back(expr->as<MemberExpr>().name);
  }
  if (!expr->is<IdentifierExpr>()) return {};
  path.push_back({expr->as<IdentifierExpr>().name, expr->range});
  std::ranges::reverse(path);
  return path;
}

}  // namespace

void declareAttachmentBase(Unit& unit, const CompositeInfo& attachment) {
  const CompositeDecl& declaration = *attachment.declaration;
  const Type* base = resolveNamedType(unit, *declaration.baseType);
  if (!isInvalid(base) && !isValidBase(base)) {
    unit.report(declaration.baseType->range, kAttachmentBase, base);
    base = kInvalidType;
  }
  attachment.type->nominal->base = base;
  attachment.type->nominal->isResource = isResource(base);
  if (!declaration.conformances.empty())
    unit.report(declaration.conformances[0]->range, kAttachmentConformance);
}

void checkAttachmentEntitlements(Unit& unit, const CompositeInfo& attachment) {
  const Type* base = attachment.type->nominal->base;
  if (isInvalid(base)) return;
  const auto supported = supportedEntitlements(unit.universe, base).entitlements;
  for (const Member* member : attachment.members) {
    for (const Type* entitlement : member->access.entitlements.entitlements) {
      if (std::ranges::find(supported, entitlement) != supported.end()) continue;
      unit.report(member->range, kAttachmentEntitlement, base, entitlement);
    }
  }
}

const Type* checkAttach(Unit& unit, AttachExpr& expr) {
  const Type* attachment = inferExpression(unit, *expr.call, nullptr, Use::Consumed);
  const Type* holder = inferExpression(unit, *expr.base);
  if (isInvalid(attachment) || isInvalid(holder)) return kInvalidType;
  requireMoveOperator(unit, *expr.base, attachment);
  if (!attachment->isComposite(CompositeKind::Attachment)) {
    unit.report(expr.call->range, kAttachNonAttachment, attachment);
    return kInvalidType;
  }
  if (requireType(unit, *expr.base, holder, valueTypeOf(unit.types, attachment->nominal->base)) != holder)
    return kInvalidType;
  if (canHaveAttachments(holder)) return holder;
  unit.report(expr.base->range, kAttachToInvalidType, holder);
  return kInvalidType;
}

const Type* checkAttachmentAccess(Unit& unit, IndexExpr& expr, const Type* receiver) {
  expr.indexKind = IndexKind::Attachment;
  const std::vector<Identifier> path = pathOf(*expr.index);
  const Type* attachment = path.empty() ? nullptr : resolvePath(unit, path);
  if (attachment == nullptr || !isAttachmentFor(unit, attachment, expr.container)) {
    if (attachment != kInvalidType) unit.report(expr.index->range, kInvalidTypeIndex, receiver);
    return kInvalidType;
  }
  expr.attachment = attachment;
  const Authorization granted = receiver->is(TypeKind::Reference)
                                    ? receiver->authorization
                                    : supportedEntitlements(unit.universe, attachment);
  return unit.types.optional(unit.types.reference(attachment, granted));
}

void checkRemove(Unit& unit, RemoveStmt& statement) {
  const Type* attachment = statement.attachment = resolveNamedType(unit, *statement.attachmentName);
  const Type* holder = inferExpression(unit, *statement.base);
  if (!isInvalid(attachment) && !isInvalid(holder) && !isAttachmentFor(unit, attachment, holder)) {
    unit.report(statement.range, kInvalidRemove, attachment, holder);
  }
}

}  // namespace cvm::checking
