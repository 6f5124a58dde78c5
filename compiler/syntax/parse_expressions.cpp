// Expressions, by precedence climbing. A chain of left-associative or postfix operators is a loop here,
// so its length costs no stack.
#include <utility>

#include "compiler/syntax/grammar.h"

namespace cvm::syntax {
namespace {

struct BinaryRule {
  Precedence precedence = Precedence::Lowest;
  BinaryOperator op = BinaryOperator::Or;
};

constexpr BinaryRule binaryRule(Kind kind) {
  using enum BinaryOperator;
  switch (kind) {
    case Kind::OrOr: return {Precedence::Or, Or};
    case Kind::AndAnd: return {Precedence::And, And};
    case Kind::EqualEqual: return {Precedence::Comparison, Equal};
    case Kind::NotEqual: return {Precedence::Comparison, NotEqual};
    case Kind::Less: return {Precedence::Comparison, Less};
    case Kind::LessEqual: return {Precedence::Comparison, LessEqual};
    case Kind::Greater: return {Precedence::Comparison, Greater};
    case Kind::GreaterEqual: return {Precedence::Comparison, GreaterEqual};
    case Kind::QuestionQuestion: return {Precedence::NilCoalesce, NilCoalesce};
    case Kind::Bar: return {Precedence::BitOr, BitOr};
    case Kind::Caret: return {Precedence::BitXor, BitXor};
    case Kind::Ampersand: return {Precedence::BitAnd, BitAnd};
    case Kind::LessLess: return {Precedence::Shift, ShiftLeft};
    case Kind::Plus: return {Precedence::Sum, Add};
    case Kind::Minus: return {Precedence::Sum, Subtract};
    case Kind::Star: return {Precedence::Product, Multiply};
    case Kind::Slash: return {Precedence::Product, Divide};
    case Kind::Percent: return {Precedence::Product, Remainder};
    default: return {};
  }
}

/// The floor for a right operand. `??` groups to the right, so it admits another of itself.
constexpr Precedence rightFloor(Precedence precedence) {
  return precedence == Precedence::NilCoalesce ? Precedence::Comparison : precedence;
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
    lessThanRun = at(Kind::Less) && next == Precedence::Comparison ? lessThanRun + 1 : 0;
    left = infix(left, next);
    if (lessThanRun > kMaxLessThanChain) {
      diagnostics_.report(link, kChainTooLong, kMaxLessThanChain, "`<` comparisons");
      stop();
    }
    if (++chainHeight_ > kMaxChainLength) {
      diagnostics_.report(link, kChainTooLong, kMaxChainLength, "operations");
      stop();
    }
  }
  chainHeight_ = std::max(chainHeight_, siblingHeight);
  return left;
}

/// `Lowest` if the token does not continue an expression.
Precedence Parser::infixPrecedence() {
  switch (token_.kind) {
    case Kind::Dot:
    case Kind::QuestionDot: return Precedence::Postfix;
    case Kind::LeftParen:
    case Kind::LeftBracket:
    case Kind::Bang: return token_.startsLine ? Precedence::Lowest : Precedence::Postfix;
    case Kind::As:
    case Kind::AsFailable:
    case Kind::AsForce: return Precedence::Cast;
    case Kind::Question: return Precedence::Conditional;
    case Kind::Less:
      return typeArguments_.opensTypeArguments(token_) ? Precedence::Postfix : Precedence::Comparison;
    case Kind::Greater:
      return source_.text()[token_.range.end] == '>' ? Precedence::Shift : Precedence::Comparison;
    default: return binaryRule(token_.kind).precedence;
  }
}

Expr* Parser::infix(Expr* left, Precedence precedence) {
  switch (precedence) {
    case Precedence::Postfix: return postfix(left);
    case Precedence::Cast: return cast(left);
    case Precedence::Conditional: return conditional(left);
    default: return binary(left, precedence);
  }
}

Expr* Parser::binary(Expr* left, Precedence precedence) {
  auto* node = make<BinaryExpr>(left->range);
  const bool isShiftRight = at(Kind::Greater) && precedence == Precedence::Shift;
  node->op = isShiftRight ? BinaryOperator::ShiftRight : binaryRule(token_.kind).op;
  if (isShiftRight) ++token_.range.end;
  node->operatorRange = advance();
  if (touches(Kind::Equal) || (touches(Kind::Plus) && node->op == BinaryOperator::Add)) {
    reportExpected("an expression")
        .help("Cadence has no `{0}`; write the assignment in full, as in `n = n + 1`",
              text(node->operatorRange.through(token_.range)));
    throw Abandoned{};
  }
  node->left = left;
  node->right = expression(rightFloor(precedence));
  return finish(node);
}

Expr* Parser::conditional(Expr* test) {
  auto* node = make<ConditionalExpr>(test->range);
  advance();
  node->test = test;
  node->then = expression();
  expect(Kind::Colon, "and the other branch of the conditional");
  node->otherwise = expression();
  return finish(node);
}

Expr* Parser::cast(Expr* operand) {
  auto* node = make<CastExpr>(operand->range);
  if (!at(Kind::As)) node->castKind = at(Kind::AsForce) ? CastKind::Force : CastKind::Failable;
  advance();
  node->operand = operand;
  node->annotation = typeAnnotation();
  return finish(node);
}

Expr* Parser::postfix(Expr* operand) {
  if (at(Kind::Dot) || at(Kind::QuestionDot)) return memberAccess(operand);
  if (at(Kind::Bang)) {
    auto* force = make<ForceExpr>(operand->range.through(advance()));
    force->operand = operand;
    return force;
  }
  if (!at(Kind::LeftBracket)) return call(operand);
  auto* node = make<IndexExpr>(operand->range);
  const SourceRange opening = advance();
  node->receiver = operand;
  node->index = expression();
  expectClosing(Kind::RightBracket, opening);
  return finish(node);
}

MemberExpr* Parser::memberAccess(Expr* receiver) {
  auto* node = make<MemberExpr>(receiver->range);
  node->receiver = receiver;
  node->isOptionalChaining = at(Kind::QuestionDot);
  node->name = nameAfterDot(advance(), "the name of a member");
  return finish(node);
}

CallExpr* Parser::call(Expr* callee) {
  auto* node = make<CallExpr>(callee->range);
  node->callee = callee;
  if (at(Kind::Less)) node->typeAnnotations = typeAnnotations(Kind::Greater);
  const SourceRange opening = expect(Kind::LeftParen, "and the arguments");
  ListBuilder<CallArgument> arguments(lists_);
  while (!at(Kind::RightParen)) {
    arguments.add(argument());
    if (!accept(Kind::Comma)) break;
  }
  node->argumentsRange = opening.through(expectClosing(Kind::RightParen, opening, true));
  node->arguments = arguments.finish(arena_);
  return finish(node);
}

CallArgument Parser::argument() {
  Expr* first = expression();
  if (!accept(Kind::Colon)) return {.value = first};
  if (!first->is<IdentifierExpr>()) diagnostics_.report(first->range, kInvalidLabel);
  return {.label = {text(first->range), first->range}, .value = expression()};
}

/// `Outer.Inner(arguments)`, after `create`, `emit` or `attach`.
CallExpr* Parser::constructorCall() {
  if (!isWord(token_.kind)) failExpected("the name of a type");
  Expr* callee = identifier();
  for (uint32_t levels = 1; touches(Kind::Dot); callee = memberAccess(callee)) {
    if (++levels > kMaxTypeNesting) failNesting("types", kMaxTypeNesting);
  }
  if (!at(Kind::LeftParen)) failExpectedToken(Kind::LeftParen, "and the arguments");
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
    case Kind::Identifier:
    case Kind::Self: return identifier();
    case Kind::Integer: return integerLiteral();
    case Kind::FixedPoint: return fixedPointLiteral();
    case Kind::String: return stringLiteral();
    case Kind::TemplateText: return templateLiteral();
    case Kind::LeftBracket: return arrayLiteral();
    case Kind::LeftBrace: return dictionaryLiteral();
    case Kind::Slash: return pathLiteral();
    case Kind::LeftParen: return group();
    case Kind::Minus: return negation();
    case Kind::Bang: return unary(UnaryOperator::Not, Precedence::Prefix);
    case Kind::Star: return unary(UnaryOperator::Dereference, Precedence::Prefix);
    case Kind::Move: return unary(UnaryOperator::Move, Precedence::Move);
    case Kind::Ampersand: return prefixed<ReferenceExpr>(Precedence::Prefix);
    default: return wordOperand();
  }
}

