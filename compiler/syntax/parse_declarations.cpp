// Variables, composites and their members, entitlements, imports and pragmas. Where each may stand is
// mostly left to the checker, which can say more about it.
#include <charconv>

#include "compiler/syntax/grammar.h"

namespace cvm::syntax {
namespace {

constexpr size_t kAddressDigits = 16;

bool opensTypeDeclaration(TokenKind kind) {
  return kind == TokenKind::Struct || kind == TokenKind::Resource || kind == TokenKind::Contract ||
         kind == TokenKind::Enum || kind == TokenKind::Attachment || kind == TokenKind::Event ||
         kind == TokenKind::Entitlement;
}

}  // namespace

/// False for `fun (` and for a `view` that is a name, since these open expressions.
bool Parser::atDeclaration() const {
  switch (token_.kind) {
    case TokenKind::Let:
    case TokenKind::Var:
    case TokenKind::Import:
    case TokenKind::Transaction:
    case TokenKind::Hash: return true;
    case TokenKind::Fun: return isWord(peek().kind);
    case TokenKind::View: return peek().is(TokenKind::Fun) && isWord(lexer_.after(peek()).kind);
    default: return opensTypeDeclaration(token_.kind) || atModifier();
  }
}

Decl* Parser::declaration() {
  const Modifiers found = modifiers();
  if (at(TokenKind::Fun)) return functionDeclaration(found, Body::Required);
  rejectFunctionModifiers(found);
  switch (token_.kind) {
    case TokenKind::Let:
    case TokenKind::Var: return variableDeclaration(found);
    case TokenKind::Import: return importDeclaration(found);
    case TokenKind::Transaction: return transactionDeclaration(found);
    case TokenKind::Hash: return pragma(found);
    default: return typeDeclaration(found);
  }
}

Decl* Parser::typeDeclaration(const Modifiers& modifiers) {
  switch (token_.kind) {
    case TokenKind::Struct: return compositeDeclaration(modifiers, CompositeKind::Struct);
    case TokenKind::Resource: return compositeDeclaration(modifiers, CompositeKind::Resource);
    case TokenKind::Contract: return compositeDeclaration(modifiers, CompositeKind::Contract);
    case TokenKind::Enum: return compositeDeclaration(modifiers, CompositeKind::Enum);
    case TokenKind::Attachment: return compositeDeclaration(modifiers, CompositeKind::Attachment);
    case TokenKind::Event: return eventDeclaration(modifiers);
    case TokenKind::Entitlement: return entitlementDeclaration(modifiers);
    default: failOnMistakenKeyword(token_, "a declaration"); failExpected("a declaration");
  }
}

VariableDecl* Parser::variableDeclaration(const Modifiers& modifiers) {
  auto* node = startDeclaration<VariableDecl>(modifiers);
  node->isConstant = at(TokenKind::Let);
  advance();
  node->name = declaredName("the name of a variable");
  if (accept(TokenKind::Colon)) node->annotation = typeAnnotation();
  if (!atTransfer()) {
    reportMissing("`=` or `<-` and a value").help("a variable gets its first value where it is declared");
    throw Abandoned{};
  }
  node->transfer = transfer();
  node->value = expression();
  if (atTransfer()) {
    node->secondTransfer = transfer();
    node->secondValue = expression();
  }
  return finish(node);
}

Decl* Parser::compositeDeclaration(const Modifiers& modifiers, CompositeKind kind) {
  auto* node = startDeclaration<CompositeDecl>(modifiers);
  node->compositeKind = kind;
  advance();
  if (kind == CompositeKind::Attachment) {
    node->name = word("the name of an attachment");
    expect(TokenKind::For, "and the type that the attachment extends");
    node->baseType = namedType();
  } else {
    node->isInterface = accept(TokenKind::Interface);
    node->name = declaredName("the name of a type");
  }
  if (accept(TokenKind::Colon)) {
    ListBuilder<NamedTypeNode*> conformances(lists_);
    if (at(TokenKind::LeftBrace)) failExpected("a type after the `:`");
    for (bool more = true; more; more = acceptListComma(TokenKind::LeftBrace)) conformances.add(namedType());
    node->conformances = conformances.finish(arena_);
  }
  node->members = members();
  return finish(node);
}

std::span<Decl*> Parser::members() {
  const Nesting nesting(*this, blockDepth_, kMaxBlockNesting, "blocks");
  const SourceRange opening = expect(TokenKind::LeftBrace, "to open the members");
  ListBuilder<Decl*> items(lists_);
  while (!at(TokenKind::RightBrace) && !at(TokenKind::End)) {
    if (!accept(TokenKind::Semicolon)) recovering([&] { items.add(member()); });
  }
  expectClosing(TokenKind::RightBrace, opening);
  return items.finish(arena_);
}

Decl* Parser::member() {
  const Modifiers found = modifiers();
  if (at(TokenKind::Fun)) return functionDeclaration(found, Body::Optional);
  if (at(TokenKind::Let) || at(TokenKind::Var)) return field(found);
  if (isWord(token_.kind) && !at(TokenKind::Case) && !opensTypeDeclaration(token_.kind)) {
    if (peek().is(TokenKind::LeftParen)) return specialFunction(found);
    if (peek().is(TokenKind::Colon)) return field(found);
  }
  rejectFunctionModifiers(found);
  if (at(TokenKind::Hash)) return pragma(found);
  if (!at(TokenKind::Case)) return typeDeclaration(found);
  auto* node = startDeclaration<EnumCaseDecl>(found);
  advance();
  node->name = word("the name of a case");
  return finish(node);
}

/// Without `let` or `var`, it is for the checker to reject.
FieldDecl* Parser::field(const Modifiers& modifiers) {
  rejectModifier(modifiers.view);
  auto* node = startDeclaration<FieldDecl>(modifiers);
  node->isNative = !modifiers.native.empty();
  node->isStatic = !modifiers.staticMark.empty();
  if (accept(TokenKind::Let)) {
    node->mutability = Mutability::Constant;
  } else if (accept(TokenKind::Var)) {
    node->mutability = Mutability::Variable;
  }
  node->name = word("the name of a field");
  if (!atTransfer()) {
    expect(TokenKind::Colon, "and a type after the name of a field");
    node->annotation = typeAnnotation();
  }
  if (atTransfer()) {
    const SourceRange sign = advance();
    diagnostics_.report(sign, kFieldWithValue)
        .help("declare only its type, and write `self.{0} {1} ...` in the initializer", node->name.text,
              text(sign));
    expression();
  }
  return finish(node);
}

Decl* Parser::eventDeclaration(const Modifiers& modifiers) {
  auto* node = startDeclaration<CompositeDecl>(modifiers);
  node->compositeKind = CompositeKind::Event;
  advance();
  node->name = declaredName("the name of an event");
  FunctionDecl* initializer = startFunction({.begin = token_.range.begin, .access = modifiers.access});
  FunctionNode& function = initializer->function;
  function.kind = FunctionKind::Initializer;
  initializer->name = function.name = {"init", node->name.range};
  parameters(function, node->name.text == "ResourceDestroyed" ? Defaults::Required : Defaults::Forbidden);
  function.range = finish(initializer)->range;
  node->members = arena_.makeArray<Decl*>(1);
  node->members.front() = initializer;
  return finish(node);
}

Decl* Parser::entitlementDeclaration(const Modifiers& modifiers) {
  advance();
  if (!accept(TokenKind::Mapping)) {
    auto* entitlement = startDeclaration<EntitlementDecl>(modifiers);
    entitlement->name = declaredName("the name of an entitlement");
    return finish(entitlement);
  }
  auto* node = startDeclaration<MappingDecl>(modifiers);
  node->name = declaredName("the name of an entitlement mapping");
  const SourceRange opening = expect(TokenKind::LeftBrace, "to open the entitlement mapping");
  ListBuilder<MappingDecl::Element> elements(lists_);
  while (!at(TokenKind::RightBrace) && !at(TokenKind::End)) {
    const bool isInclusion = accept(TokenKind::Include);
    NamedTypeNode* from = namedType();
    if (!isInclusion) expect(TokenKind::Arrow, "and the entitlement that this one maps to");
    elements.add({from, isInclusion ? nullptr : namedType()});
  }
  expectClosing(TokenKind::RightBrace, opening);
  node->elements = elements.finish(arena_);
  return finish(node);
}

Decl* Parser::pragma(const Modifiers& modifiers) {
  rejectModifier(modifiers.access.range);
  auto* node = startDeclaration<PragmaDecl>(modifiers);
  advance();
  node->value = expression();
  return finish(node);
}

Decl* Parser::importDeclaration(const Modifiers& modifiers) {
  auto* node = startDeclaration<ImportDecl>(modifiers);
  advance();
  const Token next = peek();
  if (isWord(token_.kind) &&
      (next.is(TokenKind::From) || next.is(TokenKind::Comma) || next.is(TokenKind::As))) {
    ListBuilder<ImportDecl::Item> items(lists_);
    do {
      ImportDecl::Item item{.name = word("a name to import")};
      if (accept(TokenKind::As)) item.alias = word("the name to import it as");
      items.add(item);
    } while (accept(TokenKind::Comma));
    expect(TokenKind::From, "and a location after the imported names");
    node->items = items.finish(arena_);
  }
  importLocation(*node);
  return finish(node);
}

void Parser::importLocation(ImportDecl& node) {
  node.locationRange = token_.range;
  if (at(TokenKind::String)) {
    node.location = stringPiece();
  } else if (at(TokenKind::Integer) && text(token_.range).starts_with("0x")) {
    node.origin = ImportDecl::Origin::Address;
    const std::string_view digits = integerLiteral()->digits;
    if (digits.size() > kAddressDigits) diagnostics_.report(node.locationRange, kAddressTooLong);
    std::from_chars(digits.data(), digits.data() + digits.size(), node.address, 16);
  } else {
    node.origin = ImportDecl::Origin::Identifier;
    node.location = word("a string, a name or a hexadecimal address to import").text;
  }
}

}  // namespace cvm::syntax
