// Goes through one function in the order in which it runs, and tells each analysis what happens.
//
// A walker holds the analyses that concern a single function, and makes another walker for each function
// written inside it. Resources and references are tracked across them all.
#pragma once

#include <span>

#include "compiler/check/flow/blind_spots.h"
#include "compiler/check/flow/initialization.h"
#include "compiler/check/flow/purity.h"
#include "compiler/check/flow/reachability.h"
#include "compiler/check/flow/references.h"
#include "compiler/check/flow/resources.h"

namespace cvm::flow {

/// What the walkers of a program share.
struct ProgramFlow {
  explicit ProgramFlow(Diagnostics& sink) : diagnostics(sink), resources(sink), references(resources, sink) {}

  Diagnostics& diagnostics;
  ResourceTracker resources;
  ReferenceTracker references;
};

class Walker {
 public:
  /// `function` is null for the top level. `initialized` is the type whose fields it must set, if any.
  Walker(ProgramFlow& program, const FunctionNode* function, CompositeInfo* initialized = nullptr);
  Walker(const Walker&) = delete;
  Walker& operator=(const Walker&) = delete;
  ~Walker();

  void walkTopLevel(std::span<Stmt* const> items);

 private:
  struct Fork {
    Reachability::Fork paths;
    PathFacts::Fork moves;
    PathFacts::Fork fields;
    Slot firstInner;
    std::optional<BlindSpots::Choice> choice;  // Unless it is only about code that may be skipped.
    SourceRange range;
  };

  /// Walks code that may be skipped.
  template <class Walk>
  void perhaps(Walk walk) {
    Fork branches = fork();
    beginBranch(branches);
    walk();
    endBranch(branches);
    joinWithSkipping(branches);
  }

  // flow.cpp
  void composite(const CompositeDecl& declaration);
  void transaction(const TransactionDecl& declaration);
  void innerFunction(const FunctionNode& function, CompositeInfo* initialized = nullptr);
  void functionBody();
  void entryConditions();
  void conditions(std::span<const ConditionNode> list);
  void postconditions();
  void setInCondition(bool isInCondition);

  // walk_statements.cpp
  Fork fork() { return {{}, resources_.facts().fork(), fields_.facts().fork(), openScope()}; }
  Fork choice(SourceRange range);
  void beginBranch(Fork& fork);
  void endBranch(Fork& fork);
  void join(Fork& fork);
  void joinWithSkipping(Fork& fork);
  Slot openScope() { return resources_.facts().nextSlot(); }
  void closeScope(Slot first, SourceRange range);
  void block(std::span<Stmt* const> list, SourceRange range);
  void statements(std::span<Stmt* const> list);
  void statement(const Stmt& node, bool isLast);
  void variableValue(const VariableDecl& node);
  void declare(const VariableDecl& node);
  void assignment(const AssignStmt& node);
  void assign(const Stmt& node, const Expr& target, const Expr& value);
  void swap(const SwapStmt& node);
  void returnStatement(const ReturnStmt& node);
  void jump(const Stmt& node, bool isLast);
  void test(const TestNode& node);
  void bind(const TestNode& node);
  void ifStatement(const IfStmt& node);
  void guardStatement(const GuardStmt& node);
  void loop(const Stmt& node, const BlockNode& body);
  void switchStatement(const SwitchStmt& node);

  // walk_expressions.cpp. A result is the variable at the start of a chain of members and indices, or null.
  const IdentifierExpr* expression(const Expr& node);
  void operation(const Expr& node);
  void literal(const Expr& node);
  void variable(const IdentifierExpr& node);
  const IdentifierExpr* receiver(const MemberExpr& node);
  const IdentifierExpr* member(const MemberExpr& node);
  const IdentifierExpr* index(const IndexExpr& node);
  const IdentifierExpr* target(const Expr& node);
  const IdentifierExpr* borrowed(const Expr& node);
  void moved(const Expr& node, MoveKind kind = MoveKind::Move);
  void binary(const BinaryExpr& node);
  void coalescing(const BinaryExpr& node);
  void conditional(const ConditionalExpr& node);
  void branch(Fork& fork, const Expr* value);
  void call(const CallExpr& node);
  void invoke(const CallExpr& node);

  ProgramFlow& program_;
  ResourceTracker& resources_;
  const FunctionNode* function_;
  ResourceTracker::Context outerContext_;
  Slot firstResource_;  // The first that a `return` must not leave behind.
  Reachability reachability_;
  FieldInitialization fields_;
  Purity purity_;
  BlindSpots blindSpots_;
};

}  // namespace cvm::flow
