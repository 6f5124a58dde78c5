// Types and lists of entitlements. A `.`, `?` or `<` continues a type only if it touches it, which is
// what lets `x as? Int ?? 0` and `x as Int < y` mean what they seem to.
#include <utility>

#include "compiler/syntax/grammar.h"

namespace cvm::syntax {

TypeAnnotation Parser::typeAnnotation() {
  const uint32_t begin = token_.range.begin;
  const bool hasResourceMark = accept(TokenKind::At);
  TypeNode* node = type();
  return {node, rangeFrom(begin), hasResourceMark};
}

/// From an opening bracket to `closing`.
std::span<TypeAnnotation> Parser::typeAnnotations(TokenKind closing) {
  const SourceRange opening = advance();
  ListBuilder<TypeAnnotation> items(lists_);
  for (bool more = !at(closing); more; more = acceptListComma(closing)) items.add(typeAnnotation());
  expectClosing(closing, opening, true);
  return items.finish(arena_);
}

/// After `&`, a `?` is left for the reference as a whole.
TypeNode* Parser::type(bool takesOptionals) {
  const Nesting nesting(*this, typeDepth_, kMaxTypeNesting, "types");
  const uint32_t siblingHeight = std::exchange(typeHeight_, 0);
  TypeNode* node = nullptr;
  for (TypeNode* outer = primaryType(); outer != nullptr; outer = typeSuffix(node, takesOptionals)) {
    node = outer;
    if (++typeHeight_ > kMaxTypeNesting) failNesting("types", kMaxTypeNesting);
  }
  if (touches(TokenKind::LeftBrace)) rejectTouchingBrace(*node);
  typeHeight_ = std::max(typeHeight_, siblingHeight);
  return node;
}

/// Null if nothing continues `inner`.
TypeNode* Parser::typeSuffix(TypeNode* inner, bool takesOptionals) {
  if (touches(TokenKind::Less)) {
    auto* node = make<InstantiationTypeNode>(inner->range);
    const uint32_t begin = token_.range.begin;
    // The generic type's name is not a level of its own.
    if (inner->is<NamedTypeNode>()) typeHeight_ = 0;
    node->generic = inner;
    node->arguments = typeAnnotations(TokenKind::Greater);
    node->argumentsRange = rangeFrom(begin);
    return finish(node);
  }
  if (!takesOptionals) return nullptr;
  if (touches(TokenKind::QuestionQuestion)) {
    previousEnd_ = ++token_.range.begin;
    token_.kind = TokenKind::Question;
  } else if (touches(TokenKind::Question)) {
    advance();
  } else {
    return nullptr;
  }
  auto* node = make<OptionalTypeNode>(rangeFrom(inner->range.begin));
  node->element = inner;
  return node;
}

TypeNode* Parser::primaryType() {
  switch (token_.kind) {
    case TokenKind::LeftParen: return groupedType();
    case TokenKind::LeftBracket: return arrayType();
    case TokenKind::LeftBrace: return bracedType();
    case TokenKind::Ampersand:
    case TokenKind::Auth: return referenceType();
    case TokenKind::Fun: return functionType();
    case TokenKind::View: return peek().is(TokenKind::Fun) ? functionType() : typePath();
    case TokenKind::At:
      reportExpected("a type").help("`@` goes once, in front of the whole type, as in `@[Vault]`");
      throw Abandoned{};
    default: return typePath();
  }
}

NamedTypeNode* Parser::typePath() {
  auto* node = make<NamedTypeNode>(token_.range);
  ListBuilder<Identifier> path(lists_);
  path.add(word("a type"));
  while (touches(TokenKind::Dot)) {
    const SourceRange dot = advance();
    path.add(nameAfterDot(dot, "the name of a nested type"));
  }
  node->path = path.finish(arena_);
  return finish(node);
}

NamedTypeNode* Parser::namedType() { return requireNamed(type()); }

NamedTypeNode* Parser::requireNamed(TypeNode* node) {
  if (auto* named = node->tryAs<NamedTypeNode>()) return named;
  diagnostics_.report(node->range, kExpectedNamedType);
  throw Abandoned{};
}

TypeNode* Parser::groupedType() {
  const SourceRange opening = advance();
  const bool opensParameters = at(TokenKind::LeftParen);
  const bool hasNoParameters = opensParameters && peek().is(TokenKind::RightParen);
  TypeNode* inner = hasNoParameters ? nullptr : type();
  if (opensParameters && (hasNoParameters || at(TokenKind::Colon))) {
    diagnostics_.report(opening, kRemovedFunctionType).help("write `fun(A, B): R` for `((A, B): R)`");
    throw Abandoned{};
  }
  if (at(TokenKind::Greater)) {
    reportExpected("`)`").help(
        "`<` ... `>(` is read as type arguments; to compare, drop the last parentheses");
    throw Abandoned{};
  }
  expectClosing(TokenKind::RightParen, opening);
  return inner;
}

TypeNode* Parser::arrayType() {
  auto* node = make<ArrayTypeNode>(advance());
  node->element = type();
  if (accept(TokenKind::Semicolon)) {
    if (!at(TokenKind::Integer)) failExpected("an integer literal for the size of the array");
    node->size = integerLiteral();
  }
  expectClosing(TokenKind::RightBracket, node->range);
  return finish(node);
}

/// `{Key: Value}` or `{First, Second}`
TypeNode* Parser::bracedType() {
  const SourceRange opening = advance();
  TypeNode* first = at(TokenKind::RightBrace) ? nullptr : type();
  if (first != nullptr && accept(TokenKind::Colon)) {
    auto* dictionary = make<DictionaryTypeNode>(opening);
    dictionary->key = first;
    dictionary->value = type();
    expectClosing(TokenKind::RightBrace, opening);
    return finish(dictionary);
  }
  auto* intersection = make<IntersectionTypeNode>(opening);
  ListBuilder<NamedTypeNode*> interfaces(lists_);
  if (first != nullptr) interfaces.add(requireNamed(first));
  while (acceptListComma(TokenKind::RightBrace)) interfaces.add(namedType());
  expectClosing(TokenKind::RightBrace, opening, true);
  intersection->interfaces = interfaces.finish(arena_);
  return finish(intersection);
}

TypeNode* Parser::referenceType() {
  auto* node = make<ReferenceTypeNode>(token_.range);
  if (accept(TokenKind::Auth)) {
    if (at(TokenKind::Ampersand)) {
      diagnostics_.report(node->range, kRemovedBareAuth)
          .help("write `auth(Entitlement) &T`, or just `&T`: every reference can now be downcast");
    } else {
      const SourceRange opening = expect(TokenKind::LeftParen, "and entitlements after `auth`");
      node->authorization = entitlementList();
      expectClosing(TokenKind::RightParen, opening);
    }
  }
  expect(TokenKind::Ampersand, "after the entitlements of a reference type");
  node->referenced = type(false);
  return finish(node);
}

TypeNode* Parser::functionType() {
  auto* node = make<FunctionTypeNode>(token_.range);
  node->isView = accept(TokenKind::View);
  advance();
  if (!at(TokenKind::LeftParen)) failExpectedToken(TokenKind::LeftParen, "and the types of the parameters");
  node->parameters = typeAnnotations(TokenKind::RightParen);
  if (accept(TokenKind::Colon)) node->result = typeAnnotation();
  return finish(node);
}

/// Flow takes any `T{` without a space after it for a restricted type, even where a body starts.
void Parser::rejectTouchingBrace(const TypeNode& before) {
  const char next = source_.text()[token_.range.end];
  if (next == ' ' || next == '\t' || next == '\n' || next == '\r') return;
  Token last = peek();
  const bool startsWithName = last.is(TokenKind::Identifier);
  while (last.is(TokenKind::Identifier) || last.is(TokenKind::Dot) || last.is(TokenKind::Comma))
    last = lexer_.after(last);
  if (!startsWithName || !last.is(TokenKind::RightBrace)) {
    diagnostics_.report(token_.range, kBraceTouchesType);
    token_.followsSpace = true;
    return;
  }
  const SourceRange interfaces = token_.range.through(last.range);
  diagnostics_.report(before.range.through(interfaces), kRemovedRestrictedType)
      .help("write either the intersection type `{0}` or the type `{1}`", text(interfaces),
            text(before.range));
  token_ = last;
  advance();
}

EntitlementList Parser::entitlementList() {
  EntitlementList list;
  ListBuilder<NamedTypeNode*> names(lists_);
  list.isMapping = accept(TokenKind::Mapping);
  for (;;) {
    if (at(TokenKind::All) || at(TokenKind::Access) || at(TokenKind::Account) || at(TokenKind::Self)) {
      diagnostics_.report(token_.range, kKeywordAsName, text(token_.range), "an entitlement");
    }
    if (!isWord(token_.kind)) failExpected(list.isMapping ? "an entitlement mapping" : "an entitlement");
    names.add(namedType());
    if (list.isMapping || !(at(TokenKind::Comma) || at(TokenKind::Bar))) break;
    if (names.size() > 1 && list.isDisjunction != at(TokenKind::Bar)) {
      diagnostics_.report(token_.range, kMixedEntitlementSeparators)
          .help("`A, B` requires all of them, and `A | B` any one");
    }
    list.isDisjunction = at(TokenKind::Bar);
    advance();
  }
  list.names = names.finish(arena_);
  return list;
}

}  // namespace cvm::syntax
