// The walk over statements: scopes, branches, loops and exits.
#include "compiler/check/flow/walker.h"

namespace cvm::flow {

Walker::Fork Walker::choice(SourceRange range) {
  Fork arms = fork();
  arms.choice.emplace();
  arms.range = range;
  return arms;
}

void Walker::beginBranch(Fork& fork) {
  if (fork.choice) blindSpots_.beginArm(*fork.choice);
  reachability_.beginBranch(fork.paths);
  resources_.facts().beginBranch(fork.moves);
  fields_.facts().beginBranch(fork.fields);
}

void Walker::endBranch(Fork& fork) {
  const BranchEnd end = reachability_.branchEnd(fork.paths);
  if (fork.choice) {
    blindSpots_.endArm(*fork.choice, reachability_.hasHalted() ? BranchEnd::Halts : end,
                       fields_.facts().recordedIn(fork.fields), resources_.facts().recordedIn(fork.moves));
  }
  resources_.facts().endBranch(fork.moves, end);
  // A path that returns must have set the fields, like one that runs to the end.
  fields_.facts().endBranch(fork.fields, reachability_.hasHalted() ? BranchEnd::Halts : BranchEnd::Continues);
  reachability_.endBranch(fork.paths);
}

void Walker::join(Fork& fork) {
  reachability_.join(fork.paths);
  resources_.facts().join(fork.moves);
  fields_.facts().join(fork.fields);
  if (fork.choice) blindSpots_.endChoice(*fork.choice, fork.range, resources_.facts(), fork.firstInner);
}

/// Joins the branches with the path that takes none of them.
void Walker::joinWithSkipping(Fork& fork) {
  branch(fork, nullptr);
  join(fork);
}

void Walker::closeScope(Slot first, SourceRange range) {
  if (reachability_.mayArrive()) resources_.checkConsumed(first, range.lastByte(), "the scope ends here");
  resources_.closeScope(first);
}

void Walker::block(std::span<Stmt* const> list, SourceRange range) {
  const Slot first = openScope();
  statements(list);
  closeScope(first, range);
}

void Walker::statements(std::span<Stmt* const> list) {
  for (const Stmt* node : list) {
    if (!reachability_.checkReached(*node, *list.back())) return;
    statement(*node, node == list.back());
  }
}

void Walker::statement(const Stmt& node, bool isLast) {
  switch (node.kind) {
    case StmtKind::ExpressionStmt: {
      const Expr& value = *node.as<ExpressionStmt>().value;
      // At an interactive top level, the name of a resource alone asks to see it.
      const bool isShown = expression(value) != nullptr && function_ == nullptr;
      if (!isShown) resources_.discard(value, value.type);
      break;
    }
    case StmtKind::VariableDecl:
      variableValue(node.as<VariableDecl>());
      return declare(node.as<VariableDecl>());
    case StmtKind::AssignStmt: return assignment(node.as<AssignStmt>());
    case StmtKind::SwapStmt: return swap(node.as<SwapStmt>());
    case StmtKind::ReturnStmt: return returnStatement(node.as<ReturnStmt>());
    case StmtKind::BreakStmt:
    case StmtKind::ContinueStmt: return jump(node, isLast);
    case StmtKind::IfStmt: return ifStatement(node.as<IfStmt>());
    case StmtKind::GuardStmt: return guardStatement(node.as<GuardStmt>());
    case StmtKind::WhileStmt: return loop(node, node.as<WhileStmt>().body);
    case StmtKind::ForStmt:
      borrowed(*node.as<ForStmt>().sequence);
      return loop(node, node.as<ForStmt>().body);
    case StmtKind::SwitchStmt: return switchStatement(node.as<SwitchStmt>());
    case StmtKind::EmitStmt: return call(*node.as<EmitStmt>().call);
    case StmtKind::RemoveStmt:
      borrowed(*node.as<RemoveStmt>().base);
      return purity_.write(node, *node.as<RemoveStmt>().base);
    case StmtKind::FunctionDecl: return innerFunction(node.as<FunctionDecl>().function);
    default: break;  // Other declarations hold no code, or were rejected for standing here.
  }
}

void Walker::variableValue(const VariableDecl& node) {
  if (node.secondValue == nullptr) return moved(*node.value);
  if (const auto* field = node.value->tryAs<MemberExpr>()) fields_.read(*field);
  const IdentifierExpr* root = target(*node.value);
  resources_.beginReplacement(*node.value);
  assign(node, *node.value, *node.secondValue);
  resources_.endReplacement(*node.value);
  if (root != nullptr) variable(*root);
}

void Walker::declare(const VariableDecl& node) {
  resources_.declare(node.symbol);
  program_.references.bind(node.symbol, *node.value);
}

void Walker::assignment(const AssignStmt& node) {
  const IdentifierExpr* root = target(*node.target);
  assign(node, *node.target, *node.value);
  fields_.endWrite();
  // Only `<-!` can refill a variable, and one that was moved would never be emptied again.
  const bool refills = root == node.target && node.transfer.kind == TransferKind::ForceMove;
  if (refills && root->type != nullptr && root->type->is(TypeKind::Optional)) resources_.use(*root);
}

/// What follows the evaluation of the target.
void Walker::assign(const Stmt& node, const Expr& target, const Expr& value) {
  moved(value);
  purity_.write(node, target);
  if (const auto* name = target.tryAs<IdentifierExpr>()) program_.references.bind(name->symbol, value);
}

void Walker::swap(const SwapStmt& node) {
  const IdentifierExpr* left = target(*node.left);
  const IdentifierExpr* right = target(*node.right);
  // Both sides are also read, after the indices of both have been computed.
  for (const IdentifierExpr* root : {left, right}) {
    if (root != nullptr) variable(*root);
  }
  purity_.write(node, *node.left);
  purity_.write(node, *node.right);
  fields_.endWrite();
}

void Walker::returnStatement(const ReturnStmt& node) {
  if (node.value != nullptr) expression(*node.value);
  if (reachability_.mayArrive())
    resources_.checkConsumed(firstResource_, node.range, "the function returns here");
  reachability_.noteReturn(node.range);
}

void Walker::jump(const Stmt& node, bool isLast) {
  const Reachability::JumpTarget* destination = reachability_.noteJump(node);
  // The assignments that a `break` skips in a `switch` still count.
  if (destination != nullptr && !destination->isLoop) fields_.expose();
  // Statements after a jump are an error of their own, and may well be the ones that consume a resource.
  if (destination != nullptr && isLast) {
    resources_.checkConsumed(destination->firstResource, node.range, "the scope is left here");
  }
}

void Walker::test(const TestNode& node) {
  if (node.binding != nullptr) {
    variableValue(*node.binding);
  } else {
    expression(*node.condition);
  }
}

/// What happens once a test has succeeded. `as?` moves its operand only then.
void Walker::bind(const TestNode& node) {
  if (node.binding == nullptr) return;
  const auto* cast = node.binding->value->tryAs<CastExpr>();
  if (cast != nullptr && cast->castKind == CastKind::Failable) {
    resources_.move(*cast->operand, MoveKind::Move, reachability_);
  }
  declare(*node.binding);
}

void Walker::ifStatement(const IfStmt& node) {
  const TestNode& firstTest = node.branches.front().test;
  test(firstTest);
  Fork branches =
      choice(firstTest.condition != nullptr ? firstTest.condition->range : firstTest.binding->range);
  for (const IfStmt::Branch& branch : node.branches) {
    if (&branch != &node.branches.front()) test(branch.test);
    beginBranch(branches);
    const Slot first = openScope();
    bind(branch.test);
    statements(branch.body.statements);
    closeScope(first, branch.body.range);
    endBranch(branches);
  }
  beginBranch(branches);
  if (node.otherwise != nullptr) block(node.otherwise->statements, node.otherwise->range);
  endBranch(branches);
  join(branches);
}

void Walker::guardStatement(const GuardStmt& node) {
  test(node.test);
  perhaps([&] {
    block(node.otherwise.statements, node.otherwise.range);
    reachability_.checkGuardExit(node.otherwise);
  });
  bind(node.test);
}

void Walker::loop(const Stmt& node, const BlockNode& body) {
  // The condition of a `while` runs before the first turn and again before each later one.
  const PathFacts::Fork wholeLoop = resources_.facts().fork();
  if (const auto* whileLoop = node.tryAs<WhileStmt>()) expression(*whileLoop->condition);
  Fork turns = fork();
  beginBranch(turns);
  reachability_.enterTarget(true, openScope());
  block(body.statements, body.range);
  if (reachability_.mayRepeat()) resources_.noteRepetition(wholeLoop, node);
  endBranch(turns);
  reachability_.leaveTarget();
  joinWithSkipping(turns);
}

void Walker::switchStatement(const SwitchStmt& node) {
  expression(*node.subject);
  Fork cases = choice(node.subject->range);
  bool hasDefault = false;
  for (const SwitchStmt::Case& branch : node.cases) {
    if (branch.value != nullptr) expression(*branch.value);
    hasDefault |= branch.value == nullptr;
    beginBranch(cases);
    reachability_.enterTarget(false, openScope());
    block(branch.statements, branch.range);
    endBranch(cases);
    reachability_.leaveTarget();
  }
  if (hasDefault) {
    join(cases);
  } else {
    joinWithSkipping(cases);
  }
  reachability_.leaveSwitch();
}

}  // namespace cvm::flow
