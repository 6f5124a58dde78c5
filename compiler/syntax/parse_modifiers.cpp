// What may precede the keyword of a declaration: a doc comment, access, `view`, `static` and `native`.
#include "compiler/syntax/grammar.h"

namespace cvm::syntax {
namespace {

AccessKind accessOfKeyword(TokenKind kind) {
  switch (kind) {
    case TokenKind::All: return AccessKind::All;
    case TokenKind::Account: return AccessKind::Account;
    case TokenKind::Contract: return AccessKind::Contract;
    case TokenKind::Self: return AccessKind::Self;
    default: return AccessKind::Unspecified;
  }
}

}  // namespace

bool Parser::atModifier() const {
  switch (token_.kind) {
    case TokenKind::Access:
    case TokenKind::View:
    case TokenKind::Pub:
    case TokenKind::Priv: return true;
    case TokenKind::Static:
    case TokenKind::Native: return isWord(peek().kind);
    default: return false;
  }
}

Parser::Modifiers Parser::modifiers() {
  Modifiers found{.begin = token_.range.begin};
  if (token_.followsComment) {
    found.docComment = arena_.copyText(lexer_.docCommentIn({previousEnd_, token_.range.begin}));
  }
  while (atModifier()) {
    if ((at(TokenKind::Static) || at(TokenKind::Native)) && !options_.allowsNative) {
      diagnostics_.report(advance(), kBuiltinOnly, "be `static` or `native`");
      continue;
    }
    switch (token_.kind) {
      case TokenKind::Access: accessModifier(found.access); break;
      case TokenKind::View: flagModifier(found.view, "a `view` modifier"); break;
      case TokenKind::Static: flagModifier(found.staticMark, "a `static` modifier"); break;
      case TokenKind::Native: flagModifier(found.native, "a `native` modifier"); break;
      default: removedAccessModifier();
    }
  }
  return found;
}

void Parser::flagModifier(SourceRange& flag, std::string_view description) {
  if (!flag.empty()) diagnostics_.report(token_.range, kRepeatedModifier, description).label(flag, "here");
  flag = advance();
}

void Parser::accessModifier(AccessModifier& access) {
  flagModifier(access.range, "an access modifier");
  const SourceRange opening = expect(TokenKind::LeftParen, "after `access`, as in `access(all)`");
  access.kind = accessOfKeyword(token_.kind);
  if (access.kind != AccessKind::Unspecified) {
    advance();
  } else if (isWord(token_.kind)) {
    access.entitlements = entitlementList();
    access.kind = access.entitlements.isMapping ? AccessKind::Mapping : AccessKind::Entitlements;
  } else {
    failExpected("`all`, `account`, `contract`, `self` or an entitlement");
  }
  access.range.end = expectClosing(TokenKind::RightParen, opening).end;
}

/// `pub`, `pub(set)` or `priv`
void Parser::removedAccessModifier() {
  std::string_view help = at(TokenKind::Pub) ? "write `access(all)` instead" : "write `access(self)` instead";
  const SourceRange keyword = advance();
  if (accept(TokenKind::LeftParen)) {
    accept(TokenKind::Identifier);
    accept(TokenKind::RightParen);
    help = "write `access(all)`, and add a function that sets the field";
  }
  const SourceRange range = rangeFrom(keyword.begin);
  diagnostics_.report(range, kRemovedAccessKeyword, text(range)).help(help);
}

void Parser::rejectModifier(SourceRange modifier) {
  if (!modifier.empty()) diagnostics_.report(modifier, kModifierNotAllowed, text(modifier)).help("remove it");
}

void Parser::rejectFunctionModifiers(const Modifiers& modifiers) {
  rejectModifier(modifiers.view);
  rejectModifier(modifiers.staticMark);
  rejectModifier(modifiers.native);
}

}  // namespace cvm::syntax
