// The words and signs of Cadence. White space and comments are not tokens, but the grammar depends on
// them in places, so each token records what came before it.
#pragma once

#include <cstdint>
#include <string_view>

#include "compiler/diagnostics/source.h"

namespace cvm {

// clang-format off
#define CVM_PUNCTUATION(X)                                                                              \
  X(LeftParen, "(") X(RightParen, ")") X(LeftBrace, "{") X(RightBrace, "}") X(LeftBracket, "[")         \
  X(RightBracket, "]") X(Comma, ",") X(Colon, ":") X(Semicolon, ";") X(Dot, ".") X(At, "@") X(Hash, "#") \
  X(Plus, "+") X(Minus, "-") X(Star, "*") X(Slash, "/") X(Percent, "%") X(Caret, "^") X(Ampersand, "&") \
  X(Bar, "|") X(AndAnd, "&&") X(OrOr, "||") X(Bang, "!") X(Question, "?") X(QuestionQuestion, "??")     \
  X(QuestionDot, "?.") X(Equal, "=") X(EqualEqual, "==") X(NotEqual, "!=") X(Less, "<")                 \
  X(LessEqual, "<=") X(LessLess, "<<") X(Greater, ">") X(GreaterEqual, ">=") X(Move, "<-")              \
  X(ForceMove, "<-!") X(Swap, "<->") X(Arrow, "->") X(AsFailable, "as?") X(AsForce, "as!")

/// Keywords that a program may also use as names.
#define CVM_SOFT_KEYWORDS(X)                                                                            \
  X(Account, "account") X(All, "all") X(Attach, "attach") X(From, "from") X(Remove, "remove")           \
  X(To, "to") X(View, "view")

#define CVM_HARD_KEYWORDS(X)                                                                            \
  X(Access, "access") X(As, "as") X(Attachment, "attachment") X(Auth, "auth") X(Break, "break")         \
  X(Case, "case") X(Catch, "catch") X(Const, "const") X(Continue, "continue") X(Contract, "contract")   \
  X(Create, "create") X(Default, "default") X(Destroy, "destroy") X(Else, "else") X(Emit, "emit")       \
  X(Entitlement, "entitlement") X(Enum, "enum") X(Event, "event") X(Execute, "execute")                 \
  X(Export, "export") X(False, "false") X(Final, "final") X(Finally, "finally") X(For, "for")           \
  X(Fun, "fun") X(Goto, "goto") X(Guard, "guard") X(If, "if") X(Import, "import") X(In, "in")           \
  X(Include, "include") X(Init, "init") X(Interface, "interface") X(Internal, "internal") X(Is, "is")   \
  X(Let, "let") X(Mapping, "mapping") X(Native, "native") X(Nil, "nil") X(Post, "post") X(Pre, "pre")   \
  X(Prepare, "prepare") X(Priv, "priv") X(Pub, "pub") X(Repeat, "repeat") X(Require, "require")         \
  X(Requires, "requires") X(Resource, "resource") X(Return, "return") X(Self, "self")                   \
  X(Static, "static") X(Struct, "struct") X(Switch, "switch") X(Throw, "throw") X(Throws, "throws")     \
  X(Transaction, "transaction") X(True, "true") X(Try, "try") X(Typealias, "typealias") X(Var, "var")   \
  X(Where, "where") X(While, "while")

enum class TokenKind : uint8_t {
  End,
  Integer,
  FixedPoint,
  String,        // A literal, or the last piece of one, up to and including its closing quote.
  TemplateText,  // A piece of a literal, up to and including a `\(`.
  // Faults, which the parser reports when it meets them.
  StrayCharacter,
  UnclosedString,
  UnclosedComment,
  OverlongName,
#define CVM_KIND(name, text) name,
  CVM_PUNCTUATION(CVM_KIND)
  Identifier,
  CVM_SOFT_KEYWORDS(CVM_KIND)
  CVM_HARD_KEYWORDS(CVM_KIND)
#undef CVM_KIND
};
// clang-format on

/// An identifier or a keyword.
constexpr bool isWord(TokenKind kind) { return kind >= TokenKind::Identifier; }
constexpr bool isHardKeyword(TokenKind kind) { return kind >= TokenKind::Access; }

/// The text of a sign or keyword; empty for other kinds.
std::string_view spelling(TokenKind kind);

struct Token {
  TokenKind kind = TokenKind::End;
  bool followsSpace = false;  // Or a comment.
  bool startsLine = false;
  bool followsComment = false;
  SourceRange range;

  bool is(TokenKind other) const { return kind == other; }
};

}  // namespace cvm
