// The switches have no default, so that a new kind of node cannot be taken to have nothing inside it.
#include "compiler/syntax/tree_walk.h"

#include <variant>
#include <vector>

#pragma GCC diagnostic error "-Wswitch"

namespace cvm {
namespace {

class TreeWalk {
 public:
  explicit TreeWalk(TreeVisitor& visitor) : visitor_(visitor) {}

  /// Null is left out.
  void add(const Stmt* node) { push(node); }
  void add(const Expr* node) { push(node); }
  void add(const FunctionNode* node) { push(node); }
  template <class Node>
  void add(std::span<Node*> nodes) {
    for (const Node* node : nodes) add(node);
  }

  void run() {
    while (!pending_.empty()) {
      const AnyNode next = pending_.back();
      pending_.pop_back();
      std::visit([this](const auto* node) { visit(*node); }, next);
    }
  }

 private:
  using AnyNode = std::variant<const Stmt*, const Expr*, const FunctionNode*>;

  template <class Node>
  void push(const Node* node) {
    if (node != nullptr) pending_.emplace_back(node);
  }

  template <class... Parts>
  void addAll(Parts... parts) {
    (add(parts), ...);
  }

  void add(const BlockNode* block) {
    if (block != nullptr) add(block->statements);
  }
  void add(const TestNode& test) { addAll(test.condition, test.binding); }
  void add(std::span<ConditionNode> conditions) {
    for (const ConditionNode& each : conditions) addAll(each.test, each.message, each.emit);
  }

  void visit(const FunctionNode& node) {
    visitor_.function(node);
    for (const ParameterNode& parameter : node.parameters) add(parameter.defaultValue);
    addAll(node.preconditions, node.body, node.postconditions);
  }

  void visit(const Stmt& node) {
    visitor_.statement(node);
    switch (node.kind) {
      case StmtKind::ExpressionStmt: return add(node.as<ExpressionStmt>().value);
      case StmtKind::AssignStmt: return addAll(node.as<AssignStmt>().target, node.as<AssignStmt>().value);
      case StmtKind::SwapStmt: return addAll(node.as<SwapStmt>().left, node.as<SwapStmt>().right);
      case StmtKind::ReturnStmt: return add(node.as<ReturnStmt>().value);
      case StmtKind::IfStmt:
        for (const IfStmt::Branch& each : node.as<IfStmt>().branches) addAll(each.test, &each.body);
        return add(node.as<IfStmt>().otherwise);
      case StmtKind::GuardStmt: return addAll(node.as<GuardStmt>().test, &node.as<GuardStmt>().otherwise);
      case StmtKind::WhileStmt: return addAll(node.as<WhileStmt>().condition, &node.as<WhileStmt>().body);
      case StmtKind::ForStmt: return addAll(node.as<ForStmt>().sequence, &node.as<ForStmt>().body);
      case StmtKind::SwitchStmt:
        for (const SwitchStmt::Case& each : node.as<SwitchStmt>().cases) addAll(each.value, each.statements);
        return add(node.as<SwitchStmt>().subject);
      case StmtKind::EmitStmt: return add(node.as<EmitStmt>().call);
      case StmtKind::RemoveStmt: return add(node.as<RemoveStmt>().base);
      case StmtKind::VariableDecl:
        return addAll(node.as<VariableDecl>().value, node.as<VariableDecl>().secondValue);
      case StmtKind::FunctionDecl: return add(&node.as<FunctionDecl>().function);
      case StmtKind::CompositeDecl: return add(node.as<CompositeDecl>().members);
      case StmtKind::TransactionDecl: {
        const auto& transaction = node.as<TransactionDecl>();
        return addAll(&transaction.function, transaction.prepare, transaction.execute);
      }
      case StmtKind::BreakStmt:
      case StmtKind::ContinueStmt:
      case StmtKind::FieldDecl:
      case StmtKind::EnumCaseDecl:
      case StmtKind::EntitlementDecl:
      case StmtKind::MappingDecl:
      case StmtKind::ImportDecl:
      case StmtKind::PragmaDecl: return;
    }
  }

  void visit(const Expr& node) {
    visitor_.expression(node);
    add(leadingOperand(node));
    switch (node.kind) {
      case ExprKind::Template: return add(node.as<TemplateExpr>().values);
      case ExprKind::Array: return add(node.as<ArrayExpr>().elements);
      case ExprKind::Dictionary:
        for (const DictionaryExpr::Entry& entry : node.as<DictionaryExpr>().entries)
          addAll(entry.key, entry.value);
        return;
      case ExprKind::Index: return add(node.as<IndexExpr>().index);
      case ExprKind::Call:
        for (const CallArgument& argument : node.as<CallExpr>().arguments) add(argument.value);
        return;
      case ExprKind::Unary: return add(node.as<UnaryExpr>().operand);
      case ExprKind::Binary: return add(node.as<BinaryExpr>().right);
      case ExprKind::Conditional: {
        const auto& conditional = node.as<ConditionalExpr>();
        return addAll(conditional.test, conditional.then, conditional.otherwise);
      }
      case ExprKind::Reference: return add(node.as<ReferenceExpr>().operand);
      case ExprKind::Create: return add(node.as<CreateExpr>().call);
      case ExprKind::Destroy: return add(node.as<DestroyExpr>().operand);
      case ExprKind::Attach: return addAll(node.as<AttachExpr>().call, node.as<AttachExpr>().base);
      case ExprKind::Function: return add(node.as<FunctionExpr>().function);
      case ExprKind::Invalid:
      case ExprKind::Void:
      case ExprKind::Nil:
      case ExprKind::Bool:
      case ExprKind::Integer:
      case ExprKind::FixedPoint:
      case ExprKind::String:
      case ExprKind::Path:
      case ExprKind::Identifier:
      case ExprKind::Member:
      case ExprKind::Cast:
      case ExprKind::Force: return;
    }
  }

  TreeVisitor& visitor_;
  std::vector<AnyNode> pending_;
};

}  // namespace

void walkTree(const ProgramNode& program, TreeVisitor& visitor) {
  TreeWalk walk(visitor);
  walk.add(program.statements);
  walk.run();
}

void walkTree(const Expr& expression, TreeVisitor& visitor) {
  TreeWalk walk(visitor);
  walk.add(&expression);
  walk.run();
}

}  // namespace cvm
