// The order in which a receiver and the other operands of its operation are evaluated.
//
// The language says receiver first. But to write a container we must make it unique last, since an operand
// could share it again:
//
//   rows.append(rows[0])            // The argument copies a row, and shares it.
//   list.append(grow(&list))        // The argument writes to the receiver.
//
// Anchoring the receiver while the operands run is always right, and costs a reference to each container on
// its path. So `orderOf` looks for a cheaper order that no program could tell from the real one.
#include "compiler/lower/receivers.h"

#include <algorithm>

#include "compiler/ir/value_kinds.h"
#include "compiler/lower/places.h"

namespace cvm::lowering {
namespace {

enum class Order : uint8_t {
  AsWritten,
  ReceiverLast,
  /// The receiver is read once only so that its aborts come first, and then walked again after the operands.
  ReceiverTwice,
  Anchored,
};

/// Whether `expr` is a chain of fields, which cannot abort or have effects. With `isConstant`, also whether
/// it gives the same container whatever runs.
bool isFieldPath(const Expr& expr, bool isConstant) {
  if (const auto* name = expr.tryAs<IdentifierExpr>())
    return !isConstant || name->symbol->isConstant || isPrivateLocal(*name->symbol);
  const auto* member = expr.tryAs<MemberExpr>();
  return member != nullptr && member->member->kind == MemberKind::Field && !member->isOptionalChaining &&
         (!isConstant || member->member->isConstant) && isFieldPath(*member->receiver, isConstant);
}

/// Whether evaluating the operands may leave a container shared with one of their values.
bool mayShare(std::span<const Expr* const> operands) {
  return std::ranges::any_of(operands, [](const Expr* operand) {
    return mayBeStructContainer(operand->type) || isResource(operand->type) ||
           operand->type->is(TypeKind::Function);
  });
}

/// For operands that write something. The receiver can wait for them only if they cannot change which it is.
Order orderAmongWrites(const Expr& receiver, const Footprint& operands) {
  // They could move the resource at its root away, and the path would then lead nowhere.
  const Symbol* root = rootVariable(receiver);
  const bool mayBeMoved = root != nullptr && isResource(root->type) && operands.writesLocal(root);
  // A field that is reached through a reference is found in whatever that points at by then.
  const bool isFoundThroughReference = isReferenceType(receiver.type) && !receiver.is<IdentifierExpr>();
  const bool isOptionalReference = receiver.is<IdentifierExpr>() && isReferenceType(receiver.type) &&
                                   receiver.type->is(TypeKind::Optional);
  if (!isFieldPath(receiver, true) || mayBeMoved || isFoundThroughReference || isOptionalReference)
    return Order::Anchored;
  // A reference that is dead already must abort before they have any effect.
  return mayBeMortalReference(receiver.type) ? Order::ReceiverTwice : Order::ReceiverLast;
}

/// `isChained` says that a nil receiver skips the operands, so that it cannot come after them.
Order orderOf(FootprintAnalysis& footprints, const CompositeInfo* self, const Expr& receiver, bool isWritten,
              std::span<const Expr* const> later, bool isChained) {
  const Type* type = withoutOptionals(receiver.type);
  const bool isImmutable = !isReferenceType(type) && !isContainerType(type) && !type->is(TypeKind::Interface);
  if (isImmutable || later.empty()) return Order::AsWritten;

  const Footprint operands = footprints.ofExpressions(later, self);
  if (operands.writesAnything()) return isChained ? Order::Anchored : orderAmongWrites(receiver, operands);
  // A chain of fields costs nothing to put off, and its alias then lives for less time.
  if (!isChained && isFieldPath(receiver, false)) return Order::ReceiverLast;
  const bool staysUnique = !isWritten || !mayShare(later);
  if (staysUnique) return Order::AsWritten;
  if (isChained) return Order::Anchored;

  const Expr* path = &receiver;
  const Footprint walk = footprints.ofExpressions({&path, 1}, self);
  if (walk.writesAnything()) return Order::Anchored;
  if (!operands.isObservable) return Order::ReceiverLast;
  return walk.makesCall ? Order::Anchored : Order::ReceiverTwice;
}

}  // namespace

Place objectBefore(Context& cx, const Expr& expr, Intent intent, Expressions later,
                   Callback<void()> evaluateLater, std::optional<Label> onNil) {
  Order order =
      orderOf(cx.program.footprints(), cx.self, expr, intent != Intent::Read, later, onNil.has_value());
  // The branches in a receiver that is walked twice would be counted twice.
  if (order == Order::ReceiverTwice && cx.program.countsBranches()) order = Order::Anchored;
  if (order == Order::ReceiverTwice) objectOf(cx, expr, Intent::Read);
  if (order == Order::ReceiverTwice || order == Order::ReceiverLast) {
    evaluateLater();
    return objectOf(cx, expr, intent);
  }
  Place receiver = objectOf(cx, expr, order == Order::Anchored ? Intent::Anchor : intent, onNil);
  // The members of an optional itself only read it.
  if (order == Order::AsWritten || cx.code.typeOf(receiver.value)->is(TypeKind::Optional)) {
    evaluateLater();
    return receiver;
  }
  const Register anchor = anchorOf(cx, receiver);
  evaluateLater();
  cx.code.at(expr.range);
  return throughReference(cx, anchor);
}

}  // namespace cvm::lowering
