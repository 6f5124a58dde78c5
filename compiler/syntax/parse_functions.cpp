// Functions of every kind, their parameters and conditions, and transactions, which are made of them.
#include "compiler/syntax/grammar.h"

namespace cvm::syntax {

FunctionDecl* Parser::startFunction(const Modifiers& modifiers) {
  auto* node = startDeclaration<FunctionDecl>(modifiers);
  node->function.range = node->range;
  node->function.isView = !modifiers.view.empty();
  node->function.isNative = !modifiers.native.empty();
  node->function.isStatic = !modifiers.staticMark.empty();
  return node;
}

FunctionDecl* Parser::functionDeclaration(const Modifiers& modifiers, Body body) {
  FunctionDecl* node = startFunction(modifiers);
  advance();
  if (at(TokenKind::Init) && !keywordsAreNames_) {
    diagnostics_.report(token_.range, kKeywordAsName, "init", "the name of a function")
        .help("an initializer is written without `fun`");
    advance();
  } else {
    node->name = node->function.name = declaredName("the name of a function");
  }
  if (at(TokenKind::Less)) typeParameters(node->function);
  signatureAndBody(node->function, node->function.isNative ? Body::Optional : body);
  return finish(node);
}

/// A member that is written without `fun`, as `init` and `prepare` are.
FunctionDecl* Parser::specialFunction(const Modifiers& modifiers) {
  FunctionDecl* node = startFunction(modifiers);
  FunctionNode& function = node->function;
  function.kind = FunctionKind::Unknown;
  if (at(TokenKind::Init)) function.kind = FunctionKind::Initializer;
  if (at(TokenKind::Prepare)) function.kind = FunctionKind::Prepare;
  if (at(TokenKind::Destroy)) {
    diagnostics_.report(token_.range, kRemovedDestructor)
        .help("remove it: nested resources are destroyed with their owner")
        .help("to announce the destruction, declare `event ResourceDestroyed(...)`");
  }
  node->name = function.name = word("the name of a member");
  signatureAndBody(function, Body::Optional);
  if (function.resultAnnotation.node != nullptr) {
    DiagnosticBuilder error =
        diagnostics_.report(function.resultAnnotation.range, kSpecialFunctionResult, function.name.text);
    if (function.kind == FunctionKind::Unknown) error.help("to declare a function, start with `fun`");
  }
  return finish(node);
}

Expr* Parser::functionExpression() {
  auto* node = make<FunctionExpr>(token_.range);
  node->function = make<FunctionNode>(token_.range);
  node->function->kind = FunctionKind::Expression;
  node->function->isView = accept(TokenKind::View);
  advance();
  signatureAndBody(*node->function, Body::Required);
  return finish(node);
}

void Parser::signatureAndBody(FunctionNode& function, Body body) {
  parameters(function);
  if (at(TokenKind::Arrow)) {
    reportExpected("`:` before the return type");
    token_.kind = TokenKind::Colon;
  }
  if (accept(TokenKind::Colon)) function.resultAnnotation = typeAnnotation();
  if (body == Body::Required || at(TokenKind::LeftBrace)) functionBody(function);
  finish(&function);
}

void Parser::typeParameters(FunctionNode& function) {
  const SourceRange opening = advance();
  if (!options_.allowsNative) diagnostics_.report(opening, kBuiltinOnly, "have type parameters");
  ListBuilder<TypeParameterNode> items(lists_);
  while (!at(TokenKind::Greater)) {
    TypeParameterNode item{.name = word("the name of a type parameter")};
    if (accept(TokenKind::Colon)) item.bound = typeAnnotation();
    items.add(item);
    if (!accept(TokenKind::Comma)) break;
  }
  expectClosing(TokenKind::Greater, opening, true);
  function.typeParameters = items.finish(arena_);
}

void Parser::parameters(FunctionNode& function, Defaults defaults) {
  const SourceRange opening = expect(TokenKind::LeftParen, "to open the parameters");
  ListBuilder<ParameterNode> items(lists_);
  while (!at(TokenKind::RightParen)) {
    items.add(parameter(defaults));
    if (!accept(TokenKind::Comma)) break;
  }
  function.parametersRange = opening.through(expectClosing(TokenKind::RightParen, opening, true));
  function.parameters = items.finish(arena_);
}

ParameterNode Parser::parameter(Defaults defaults) {
  constexpr std::string_view kRole = "the name of a parameter";
  ParameterNode node{.name = declaredName(kRole)};
  const uint32_t begin = node.name.range.begin;
  if (isWord(token_.kind)) {
    node.label = node.name;
    node.name = declaredName(kRole);
  }
  expect(TokenKind::Colon, "and a type after the name of a parameter");
  node.annotation = typeAnnotation();
  if (defaults == Defaults::Required) {
    expect(TokenKind::Equal, "and a value, which each parameter of `ResourceDestroyed` needs");
    node.defaultValue = expression();
  } else if (at(TokenKind::Equal)) {
    diagnostics_.report(advance(), kDefaultArgument).help("only those of `event ResourceDestroyed` have one");
    expression();
  }
  node.range = rangeFrom(begin);
  return node;
}

void Parser::functionBody(FunctionNode& function) {
  const SourceRange opening = expect(TokenKind::LeftBrace, "to open the body of the function");
  if (at(TokenKind::Pre)) function.preconditions = conditions();
  if (at(TokenKind::Post)) function.postconditions = conditions();
  function.body = make<BlockNode>(opening);
  function.body->statements = statements();
  function.body->range.end = expectClosing(TokenKind::RightBrace, opening).end;
}

/// `pre { ... }` or `post { ... }`
std::span<ConditionNode> Parser::conditions() {
  const Nesting nesting(*this, blockDepth_, kMaxBlockNesting, "blocks");
  advance();
  const SourceRange opening = expect(TokenKind::LeftBrace, "to open the conditions");
  ListBuilder<ConditionNode> items(lists_);
  while (!at(TokenKind::RightBrace) && !at(TokenKind::End)) {
    if (accept(TokenKind::Semicolon)) continue;
    recovering([&] {
      if (at(TokenKind::Emit)) return items.add({.emit = emitStatement()});
      Expr* tested = expression();
      items.add({.test = tested, .message = accept(TokenKind::Colon) ? expression() : nullptr});
    });
  }
  expectClosing(TokenKind::RightBrace, opening);
  return items.finish(arena_);
}

Decl* Parser::transactionDeclaration(const Modifiers& modifiers) {
  const Nesting nesting(*this, blockDepth_, kMaxBlockNesting, "blocks");
  rejectModifier(modifiers.access.range);
  auto* node = startDeclaration<TransactionDecl>(modifiers);
  node->name = node->function.name = word("`transaction`");
  node->function.kind = FunctionKind::Transaction;
  node->function.parametersRange = node->name.range;
  if (at(TokenKind::LeftParen)) parameters(node->function);
  const SourceRange opening = expect(TokenKind::LeftBrace, "to open the transaction");

  ListBuilder<FieldDecl*> fields(lists_);
  while (at(TokenKind::Let) || at(TokenKind::Var) || at(TokenKind::Semicolon)) {
    if (!accept(TokenKind::Semicolon)) recovering([&] { fields.add(field(this->modifiers())); });
  }
  node->fields = fields.finish(arena_);
  transactionPhases(*node);
  if (!at(TokenKind::RightBrace) && !at(TokenKind::End)) {
    reportExpected("the next part of the transaction, or `}`")
        .help("the order is: fields without access modifiers, `prepare`, `pre`, `execute`, `post`");
    throw Abandoned{};
  }
  expectClosing(TokenKind::RightBrace, opening);
  node->function.range = finish(node)->range;
  return node;
}

void Parser::transactionPhases(TransactionDecl& transaction) {
  if (at(TokenKind::Prepare)) {
    transaction.prepare = &specialFunction({.begin = token_.range.begin})->function;
    if (transaction.prepare->body == nullptr)
      failExpectedToken(TokenKind::LeftBrace, "to open the body of `prepare`");
  } else if (!at(TokenKind::Execute)) {
    return;
  }
  if (at(TokenKind::Pre)) transaction.function.preconditions = conditions();
  SourceRange execute;
  SourceRange post;
  while (at(TokenKind::Execute) || at(TokenKind::Post)) {
    SourceRange& earlier = at(TokenKind::Post) ? post : execute;
    if (!earlier.empty()) {
      diagnostics_.report(token_.range, kRepeatedTransactionBlock, text(earlier))
          .label(earlier, "the first is here");
    }
    earlier = token_.range;
    if (at(TokenKind::Post)) {
      transaction.function.postconditions = conditions();
    } else {
      transaction.execute = executeBlock();
    }
  }
}

FunctionNode* Parser::executeBlock() {
  auto* function = make<FunctionNode>(token_.range);
  function->kind = FunctionKind::Execute;
  function->name = word("`execute`");
  function->parametersRange = function->name.range;
  function->body = arena_.make<BlockNode>(block());
  return finish(function);
}

}  // namespace cvm::syntax
