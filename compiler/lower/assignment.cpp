// Assignment, swap, and the declaration that moves a value out of a place and another one in.
#include <array>

#include "compiler/ir/value_kinds.h"
#include "compiler/lower/function_lowering.h"

namespace cvm {
namespace {

/// Whether two chains of fields certainly give one value, if nothing is written between them.
bool isSamePath(const Expr& left, const Expr& right) {
  if (left.kind != right.kind) return false;
  if (left.is<IdentifierExpr>()) return left.as<IdentifierExpr>().symbol == right.as<IdentifierExpr>().symbol;
  return left.is<MemberExpr>() && left.as<MemberExpr>().member == right.as<MemberExpr>().member &&
         isSamePath(*leadingOperand(left), *leadingOperand(right));
}

/// The `left` of `left.concat(right)` on a String; null for any other expression.
const Expr* concatenatedString(const Expr& expr) {
  const auto* call = expr.tryAs<CallExpr>();
  const auto* method = call != nullptr ? call->callee->tryAs<MemberExpr>() : nullptr;
  const bool isConcat =
      method != nullptr && method->name.text == "concat" && method->receiver->type->is(TypeKind::String);
  return isConcat ? method->receiver : nullptr;
}

bool isRegisterVariable(const Expr& expr) {
  const auto* name = expr.tryAs<IdentifierExpr>();
  return name != nullptr && name->symbol->isLocal() && !name->symbol->isCaptured;
}

}  // namespace

FunctionLowering::Target FunctionLowering::target(const Expr& expr, Expressions later,
                                                  Callback<void()> evaluateLater) {
  Target result{&expr, {}};
  if (expr.is<IdentifierExpr>()) {
    evaluateLater();
  } else if (const auto* access = expr.tryAs<MemberExpr>()) {
    result.container = objectBefore(*access->receiver, Intent::Write, later, evaluateLater);
  } else {
    const auto& indexing = expr.as<IndexExpr>();
    const std::array<const Expr*, 2> operands = {indexing.index, later.empty() ? nullptr : later[0]};
    result.container =
        objectBefore(*indexing.receiver, Intent::Write, std::span(operands).first(1 + later.size()), [&] {
          result.key = key(indexing, true);
          evaluateLater();
        });
  }
  return result;
}

/// A target that stays right whatever runs before it is used.
FunctionLowering::Target FunctionLowering::heldTarget(const Expr& expr) {
  Target result{&expr, {}};
  if (expr.is<IdentifierExpr>()) return result;
  result.container = object(*leadingOperand(expr), Intent::Anchor);
  anchorOf(result.container);
  if (const auto* indexing = expr.tryAs<IndexExpr>()) result.key = key(*indexing, true);
  return result;
}

FunctionLowering::Place FunctionLowering::load(const Target& target) {
  const Expr& expr = *target.expr;
  const Register container = target.container.value;
  at(expr.range);
  if (const auto* name = expr.tryAs<IdentifierExpr>()) {
    const Register value = variable(*name, Intent::Read).value;
    return {produce(Opcode::Move, typeOf(value), value)};
  }
  if (const auto* access = expr.tryAs<MemberExpr>()) {
    return {produce(Opcode::GetField, access->member->type, container, pools_.name(access->member->name))};
  }
  const Type* element = typeOf(container)->element;
  const Register value = typeOf(container)->isArray()
                             ? produce(Opcode::GetElement, element, container, target.key)
                             : produce(Opcode::GetEntry, types_.optional(element), container, target.key);
  return {isReferenceType(expr.as<IndexExpr>().receiver->type) ? takenThroughReference(value) : value};
}

void FunctionLowering::store(const Target& target, Register value) {
  const Expr& expr = *target.expr;
  const Register container = target.container.value;
  at(expr.range);
  if (const auto* name = expr.tryAs<IdentifierExpr>()) return assignVariable(*name->symbol, value);
  if (const auto* access = expr.tryAs<MemberExpr>()) {
    emit(Opcode::SetField, container, pools_.name(access->member->name),
         convert(value, access->member->type));
  } else if (typeOf(container)->isArray()) {
    emit(Opcode::SetElement, container, target.key, convert(value, typeOf(container)->element));
  } else {
    emit(Opcode::SetEntry, container, target.key,
         convert(value, types_.optional(typeOf(container)->element)));
  }
  hold(target.container);
}

void FunctionLowering::requireEmpty(const Target& target) {
  if (const auto* access = target.expr->tryAs<MemberExpr>()) {
    at(access->range);
    return emit(Opcode::RequireVacant, target.container.value, pools_.name(access->member->name));
  }
  const Register old = load(target).value;
  if (!typeOf(old)->is(TypeKind::Optional)) return;
  const Label empty = newLabel();
  emit(Opcode::JumpIfNil, old, empty);
  fail(FailReason::ResourceLoss, text("`<-!` found a resource in its target"));
  bind(empty);
}

/// `place = head.concat(a).concat(b)`. The place often holds `head` itself, so it lets go of its string just
/// before the last step, which can then append in place. Otherwise a loop of these would be quadratic.
void FunctionLowering::appendingAssignment(const AssignStmt& stmt) {
  std::vector<const Expr*> pieces;  // From last to first.
  const Expr* first = stmt.value;
  for (; concatenatedString(*first) != nullptr; first = concatenatedString(*first)) {
    pieces.push_back(first->as<CallExpr>().arguments[0].value);
  }
  Register head = kNone;
  Register tail = kNone;
  const Expr* operand = stmt.value;
  const Target place = target(*stmt.target, {&operand, 1}, [&] {
    head = read(*first);
    for (; !pieces.empty(); pieces.pop_back()) {
      const Register piece = readAs(*pieces.back(), kString);
      at(operand->range);
      tail = tail == kNone ? piece : produce(Opcode::Concatenate, kString, tail, piece);
    }
  });
  store(place, text(""));
  at(operand->range);
  store(place, produce(Opcode::Concatenate, kString, head, tail));
}

void FunctionLowering::assignment(const AssignStmt& stmt) {
  if (concatenatedString(*stmt.value) != nullptr && !isRegisterVariable(*stmt.target)) {
    return appendingAssignment(stmt);
  }
  Register value = kNone;
  const Expr* operand = stmt.value;
  const Target place =
      target(*stmt.target, {&operand, 1}, [&] { value = transferred(*operand, stmt.target->type); });
  // An initialiser may move into a field with `<-`, and the checker lets it do so more than once.
  const auto* access = stmt.target->tryAs<MemberExpr>();
  const bool isFirst =
      access == nullptr || stmt.transfer.kind == TransferKind::Copy ||
      (movedFields_.insert(access->member).second && exits_.empty() && enclosing_ == nullptr);
  if (stmt.transfer.kind == TransferKind::ForceMove || !isFirst) requireEmpty(place);
  store(place, value);
}

void FunctionLowering::swap(const SwapStmt& stmt) {
  const Expr* leftHolder = leadingOperand(*stmt.left);
  const Expr* rightHolder = leadingOperand(*stmt.right);
  const std::array<const Expr*, 2> sides = {stmt.left, stmt.right};
  const bool isQuiet = !footprintOf(sides).writesAnything();
  Target left{stmt.left, {}};
  Target right{stmt.right, {}};
  if (isQuiet && (leftHolder == nullptr || rightHolder == nullptr)) {
    left = target(*stmt.left, {}, [] {});
    right = target(*stmt.right, {}, [] {});
  } else if (isQuiet && isSamePath(*leftHolder, *rightHolder)) {
    left = target(*stmt.left, {}, [] {});
    right.container = left.container;
    if (const auto* indexing = stmt.right->tryAs<IndexExpr>()) right.key = key(*indexing, true);
  } else {
    left = heldTarget(*stmt.left);
    right = heldTarget(*stmt.right);
    for (Target* side : {&left, &right}) {
      if (side->container.anchor != kNone) side->container = throughReference(side->container.anchor);
    }
  }
  if (right.key != kNone)
    right.key = produce(Opcode::Move, typeOf(right.key), right.key);  // As in `i <-> a[i]`.
  const Place leftValue = load(left);
  const Place rightValue = load(right);
  const Register newLeft = transfer(rightValue);
  const Register newRight = transfer(leftValue);
  store(left, newLeft);
  store(right, newRight);
}

/// The old value leaves before the new one is evaluated, and its place is empty in between.
Register FunctionLowering::secondTransfer(const VariableDecl& declaration, const Type* type) {
  const Expr* operand = declaration.secondValue;
  const bool isQuiet =
      !footprintOf({&operand, 1}).writesOutsideLocals() && !mayBeStructContainer(operand->type);
  Target place = isQuiet ? target(*declaration.value, {}, [] {}) : heldTarget(*declaration.value);
  const Register old = convert(transfer(load(place)), type);
  const bool isEntry = place.key != kNone && typeOf(place.container.value)->is(TypeKind::Dictionary);
  const bool isOptional = declaration.value->type->is(TypeKind::Optional);
  if (isOptional && (!isQuiet || isEntry)) store(place, nil(declaration.value->type));

  const Register value = transferred(*operand, declaration.value->type);
  if (place.container.anchor != kNone) place.container = throughReference(place.container.anchor);
  if (isOptional && !isQuiet) requireEmpty(place);
  store(place, value);
  return old;
}

}  // namespace cvm
