// What may precede the keyword of a declaration: a doc comment, access, `view`, `static` and `native`.
#include "compiler/syntax/grammar.h"

namespace cvm::syntax {
namespace {

AccessKind accessOfKeyword(Kind kind) {
  switch (kind) {
    case Kind::All: return AccessKind::All;
    case Kind::Account: return AccessKind::Account;
    case Kind::Contract: return AccessKind::Contract;
    case Kind::Self: return AccessKind::Self;
    default: return AccessKind::Unspecified;
  }
}

}  // namespace

bool Parser::atModifier() const {
  switch (token_.kind) {
    case Kind::Access:
    case Kind::View:
    case Kind::Pub:
    case Kind::Priv: return true;
    case Kind::Static:
    case Kind::Native: return isWord(peek().kind);
    default: return false;
  }
}

Parser::Modifiers Parser::modifiers() {
  Modifiers found{.begin = token_.range.begin};
  if (token_.followsComment) {
    found.docComment = arena_.copyText(lexer_.docCommentIn({previousEnd_, token_.range.begin}));
  }
  while (atModifier()) {
    if ((at(Kind::Static) || at(Kind::Native)) && !options_.allowsNative) {
      diagnostics_.report(advance(), kBuiltinOnly, "be `static` or `native`");
      continue;
    }
    switch (token_.kind) {
      case Kind::Access: accessModifier(found.access); break;
      case Kind::View: flagModifier(found.view, "a `view` modifier"); break;
      case Kind::Static: flagModifier(found.staticMark, "a `static` modifier"); break;
      case Kind::Native: flagModifier(found.native, "a `native` modifier"); break;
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
  const SourceRange opening = expect(Kind::LeftParen, "after `access`, as in `access(all)`");
  access.kind = accessOfKeyword(token_.kind);
  if (access.kind != AccessKind::Unspecified) {
    advance();
  } else if (isWord(token_.kind)) {
    access.entitlements = entitlementList();
    access.kind = access.entitlements.isMapping ? AccessKind::Mapping : AccessKind::Entitlements;
  } else {
    failExpected("`all`, `account`, `contract`, `self` or an entitlement");
  }
  access.range.end = expectClosing(Kind::RightParen, opening).end;
}

/// `pub`, `pub(set)` or `priv`
void Parser::removedAccessModifier() {
  std::string_view help = at(Kind::Pub) ? "write `access(all)` instead" : "write `access(self)` instead";
  const SourceRange keyword = advance();
  if (accept(Kind::LeftParen)) {
    accept(Kind::Identifier);
    accept(Kind::RightParen);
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
