// Blocks and statements. A statement ends at a line end, a `;` or the end of its block.
#include "compiler/syntax/grammar.h"

namespace cvm::syntax {

BlockNode Parser::block() {
  if (at(TokenKind::Equal)) {
    reportExpected("`{` to open a block").help("`=` assigns; to compare, write `==`");
    throw Abandoned{};
  }
  const SourceRange opening = expect(TokenKind::LeftBrace, "to open a block");
  const std::span<Stmt*> body = statements();
  return {body, opening.through(expectClosing(TokenKind::RightBrace, opening))};
}

std::span<Stmt*> Parser::statements(bool endsAtCase) {
  const Nesting nesting(*this, blockDepth_, kMaxBlockNesting, "blocks");
  ListBuilder<Stmt*> items(lists_);
  while (!at(TokenKind::RightBrace) && !at(TokenKind::End)) {
    if (endsAtCase && (at(TokenKind::Case) || at(TokenKind::Default))) break;
    if (!accept(TokenKind::Semicolon)) recovering([&] { items.add(separatedStatement()); });
  }
  return items.finish(arena_);
}

Stmt* Parser::separatedStatement() {
  const Token first = token_;
  Stmt* node = statement();
  const bool isSeparated = token_.startsLine || at(TokenKind::Semicolon) || at(TokenKind::RightBrace) ||
                           at(TokenKind::End) || at(TokenKind::Case) || at(TokenKind::Default);
  if (!isSeparated) failUnseparated(first);
  return node;
}

Stmt* Parser::statement() {
  switch (token_.kind) {
    case TokenKind::Identifier:
    case TokenKind::Self: return simpleStatement();
    case TokenKind::Return: return returnStatement();
    case TokenKind::Break: return make<BreakStmt>(advance());
    case TokenKind::Continue: return make<ContinueStmt>(advance());
    case TokenKind::If: return ifStatement();
    case TokenKind::Guard: return guardStatement();
    case TokenKind::While: return whileStatement();
    case TokenKind::For: return forStatement();
    case TokenKind::Switch: return switchStatement();
    case TokenKind::Emit: return emitStatement();
    case TokenKind::Remove: return removeStatement();
    case TokenKind::Pre:
    case TokenKind::Post:
      if (!peek().is(TokenKind::LeftBrace)) break;
      diagnostics_.report(token_.range, kMisplacedConditions, text(token_.range))
          .help("a function's body starts with `pre`, then `post`, then its statements");
      throw Abandoned{};
    case TokenKind::Const: failOnMistakenKeyword(token_, "a statement"); break;
    case TokenKind::Else:
    case TokenKind::Case: failExpected("a statement");
    default: break;
  }
  return atDeclaration() ? declaration() : simpleStatement();
}

/// An expression, assignment or swap.
Stmt* Parser::simpleStatement() {
  Expr* first = expression();
  if (atTransfer()) {
    auto* node = make<AssignStmt>(first->range);
    node->target = first;
    node->transfer = transfer();
    node->value = expression();
    return finish(node);
  }
  if (accept(TokenKind::Swap)) {
    auto* node = make<SwapStmt>(first->range);
    node->left = first;
    node->right = expression();
    return finish(node);
  }
  auto* node = make<ExpressionStmt>(first->range);
  node->value = first;
  return node;
}

bool Parser::atTransfer() const {
  return at(TokenKind::Equal) || at(TokenKind::Move) || at(TokenKind::ForceMove);
}

TransferNode Parser::transfer() {
  if (at(TokenKind::Equal)) return {TransferKind::Copy, advance()};
  const TransferKind kind = at(TokenKind::Move) ? TransferKind::Move : TransferKind::ForceMove;
  return {kind, advance()};
}

Stmt* Parser::returnStatement() {
  auto* node = make<ReturnStmt>(advance());
  if (!token_.startsLine && !at(TokenKind::Semicolon) && !at(TokenKind::RightBrace) && !at(TokenKind::End)) {
    node->value = expression();
  }
  return finish(node);
}

TestNode Parser::test() {
  if (at(TokenKind::Let) || at(TokenKind::Var))
    return {.binding = variableDeclaration({.begin = token_.range.begin})};
  return {.condition = expression()};
}

Stmt* Parser::ifStatement() {
  auto* node = make<IfStmt>(advance());
  ListBuilder<IfStmt::Branch> branches(lists_);
  bool hasElse = false;
  do {
    const TestNode tested = test();
    branches.add({tested, block()});
    hasElse = accept(TokenKind::Else);
  } while (hasElse && accept(TokenKind::If));
  node->branches = branches.finish(arena_);
  if (hasElse) node->otherwise = arena_.make<BlockNode>(block());
  return finish(node);
}

Stmt* Parser::guardStatement() {
  auto* node = make<GuardStmt>(advance());
  node->test = test();
  expect(TokenKind::Else, "after the condition of a `guard`");
  node->otherwise = block();
  return finish(node);
}

Stmt* Parser::whileStatement() {
  auto* node = make<WhileStmt>(advance());
  node->condition = expression();
  node->body = block();
  return finish(node);
}

Stmt* Parser::forStatement() {
  constexpr std::string_view kRole = "the name of a loop variable";
  auto* node = make<ForStmt>(advance());
  if (at(TokenKind::In) || at(TokenKind::LeftParen)) {
    reportExpected(kRole).help("write `for element in array` or `for index, element in array`");
    throw Abandoned{};
  }
  node->name = word(kRole);
  if (accept(TokenKind::Comma)) {
    node->indexName = node->name;
    node->name = word(kRole);
  }
  expect(TokenKind::In, "after the loop variable");
  node->sequence = expression();
  node->body = block();
  return finish(node);
}

Stmt* Parser::switchStatement() {
  auto* node = make<SwitchStmt>(advance());
  node->subject = expression();
  const SourceRange opening = expect(TokenKind::LeftBrace, "to open the cases");
  ListBuilder<SwitchStmt::Case> cases(lists_);
  while (!at(TokenKind::RightBrace) && !at(TokenKind::End)) cases.add(switchCase());
  expectClosing(TokenKind::RightBrace, opening);
  node->cases = cases.finish(arena_);
  return finish(node);
}

SwitchStmt::Case Parser::switchCase() {
  SwitchStmt::Case node;
  const uint32_t begin = token_.range.begin;
  if (accept(TokenKind::Case)) {
    node.value = expression();
  } else if (!accept(TokenKind::Default)) {
    failExpected("`case` or `default`");
  }
  expect(TokenKind::Colon, "before the statements of the case");
  node.statements = statements(true);
  node.range = rangeFrom(begin);
  return node;
}

EmitStmt* Parser::emitStatement() {
  auto* node = make<EmitStmt>(advance());
  node->call = constructorCall();
  return finish(node);
}

Stmt* Parser::removeStatement() {
  auto* node = make<RemoveStmt>(advance());
  node->attachmentName = namedType();
  expect(TokenKind::From, "and the value that has the attachment");
  node->base = expression();
  return finish(node);
}

}  // namespace cvm::syntax