Expr* Parser::wordOperand() {
  switch (token_.kind) {
    case Kind::True:
    case Kind::False: {
      auto* node = make<BoolExpr>(token_.range);
      node->value = at(Kind::True);
      advance();
      return node;
    }
    case Kind::Nil: return make<NilExpr>(advance());
    case Kind::Destroy: return prefixed<DestroyExpr>(Precedence::Lowest);
    case Kind::Create: {
      auto* node = make<CreateExpr>(advance());
      node->call = constructorCall();
      return finish(node);
    }
    case Kind::Attach: {
      auto* node = make<AttachExpr>(advance());
      node->call = constructorCall();
      expect(Kind::To, "and the value that receives the attachment");
      node->base = expression();
      return finish(node);
    }
    case Kind::Fun: return functionExpression();
    case Kind::View: return peek().is(Kind::Fun) ? functionExpression() : identifier();
    default: break;
  }
  // Labels and loop variables may be keywords, so a keyword is a name unless it plainly opens a statement.
  const Token next = peek();
  const bool opensStatement = isHardKeyword(token_.kind) && next.is(Kind::Identifier) && !next.startsLine;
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
  if (at(Kind::RightParen)) return make<VoidExpr>(opening.through(advance()));
  Expr* inner = expression();
  expectClosing(Kind::RightParen, opening);
  return inner;
}

}  // namespace cvm::syntax
