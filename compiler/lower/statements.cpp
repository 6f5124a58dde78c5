// Statements, other than loops and assignments.
#include "compiler/lower/statements.h"

#include "compiler/ir/value_kinds.h"
#include "compiler/lower/assignment.h"
#include "compiler/lower/branches.h"
#include "compiler/lower/counted_test.h"
#include "compiler/lower/expressions.h"
#include "compiler/lower/functions.h"
#include "compiler/lower/loops.h"
#include "compiler/lower/optionals.h"
#include "compiler/lower/places.h"
#include "compiler/lower/variables.h"
#include "compiler/syntax/decisions.h"

namespace cvm::lowering {
namespace {

/// Gives the value of an optional binding, or `kNone` for a plain condition.
Register lowerTest(Context& cx, const TestNode& node, const BlockNode& block, Label otherwise) {
  const VariableDecl* binding = node.binding;
  Place payload;
  countedTest(cx, decisionKey(block), otherwise, [&](Label fails) {
    if (binding == nullptr) return branch(cx, *node.condition, false, fails);
    payload =
        binding->secondValue != nullptr
            ? unwrapOr(cx, {.value = secondTransfer(cx, *binding, binding->value->type), .isFresh = true},
                       fails)
            : unwrapped(cx, *binding->value, Intent::Read, fails);
  });
  if (binding == nullptr) return kNone;
  if (binding->secondValue == nullptr) cx.scope.noteMove(*binding->value);
  return cx.code.transfer(payload);
}

void ifStatement(Context& cx, const IfStmt& stmt) {
  const Label end = cx.code.newLabel();
  for (const IfStmt::Branch& each : stmt.branches) {
    const bool isLast = &each == &stmt.branches.back() && stmt.otherwise == nullptr;
    const Label next = isLast ? end : cx.code.newLabel();
    if (&each != &stmt.branches.front())
      beginStatement(cx,
                     each.test.condition != nullptr ? each.test.condition->range : each.test.binding->range);
    cx.scope.within(each.body.range, [&] {
      const Register bound = lowerTest(cx, each.test, each.body, next);
      if (bound != kNone) declare(cx, *each.test.binding->symbol, bound);
      lowerStatements(cx, each.body.statements);
    });
    if (isLast) break;
    cx.code.emit(Opcode::Jump, end);
    cx.code.bind(next);
  }
  if (stmt.otherwise != nullptr)
    cx.scope.within(stmt.otherwise->range, [&] { lowerStatements(cx, stmt.otherwise->statements); });
  cx.code.bind(end);
}

void guardStatement(Context& cx, const GuardStmt& stmt) {
  const Label otherwise = cx.code.newLabel();
  const Label end = cx.code.newLabel();
  const Register bound = lowerTest(cx, stmt.test, stmt.otherwise, otherwise);
  cx.code.emit(Opcode::Jump, end);
  cx.code.bind(otherwise);
  cx.scope.within(stmt.otherwise.range, [&] { lowerStatements(cx, stmt.otherwise.statements); });
  cx.code.unreachable(primitive(TypeKind::Never));
  cx.code.bind(end);
  if (bound != kNone) declare(cx, *stmt.test.binding->symbol, bound);
}

void switchStatement(Context& cx, const SwitchStmt& stmt) {
  const Register subject = read(cx, *stmt.subject);
  const Label end = cx.code.newLabel();
  cx.exits.loops.push_back({end, cx.exits.loops.empty() ? end : cx.exits.loops.back().onContinue});
  uint32_t arm = 0;
  for (const SwitchStmt::Case& each : stmt.cases) {
    const Label next = cx.code.newLabel();
    if (each.value != nullptr) {
      const Register value = read(cx, *each.value);
      each.operandType != nullptr ? branchOnEqual(cx, subject, value, each.operandType, false, next)
                                  : cx.code.emit(Opcode::Jump, next);
    }
    cx.code.countBranch(decisionKey(stmt), arm++);
    cx.scope.within(each.range, [&] { lowerStatements(cx, each.statements); });
    cx.code.emit(Opcode::Jump, end);
    cx.code.bind(next);
  }
  cx.code.countBranch(decisionKey(stmt), arm);  // Never reached if there is a `default`.
  cx.exits.loops.pop_back();
  cx.code.bind(end);
}

void returnStatement(Context& cx, const ReturnStmt& stmt) {
  if (stmt.value == nullptr) return fallOffEnd(cx);
  returnValue(cx, transferred(cx, *stmt.value, cx.code.function().type->element));
}

void removeStatement(Context& cx, const RemoveStmt& stmt) {
  Place base = objectOf(cx, *stmt.base, Intent::Anchor);
  cx.code.at(stmt.range);
  if (isResource(stmt.attachment)) {
    // It is destroyed while it is still attached, because its destruction events may read `base`.
    const Label absent = cx.code.newLabel();
    const Place attachment = unwrapOr(cx, attachmentOf(cx, base, stmt.attachment), absent);
    const Register anchor = borrow(cx, attachment, cx.types.reference(stmt.attachment));
    cx.code.emit(Opcode::Destroy, attachment.value);
    cx.code.emit(Opcode::Hold, anchor);
    cx.code.bind(absent);
  }
  cx.code.emit(Opcode::Detach, base.value, cx.pools.type(stmt.attachment));
  holdAnchor(cx, base);
}

}  // namespace

void lowerStatements(Context& cx, std::span<Stmt* const> list) {
  for (const Stmt* each : list) lowerStatement(cx, *each);
}

void beginStatement(Context& cx, SourceRange range) {
  cx.code.at(range);
  if (cx.program.countsStatements()) cx.code.emit(Opcode::CountStatement);
  cx.code.pause(PauseKind::Statement);
}

void lowerStatement(Context& cx, const Stmt& stmt) {
  beginStatement(cx, stmt.range);
  switch (stmt.kind) {
    case StmtKind::ExpressionStmt: {
      const Place value = evaluate(cx, *stmt.as<ExpressionStmt>().value, Intent::Read);
      if (mayBeMortalReference(cx.code.typeOf(value.value)))
        cx.code.transfer(value);  // Even naming a dead one aborts.
      return;
    }
    case StmtKind::VariableDecl: {
      const auto& declaration = stmt.as<VariableDecl>();
      return declare(cx, *declaration.symbol, initialValue(cx, declaration, declaration.symbol->type));
    }
    case StmtKind::FunctionDecl: {
      const auto& declaration = stmt.as<FunctionDecl>();
      return declare(cx, *declaration.symbol, closureOf(cx, declaration.function, declaration.symbol));
    }
    case StmtKind::AssignStmt: return lowerAssignment(cx, stmt.as<AssignStmt>());
    case StmtKind::SwapStmt: return lowerSwap(cx, stmt.as<SwapStmt>());
    case StmtKind::ReturnStmt: return returnStatement(cx, stmt.as<ReturnStmt>());
    case StmtKind::BreakStmt: return cx.code.emit(Opcode::Jump, cx.exits.loops.back().onBreak);
    case StmtKind::ContinueStmt: return cx.code.emit(Opcode::Jump, cx.exits.loops.back().onContinue);
    case StmtKind::IfStmt: return ifStatement(cx, stmt.as<IfStmt>());
    case StmtKind::GuardStmt: return guardStatement(cx, stmt.as<GuardStmt>());
    case StmtKind::WhileStmt:
      return cx.scope.within(stmt.range, [&] { whileLoop(cx, stmt.as<WhileStmt>()); });
    case StmtKind::ForStmt: return cx.scope.within(stmt.range, [&] { forLoop(cx, stmt.as<ForStmt>()); });
    case StmtKind::SwitchStmt: return switchStatement(cx, stmt.as<SwitchStmt>());
    case StmtKind::EmitStmt: return cx.code.emit(Opcode::Emit, read(cx, *stmt.as<EmitStmt>().call));
    case StmtKind::RemoveStmt: return removeStatement(cx, stmt.as<RemoveStmt>());
    default: return;
  }
}

Register initialValue(Context& cx, const VariableDecl& declaration, const Type* type) {
  return declaration.secondValue != nullptr ? secondTransfer(cx, declaration, type)
                                            : transferred(cx, *declaration.value, type);
}

}  // namespace cvm::lowering
