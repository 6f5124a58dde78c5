// Assignment, swap, and the declaration that moves a value out of a place and another one in.
//
// A *target* is a place with its container and key evaluated, which can then be loaded and stored without
// running anything twice. In `rows[next()][0] <-> spare`, `next` is called once, and the row is both read and
// written.
#include "compiler/lower/assignment.h"

#include <array>

#include "compiler/ir/value_kinds.h"
#include "compiler/lower/expressions.h"
#include "compiler/lower/places.h"
#include "compiler/lower/receivers.h"
#include "compiler/lower/variables.h"
#include "vm/bytecode/builtin.h"

namespace cvm::lowering {
namespace {

/// Somewhere that can be assigned to, with its operands evaluated.
struct Target {
  const Expr* expr;
  Place container;
  Register key = kNone;
};

/// Whether two chains of fields certainly give one value, if nothing is written between them.
bool isSamePath(const Expr& left, const Expr& right) {
  if (left.kind != right.kind) return false;
  if (left.is<IdentifierExpr>()) return left.as<IdentifierExpr>().symbol == right.as<IdentifierExpr>().symbol;
  return left.is<MemberExpr>() && left.as<MemberExpr>().member == right.as<MemberExpr>().member &&
         isSamePath(*leadingOperand(left), *leadingOperand(right));
}

/// The `left` of `left.concat(right)`, if that call becomes `opcode`; null for any other expression.
const Expr* leftOfConcat(const Expr& expr, Opcode opcode) {
  const auto* call = expr.tryAs<CallExpr>();
  const auto* method = call != nullptr ? call->callee->tryAs<MemberExpr>() : nullptr;
  const Builtin* builtin = method != nullptr ? method->member->builtin : nullptr;
  const bool isDirect = builtin != nullptr && method->receiver->type == method->member->ownerType;
  return isDirect && builtin->code.opcode == opcode ? method->receiver : nullptr;
}

const Expr* concatenatedString(const Expr& expr) { return leftOfConcat(expr, Opcode::Concatenate); }

bool isRegisterVariable(const Expr& expr) {
  const auto* name = expr.tryAs<IdentifierExpr>();
  return name != nullptr && name->symbol->isLocal() && !name->symbol->isCaptured;
}

Target targetOf(Context& cx, const Expr& expr, Expressions later, Callback<void()> evaluateLater) {
  Target result{&expr, {}};
  if (expr.is<IdentifierExpr>()) {
    evaluateLater();
  } else if (const auto* access = expr.tryAs<MemberExpr>()) {
    result.container = objectBefore(cx, *access->receiver, Intent::Write, later, evaluateLater);
  } else {
    const auto& indexing = expr.as<IndexExpr>();
    const std::array<const Expr*, 2> operands = {indexing.index, later.empty() ? nullptr : later[0]};
    result.container =
        objectBefore(cx, *indexing.receiver, Intent::Write, std::span(operands).first(1 + later.size()), [&] {
          result.key = keyOf(cx, indexing, true);
          evaluateLater();
        });
  }
  return result;
}

/// A target that stays right whatever runs before it is used.
Target heldTarget(Context& cx, const Expr& expr) {
  Target result{&expr, {}};
  if (expr.is<IdentifierExpr>()) return result;
  result.container = objectOf(cx, *leadingOperand(expr), Intent::Anchor);
  anchorOf(cx, result.container);
  if (const auto* indexing = expr.tryAs<IndexExpr>()) result.key = keyOf(cx, *indexing, true);
  return result;
}

Place load(Context& cx, const Target& target) {
  const Expr& expr = *target.expr;
  const Register container = target.container.value;
  cx.code.at(expr.range);
  if (const auto* name = expr.tryAs<IdentifierExpr>()) {
    const Register value = variableOf(cx, *name, Intent::Read).value;
    return {cx.code.produce(Opcode::Move, cx.code.typeOf(value), value)};
  }
  if (const auto* access = expr.tryAs<MemberExpr>()) {
    return {cx.code.produce(Opcode::GetField, access->member->type, container,
                            cx.pools.name(access->member->name))};
  }
  const Type* element = cx.code.typeOf(container)->element;
  const Register value =
      cx.code.typeOf(container)->isArray()
          ? cx.code.produce(Opcode::GetElement, element, container, target.key)
          : cx.code.produce(Opcode::GetEntry, cx.types.optional(element), container, target.key);
  return {isReferenceType(expr.as<IndexExpr>().receiver->type) ? takenThroughReference(cx, value) : value};
}

void store(Context& cx, const Target& target, Register value) {
  const Expr& expr = *target.expr;
  const Register container = target.container.value;
  cx.code.at(expr.range);
  if (const auto* name = expr.tryAs<IdentifierExpr>()) return assignVariable(cx, *name->symbol, value);
  if (const auto* access = expr.tryAs<MemberExpr>()) {
    cx.code.emit(Opcode::SetField, container, cx.pools.name(access->member->name),
                 cx.code.convert(value, access->member->type));
  } else if (cx.code.typeOf(container)->isArray()) {
    cx.code.emit(Opcode::SetElement, container, target.key,
                 cx.code.convert(value, cx.code.typeOf(container)->element));
  } else {
    cx.code.emit(Opcode::SetEntry, container, target.key,
                 cx.code.convert(value, cx.types.optional(cx.code.typeOf(container)->element)));
  }
  holdAnchor(cx, target.container);
}

void requireEmpty(Context& cx, const Target& target) {
  if (const auto* access = target.expr->tryAs<MemberExpr>()) {
    cx.code.at(access->range);
    return cx.code.emit(Opcode::RequireVacant, target.container.value, cx.pools.name(access->member->name));
  }
  const Register old = load(cx, target).value;
  if (!cx.code.typeOf(old)->is(TypeKind::Optional)) return;
  const Label empty = cx.code.newLabel();
  cx.code.emit(Opcode::JumpIfNil, old, empty);
  cx.code.fail(FailReason::ResourceLoss, cx.code.text("`<-!` found a resource in its target"));
  cx.code.bind(empty);
}

/// The value in a register that is not a variable's, since the variable may be written before it is used.
Register apartFromVariables(Context& cx, Register value) {
  return cx.program.isDebugged() ? cx.code.produce(Opcode::Move, cx.code.typeOf(value), value) : value;
}

/// `place = head.concat(a).concat(b)`. The place often holds `head` itself, so it lets go of its string just
/// before the last step, which can then append in place. Otherwise a loop of these would be quadratic.
void appendingAssignment(Context& cx, const AssignStmt& stmt) {
  std::vector<const Expr*> pieces;  // From last to first.
  const Expr* first = stmt.value;
  for (; concatenatedString(*first) != nullptr; first = concatenatedString(*first)) {
    pieces.push_back(first->as<CallExpr>().arguments[0].value);
  }
  Register head = kNone;
  Register tail = kNone;
  const Expr* operand = stmt.value;
  const Target place = targetOf(cx, *stmt.target, {&operand, 1}, [&] {
    head = apartFromVariables(cx, read(cx, *first));
    for (; !pieces.empty(); pieces.pop_back()) {
      const Register piece = apartFromVariables(cx, readAs(cx, *pieces.back(), kString));
      cx.code.at(operand->range);
      tail = tail == kNone ? piece : cx.code.produce(Opcode::Concatenate, kString, tail, piece);
    }
  });
  store(cx, place, cx.code.text(""));
  cx.code.at(operand->range);
  store(cx, place, cx.code.produce(Opcode::Concatenate, kString, head, tail));
}

/// The same for `place = head.concat(tail)` on arrays.
void joiningAssignment(Context& cx, const AssignStmt& stmt) {
  const Expr* operand = stmt.value;
  const Type* type = operand->type;
  Register head = kNone;
  Register tail = kNone;
  const Target place = targetOf(cx, *stmt.target, {&operand, 1}, [&] {
    head = apartFromVariables(cx, read(cx, *leftOfConcat(*operand, Opcode::JoinArrays)));
    tail = transferred(cx, *operand->as<CallExpr>().arguments[0].value, type);
  });
  store(cx, place, cx.code.produce(Opcode::NewArrayLike, type, head));
  cx.code.at(operand->range);
  store(cx, place, cx.code.produce(Opcode::JoinArrays, type, head, tail));
}

/// Takes the value out of an entry of a dictionary.
Register removed(Context& cx, const Target& entry) {
  const Register dictionary = entry.container.value;
  cx.code.at(entry.expr->range);
  const Register value = cx.code.produce(
      Opcode::RemoveEntry, cx.types.optional(cx.code.typeOf(dictionary)->element), dictionary, entry.key);
  return isReferenceType(entry.expr->as<IndexExpr>().receiver->type) ? takenThroughReference(cx, value)
                                                                     : value;
}

}  // namespace

void lowerAssignment(Context& cx, const AssignStmt& stmt) {
  // A register lets go of its value at the last use, unless a debugger needs it.
  if (!isRegisterVariable(*stmt.target) || cx.program.isDebugged()) {
    if (concatenatedString(*stmt.value) != nullptr) return appendingAssignment(cx, stmt);
    // An argument that writes to the receiver would have to be seen by the call, and a conversion that takes
    // entitlements away makes a copy in any case.
    const Expr* joined = stmt.value;
    const bool isJoin = leftOfConcat(*joined, Opcode::JoinArrays) != nullptr &&
                        withoutOptionals(stmt.target->type) == joined->type;
    if (isJoin && !cx.footprintOf({&joined, 1}).writesAnything()) return joiningAssignment(cx, stmt);
  }
  Register value = kNone;
  const Expr* operand = stmt.value;
  const Target place = targetOf(cx, *stmt.target, {&operand, 1},
                                [&] { value = transferred(cx, *operand, stmt.target->type); });
  // An initialiser may move into a field with `<-`, and the checker lets it do so more than once.
  const auto* access = stmt.target->tryAs<MemberExpr>();
  const bool isFirst = access == nullptr || stmt.transfer.kind == TransferKind::Copy ||
                       (cx.movedFields.insert(access->member).second && cx.exits.loops.empty() &&
                        cx.captures.enclosing == nullptr);
  if (stmt.transfer.kind == TransferKind::ForceMove || !isFirst) requireEmpty(cx, place);
  store(cx, place, value);
}

void lowerSwap(Context& cx, const SwapStmt& stmt) {
  const Expr* leftHolder = leadingOperand(*stmt.left);
  const Expr* rightHolder = leadingOperand(*stmt.right);
  const std::array<const Expr*, 2> sides = {stmt.left, stmt.right};
  const bool isQuiet = !cx.footprintOf(sides).writesAnything();
  Target left{stmt.left, {}};
  Target right{stmt.right, {}};
  if (isQuiet && (leftHolder == nullptr || rightHolder == nullptr)) {
    left = targetOf(cx, *stmt.left, {}, [] {});
    right = targetOf(cx, *stmt.right, {}, [] {});
  } else if (isQuiet && isSamePath(*leftHolder, *rightHolder)) {
    left = targetOf(cx, *stmt.left, {}, [] {});
    right.container = left.container;
    if (const auto* indexing = stmt.right->tryAs<IndexExpr>()) right.key = keyOf(cx, *indexing, true);
  } else {
    left = heldTarget(cx, *stmt.left);
    right = heldTarget(cx, *stmt.right);
    for (Target* side : {&left, &right}) {
      if (side->container.anchor != kNone) side->container = throughReference(cx, side->container.anchor);
    }
  }
  if (right.key != kNone)
    right.key = cx.code.produce(Opcode::Move, cx.code.typeOf(right.key), right.key);  // As in `i <-> a[i]`.
  const Place leftValue = load(cx, left);
  const Place rightValue = load(cx, right);
  const Register newLeft = cx.code.transfer(rightValue);
  const Register newRight = cx.code.transfer(leftValue);
  store(cx, left, newLeft);
  store(cx, right, newRight);
}

Register secondTransfer(Context& cx, const VariableDecl& declaration, const Type* type) {
  const Expr* operand = declaration.secondValue;
  const bool isQuiet =
      !cx.footprintOf({&operand, 1}).writesOutsideLocals() && !mayBeStructContainer(operand->type);
  Target place = isQuiet ? targetOf(cx, *declaration.value, {}, [] {}) : heldTarget(cx, *declaration.value);
  const bool isEntry = place.key != kNone && cx.code.typeOf(place.container.value)->is(TypeKind::Dictionary);
  const bool isOptional = declaration.value->type->is(TypeKind::Optional);
  const Register old =
      cx.code.convert(isEntry ? removed(cx, place) : cx.code.transfer(load(cx, place)), type);
  if (isOptional && !isQuiet && !isEntry) store(cx, place, cx.code.nil(declaration.value->type));

  const Register value = transferred(cx, *operand, declaration.value->type);
  if (place.container.anchor != kNone) place.container = throughReference(cx, place.container.anchor);
  if (isOptional && !isQuiet) requireEmpty(cx, place);
  store(cx, place, value);
  return old;
}

}  // namespace cvm::lowering
