// Expressions, by precedence climbing. Any chain of infix or postfix operators is a loop here,
// so its length costs no stack.
#include <utility>

#include "compiler/syntax/grammar.h"

namespace cvm::syntax {
namespace {

struct BinaryRule {
  Precedence precedence = Precedence::Lowest;
  BinaryOperator op = BinaryOperator::Or;
};

constexpr BinaryRule binaryRule(TokenKind kind) {
  using enum BinaryOperator;
  switch (kind) {
    case TokenKind::OrOr: return {Precedence::Or, Or};
    case TokenKind::AndAnd: return {Precedence::And, And};
    case TokenKind::EqualEqual: return {Precedence::Comparison, Equal};
    case TokenKind::NotEqual: return {Precedence::Comparison, NotEqual};
    case TokenKind::Less: return {Precedence::Comparison, Less};
    case TokenKind::LessEqual: return {Precedence::Comparison, LessEqual};
    case TokenKind::Greater: return {Precedence::Comparison, Greater};
    case TokenKind::GreaterEqual: return {Precedence::Comparison, GreaterEqual};
    case TokenKind::QuestionQuestion: return {Precedence::NilCoalesce, NilCoalesce};
    case TokenKind::Bar: return {Precedence::BitOr, BitOr};
    case TokenKind::Caret: return {Precedence::BitXor, BitXor};
    case TokenKind::Ampersand: return {Precedence::BitAnd, BitAnd};
    case TokenKind::LessLess: return {Precedence::Shift, ShiftLeft};
    case TokenKind::Plus: return {Precedence::Sum, Add};
    case TokenKind::Minus: return {Precedence::Sum, Subtract};
    case TokenKind::Star: return {Precedence::Product, Multiply};
    case TokenKind::Slash: return {Precedence::Product, Divide};
    case TokenKind::Percent: return {Precedence::Product, Remainder};
    default: return {};
  }
}

/// Makes a literal negative if it is positive. Flow leaves `-0` as a negation.
bool negateLiteral(Expr& expr) {
  if (auto* integer = expr.tryAs<IntegerExpr>()) {
    const bool isZero = integer->digits.find_first_not_of('0') == std::string_view::npos;
    return !isZero && !std::exchange(integer->isNegative, true);
  }
  auto* fixed = expr.tryAs<FixedPointExpr>();
  return fixed != nullptr && !std::exchange(fixed->isNegative, true);
}

}  // namespace

/// Takes operators for as long as they bind more tightly than `floor`.
Expr* Parser::expression(Precedence floor) {
  const Nesting nesting(*this, expressionDepth_, kMaxExpressionNesting, "expressions");
  const uint32_t siblingHeight = std::exchange(chainHeight_, 0);
  Expr* left = operand();
  uint32_t lessThanRun = 0;
  for (Precedence next = infixPrecedence(); next > floor; next = infixPrecedence()) {
    const SourceRange link = token_.range;
    lessThanRun = at(TokenKind::Less) && next == Precedence::Comparison ? lessThanRun + 1 : 0;
    left = infix(left, next);
    if (lessThanRun > kMaxLessThanChain) {
      diagnostics_.report(link, kChainTooLong, kMaxLessThanChain, "`<` comparisons");
      stop();
    }
    addLinks(1, link);
  }
  chainHeight_ = std::max(chainHeight_, siblingHeight);
  return left;
}

void Parser::addLinks(size_t count, SourceRange place) {
  chainHeight_ += static_cast<uint32_t>(count);
  if (chainHeight_ <= kMaxChainLength) return;
  diagnostics_.report(place, kChainTooLong, kMaxChainLength, "operations");
  stop();
}

/// `Lowest` if the token does not continue an expression.
Precedence Parser::infixPrecedence() {
  switch (token_.kind) {
    case TokenKind::Dot:
    case TokenKind::QuestionDot: return Precedence::Postfix;
    case TokenKind::LeftParen:
    case TokenKind::LeftBracket:
    case TokenKind::Bang: return token_.startsLine ? Precedence::Lowest : Precedence::Postfix;
    case TokenKind::As:
    case TokenKind::AsFailable:
    case TokenKind::AsForce: return Precedence::Cast;
    case TokenKind::Question: return Precedence::Conditional;
    case TokenKind::Less:
      return typeArguments_.opensTypeArguments(token_) ? Precedence::Postfix : Precedence::Comparison;
    case TokenKind::Greater:
      return source_.text()[token_.range.end] == '>' ? Precedence::Shift : Precedence::Comparison;
    default: return binaryRule(token_.kind).precedence;
  }
}

Expr* Parser::infix(Expr* left, Precedence precedence) {
  switch (precedence) {
    case Precedence::Postfix: return postfix(left);
    case Precedence::Cast: return cast(left);
    case Precedence::Conditional: return conditional(left);
    case Precedence::NilCoalesce: return coalescing(left);
    default: return binary(left, precedence);
  }
}

BinaryExpr* Parser::binary(Expr* left, Precedence precedence) {
  auto* node = make<BinaryExpr>(left->range);
  const bool isShiftRight = at(TokenKind::Greater) && precedence == Precedence::Shift;
  node->op = isShiftRight ? BinaryOperator::ShiftRight : binaryRule(token_.kind).op;
  if (isShiftRight) ++token_.range.end;
  node->operatorRange = advance();
  if (touches(TokenKind::Equal) || (touches(TokenKind::Plus) && node->op == BinaryOperator::Add)) {
    reportExpected("an expression")
        .help("Cadence has no `{0}`; write the assignment in full, as in `n = n + 1`",
              text(node->operatorRange.through(token_.range)));
    throw Abandoned{};
  }
  node->left = left;
  node->right = expression(precedence);
  return finish(node);
}

/// `??` groups to the right, so each further link takes over the last operand of the one before.
Expr* Parser::coalescing(Expr* first) {
  BinaryExpr* whole = binary(first, Precedence::NilCoalesce);
  size_t further = 0;
  for (BinaryExpr* last = whole; at(TokenKind::QuestionQuestion); ++further) {
    BinaryExpr* link = binary(last->right, Precedence::NilCoalesce);
    std::exchange(last, link)->right = link;
  }
  addLinks(further, whole->operatorRange);
  for (Expr* link = whole; further-- > 0; link = link->as<BinaryExpr>().right) finish(link);
  return whole;
}

/// As `coalescing`, for `a ? b : c ? d : e`.
Expr* Parser::conditional(Expr* test) {
  const auto readLink = [this](Expr* linkTest) {
    auto* node = make<ConditionalExpr>(linkTest->range);
    advance();
    node->test = linkTest;
    node->then = expression();
    expect(TokenKind::Colon, "and the other branch of the conditional");
    node->otherwise = expression(Precedence::Conditional);
    return finish(node);
  };
  ConditionalExpr* whole = readLink(test);
  size_t further = 0;
  for (ConditionalExpr* last = whole; at(TokenKind::Question); ++further) {
    ConditionalExpr* link = readLink(last->otherwise);
    std::exchange(last, link)->otherwise = link;
  }
  addLinks(further, test->range);
  for (Expr* link = whole; further-- > 0; link = link->as<ConditionalExpr>().otherwise) finish(link);
  return whole;
}

Expr* Parser::cast(Expr* operand) {
  auto* node = make<CastExpr>(operand->range);
  if (!at(TokenKind::As)) node->castKind = at(TokenKind::AsForce) ? CastKind::Force : CastKind::Failable;
  advance();
  node->operand = operand;
  node->annotation = typeAnnotation();
  return finish(node);
}

Expr* Parser::postfix(Expr* operand) {
  if (at(TokenKind::Dot) || at(TokenKind::QuestionDot)) return memberAccess(operand);
  if (at(TokenKind::Bang)) {
    auto* force = make<ForceExpr>(operand->range.through(advance()));
    force->operand = operand;
    return force;
  }
  if (!at(TokenKind::LeftBracket)) return call(operand);
  auto* node = make<IndexExpr>(operand->range);
  const SourceRange opening = advance();
  node->receiver = operand;
  node->index = expression();
  expectClosing(TokenKind::RightBracket, opening);
  return finish(node);
}

MemberExpr* Parser::memberAccess(Expr* receiver) {
  auto* node = make<MemberExpr>(receiver->range);
  node->receiver = receiver;
  node->isOptionalChaining = at(TokenKind::QuestionDot);
  node->name = nameAfterDot(advance(), "the name of a member");
  return finish(node);
}

CallExpr* Parser::call(Expr* callee) {
  auto* node = make<CallExpr>(callee->range);
  node->callee = callee;
  if (at(TokenKind::Less)) node->typeAnnotations = typeAnnotations(TokenKind::Greater);
  const SourceRange opening = expect(TokenKind::LeftParen, "and the arguments");
  ListBuilder<CallArgument> arguments(lists_);
  while (!at(TokenKind::RightParen)) {
    arguments.add(argument());
    if (!accept(TokenKind::Comma)) break;
  }
  node->argumentsRange = opening.through(expectClosing(TokenKind::RightParen, opening, true));
  node->arguments = arguments.finish(arena_);
  return finish(node);
}

CallArgument Parser::argument() {
  Expr* first = expression();
  if (!accept(TokenKind::Colon)) return {.value = first};
  if (!first->is<IdentifierExpr>()) diagnostics_.report(first->range, kInvalidLabel);
  return {.label = {text(first->range), first->range}, .value = expression()};
}

/// `Outer.Inner(arguments)`, after `create`, `emit` or `attach`.
CallExpr* Parser::constructorCall() {
  if (!isWord(token_.kind)) failExpected("the name of a type");
  Expr* callee = identifier();
  for (uint32_t levels = 1; touches(TokenKind::Dot); callee = memberAccess(callee)) {
    if (++levels > kMaxTypeNesting) failNesting("types", kMaxTypeNesting);
  }
  if (!at(TokenKind::LeftParen)) failExpectedToken(TokenKind::LeftParen, "and the arguments");
  return call(callee);
}

template <class Node>
Expr* Parser::prefixed(Precedence precedence) {
  auto* node = make<Node>(advance());
  node->operand = expression(precedence);
  return finish(node);
}

Expr* Parser::operand() {
  switch (token_.kind) {
    case TokenKind::Identifier:
    case TokenKind::Self: return identifier();
    case TokenKind::Integer: return integerLiteral();
    case TokenKind::FixedPoint: return fixedPointLiteral();
    case TokenKind::String: return stringLiteral();
    case TokenKind::TemplateText: return templateLiteral();
    case TokenKind::LeftBracket: return arrayLiteral();
    case TokenKind::LeftBrace: return dictionaryLiteral();
    case TokenKind::Slash: return pathLiteral();
    case TokenKind::LeftParen: return group();
    case TokenKind::Minus: return negation();
    case TokenKind::Bang: return unary(UnaryOperator::Not, Precedence::Prefix);
    case TokenKind::Star: return unary(UnaryOperator::Dereference, Precedence::Prefix);
    case TokenKind::Move: return unary(UnaryOperator::Move, Precedence::Move);
    case TokenKind::Ampersand: return prefixed<ReferenceExpr>(Precedence::Prefix);
    default: return wordOperand();
  }
}

Expr* Parser::wordOperand() {
  switch (token_.kind) {
    case TokenKind::True:
    case TokenKind::False: {
      auto* node = make<BoolExpr>(token_.range);
      node->value = at(TokenKind::True);
      advance();
      return node;
    }
    case TokenKind::Nil: return make<NilExpr>(advance());
    case TokenKind::Destroy: return prefixed<DestroyExpr>(Precedence::Lowest);
    case TokenKind::Create: {
      auto* node = make<CreateExpr>(advance());
      node->call = constructorCall();
      return finish(node);
    }
    case TokenKind::Attach: {
      auto* node = make<AttachExpr>(advance());
      node->call = constructorCall();
      expect(TokenKind::To, "and the value that receives the attachment");
      node->base = expression();
      return finish(node);
    }
    case TokenKind::Fun: return functionExpression();
    case TokenKind::View: return peek().is(TokenKind::Fun) ? functionExpression() : identifier();
    default: break;
  }
  // Labels and loop variables may be keywords, so a keyword is a name unless it plainly opens a statement.
  const Token next = peek();
  const bool opensStatement =
      isHardKeyword(token_.kind) && next.is(TokenKind::Identifier) && !next.startsLine;
  if (isWord(token_.kind) && !opensStatement) return identifier();
  reportMissing("an expression");
  throw Abandoned{};
}

Expr* Parser::identifier() {
  auto* node = make<IdentifierExpr>(advance());
  node->name = text(node->range);
  return node;
}

Expr* Parser::unary(UnaryOperator op, Precedence precedence) {
  Expr* node = prefixed<UnaryExpr>(precedence);
  node->as<UnaryExpr>().op = op;
  return node;
}

Expr* Parser::negation() {
  Expr* node = unary(UnaryOperator::Negate, Precedence::Prefix);
  Expr* literal = node->as<UnaryExpr>().operand;
  if (!negateLiteral(*literal)) return node;
  literal->range = node->range;
  return literal;
}

Expr* Parser::group() {
  const SourceRange opening = advance();
  if (at(TokenKind::RightParen)) return make<VoidExpr>(opening.through(advance()));
  Expr* inner = expression();
  expectClosing(TokenKind::RightParen, opening);
  return inner;
}

}  // namespace cvm::syntax
