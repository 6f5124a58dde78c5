// Statements, other than loops and assignments.
#include "compiler/ir/value_kinds.h"
#include "compiler/lower/function_lowering.h"

namespace cvm {

void FunctionLowering::statements(std::span<Stmt* const> list) {
  for (const Stmt* each : list) statement(*each);
}

/// The checker lists the same places in `CheckOptions::statements`.
void FunctionLowering::beginStatement(SourceRange range) {
  at(range);
  if (program_.countsStatements()) emit(Opcode::CountStatement);
}

void FunctionLowering::statement(const Stmt& stmt) {
  beginStatement(stmt.range);
  switch (stmt.kind) {
    case StmtKind::ExpressionStmt: {
      const Place value = evaluate(*stmt.as<ExpressionStmt>().value, Intent::Read);
      if (mayBeMortalReference(typeOf(value.value))) transfer(value);  // Even naming a dead one aborts.
      return;
    }
    case StmtKind::VariableDecl: {
      const auto& declaration = stmt.as<VariableDecl>();
      return declare(*declaration.symbol, initialValue(declaration, declaration.symbol->type));
    }
    case StmtKind::FunctionDecl: {
      const auto& declaration = stmt.as<FunctionDecl>();
      return declare(*declaration.symbol, closure(declaration.function, declaration.symbol));
    }
    case StmtKind::AssignStmt: return assignment(stmt.as<AssignStmt>());
    case StmtKind::SwapStmt: return swap(stmt.as<SwapStmt>());
    case StmtKind::ReturnStmt: return returnStatement(stmt.as<ReturnStmt>());
    case StmtKind::BreakStmt: return emit(Opcode::Jump, exits_.back().onBreak);
    case StmtKind::ContinueStmt: return emit(Opcode::Jump, exits_.back().onContinue);
    case StmtKind::IfStmt: return ifStatement(stmt.as<IfStmt>());
    case StmtKind::GuardStmt: return guardStatement(stmt.as<GuardStmt>());
    case StmtKind::WhileStmt: return whileLoop(stmt.as<WhileStmt>());
    case StmtKind::ForStmt: return forLoop(stmt.as<ForStmt>());
    case StmtKind::SwitchStmt: return switchStatement(stmt.as<SwitchStmt>());
    case StmtKind::EmitStmt: return emit(Opcode::Emit, read(*stmt.as<EmitStmt>().call));
    case StmtKind::RemoveStmt: return removeStatement(stmt.as<RemoveStmt>());
    default: return;
  }
}

Register FunctionLowering::initialValue(const VariableDecl& declaration, const Type* type) {
  return declaration.secondValue != nullptr ? secondTransfer(declaration, type)
                                            : transferred(*declaration.value, type);
}

void FunctionLowering::test(const TestNode& node, Label otherwise) {
  if (node.condition != nullptr) return branch(*node.condition, false, otherwise);
  const VariableDecl& binding = *node.binding;
  const Place payload =
      binding.secondValue != nullptr
          ? unwrap({.value = secondTransfer(binding, binding.value->type), .isFresh = true}, otherwise)
          : unwrapped(*binding.value, Intent::Read, otherwise);
  declare(*binding.symbol, transfer(payload));
}

void FunctionLowering::ifStatement(const IfStmt& stmt) {
  const Label end = newLabel();
  for (const IfStmt::Branch& each : stmt.branches) {
    const bool isLast = &each == &stmt.branches.back() && stmt.otherwise == nullptr;
    const Label next = isLast ? end : newLabel();
    if (&each != &stmt.branches.front())
      beginStatement(each.test.condition != nullptr ? each.test.condition->range : each.test.binding->range);
    test(each.test, next);
    statements(each.body.statements);
    if (isLast) break;
    emit(Opcode::Jump, end);
    bind(next);
  }
  if (stmt.otherwise != nullptr) statements(stmt.otherwise->statements);
  bind(end);
}

void FunctionLowering::guardStatement(const GuardStmt& stmt) {
  const Label otherwise = newLabel();
  const Label end = newLabel();
  test(stmt.test, otherwise);
  emit(Opcode::Jump, end);
  bind(otherwise);
  statements(stmt.otherwise.statements);
  unreachable(primitive(TypeKind::Never));
  bind(end);
}

void FunctionLowering::switchStatement(const SwitchStmt& stmt) {
  const Register subject = read(*stmt.subject);
  const Label end = newLabel();
  exits_.push_back({end, exits_.empty() ? end : exits_.back().onContinue});
  for (const SwitchStmt::Case& each : stmt.cases) {
    const Label next = newLabel();
    if (each.value != nullptr) {
      const Register value = read(*each.value);
      each.operandType != nullptr ? branchOnEqual(subject, value, each.operandType, false, next)
                                  : emit(Opcode::Jump, next);
    }
    statements(each.statements);
    emit(Opcode::Jump, end);
    bind(next);
  }
  exits_.pop_back();
  bind(end);
}

void FunctionLowering::returnStatement(const ReturnStmt& stmt) {
  if (stmt.value == nullptr) return fallOffEnd();
  returnValue(transferred(*stmt.value, code_.type->element));
}

void FunctionLowering::removeStatement(const RemoveStmt& stmt) {
  Place base = object(*stmt.base, Intent::Anchor);
  at(stmt.range);
  if (isResource(stmt.attachment)) {
    // It is destroyed while it is still attached, because its destruction events may read `base`.
    const Label absent = newLabel();
    const Place attachment = unwrap(attachmentOf(base, stmt.attachment), absent);
    const Register anchor = borrow(attachment, types_.reference(stmt.attachment));
    emit(Opcode::Destroy, attachment.value);
    emit(Opcode::Hold, anchor);
    bind(absent);
  }
  emit(Opcode::Detach, base.value, pools_.type(stmt.attachment));
  hold(base);
}

}  // namespace cvm
