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
  if (at(Kind::Init) && !keywordsAreNames_) {
    diagnostics_.report(token_.range, kKeywordAsName, "init", "the name of a function")
        .help("an initializer is written without `fun`");
    advance();
  } else {
    node->name = node->function.name = declaredName("the name of a function");
  }
  if (at(Kind::Less)) typeParameters(node->function);
  signatureAndBody(node->function, node->function.isNative ? Body::Optional : body);
  return finish(node);
}

/// A member that is written without `fun`, as `init` and `prepare` are.
FunctionDecl* Parser::specialFunction(const Modifiers& modifiers) {
  FunctionDecl* node = startFunction(modifiers);
  FunctionNode& function = node->function;
  function.kind = FunctionKind::Unknown;
  if (at(Kind::Init)) function.kind = FunctionKind::Initializer;
  if (at(Kind::Prepare)) function.kind = FunctionKind::Prepare;
  if (at(Kind::Destroy)) {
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
  node->function->isView = accept(Kind::View);
  advance();
  signatureAndBody(*node->function, Body::Required);
  return finish(node);
}

void Parser::signatureAndBody(FunctionNode& function, Body body) {
  parameters(function);
  if (at(Kind::Arrow)) {
    reportExpected("`:` before the return type");
    token_.kind = Kind::Colon;
  }
  if (accept(Kind::Colon)) function.resultAnnotation = typeAnnotation();
  if (body == Body::Required || at(Kind::LeftBrace)) functionBody(function);
  finish(&function);
}

void Parser::typeParameters(FunctionNode& function) {
  const SourceRange opening = advance();
  if (!options_.allowsNative) diagnostics_.report(opening, kBuiltinOnly, "have type parameters");
  ListBuilder<TypeParameterNode> items(lists_);
  while (!at(Kind::Greater)) {
    TypeParameterNode item{.name = word("the name of a type parameter")};
    if (accept(Kind::Colon)) item.bound = typeAnnotation();
    items.add(item);
    if (!accept(Kind::Comma)) break;
  }
  expectClosing(Kind::Greater, opening, true);
  function.typeParameters = items.finish(arena_);
}

void Parser::parameters(FunctionNode& function, Defaults defaults) {
  const SourceRange opening = expect(Kind::LeftParen, "to open the parameters");
  ListBuilder<ParameterNode> items(lists_);
  while (!at(Kind::RightParen)) {
    items.add(parameter(defaults));
    if (!accept(Kind::Comma)) break;
  }
  function.parametersRange = opening.through(expectClosing(Kind::RightParen, opening, true));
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
  expect(Kind::Colon, "and a type after the name of a parameter");
  node.annotation = typeAnnotation();
  if (defaults == Defaults::Required) {
    expect(Kind::Equal, "and a value, which each parameter of `ResourceDestroyed` needs");
    node.defaultValue = expression();
  } else if (at(Kind::Equal)) {
    diagnostics_.report(advance(), kDefaultArgument).help("only those of `event ResourceDestroyed` have one");
    expression();
  }
  node.range = rangeFrom(begin);
  return node;
}

void Parser::functionBody(FunctionNode& function) {
  const SourceRange opening = expect(Kind::LeftBrace, "to open the body of the function");
  if (at(Kind::Pre)) function.preconditions = conditions();
  if (at(Kind::Post)) function.postconditions = conditions();
  function.body = make<BlockNode>(opening);
  function.body->statements = statements();
  function.body->range.end = expectClosing(Kind::RightBrace, opening).end;
}

/// `pre { ... }` or `post { ... }`
std::span<ConditionNode> Parser::conditions() {
  const Nesting nesting(*this, blockDepth_, kMaxBlockNesting, "blocks");
  advance();
  const SourceRange opening = expect(Kind::LeftBrace, "to open the conditions");
  ListBuilder<ConditionNode> items(lists_);
  while (!at(Kind::RightBrace) && !at(Kind::End)) {
    if (accept(Kind::Semicolon)) continue;
    recovering([&] {
      if (at(Kind::Emit)) return items.add({.emit = emitStatement()});
      Expr* tested = expression();
      items.add({.test = tested, .message = accept(Kind::Colon) ? expression() : nullptr});
    });
  }
  expectClosing(Kind::RightBrace, opening);
  return items.finish(arena_);
}

Decl* Parser::transactionDeclaration(const Modifiers& modifiers) {
  const Nesting nesting(*this, blockDepth_, kMaxBlockNesting, "blocks");
  rejectModifier(modifiers.access.range);
  auto* node = startDeclaration<TransactionDecl>(modifiers);
  node->name = node->function.name = word("`transaction`");
  node->function.kind = FunctionKind::Transaction;
  node->function.parametersRange = node->name.range;
  if (at(Kind::LeftParen)) parameters(node->function);
  const SourceRange opening = expect(Kind::LeftBrace, "to open the transaction");

  ListBuilder<FieldDecl*> fields(lists_);
  while (at(Kind::Let) || at(Kind::Var) || at(Kind::Semicolon)) {
    if (!accept(Kind::Semicolon)) recovering([&] { fields.add(field(this->modifiers())); });
  }
  node->fields = fields.finish(arena_);
  transactionPhases(*node);
  if (!at(Kind::RightBrace) && !at(Kind::End)) {
    reportExpected("the next part of the transaction, or `}`")
        .help("the order is: fields without access modifiers, `prepare`, `pre`, `execute`, `post`");
    throw Abandoned{};
  }
  expectClosing(Kind::RightBrace, opening);
  node->function.range = finish(node)->range;
  return node;
}

void Parser::transactionPhases(TransactionDecl& transaction) {
  if (at(Kind::Prepare)) {
    transaction.prepare = &specialFunction({.begin = token_.range.begin})->function;
    if (transaction.prepare->body == nullptr)
      failExpectedToken(Kind::LeftBrace, "to open the body of `prepare`");
  } else if (!at(Kind::Execute)) {
    return;
  }
  if (at(Kind::Pre)) transaction.function.preconditions = conditions();
  SourceRange execute;
  SourceRange post;
  while (at(Kind::Execute) || at(Kind::Post)) {
    SourceRange& earlier = at(Kind::Post) ? post : execute;
    if (!earlier.empty()) {
      diagnostics_.report(token_.range, kRepeatedTransactionBlock, text(earlier))
          .label(earlier, "the first is here");
    }
    earlier = token_.range;
    if (at(Kind::Post)) {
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
