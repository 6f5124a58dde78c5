// The entry points, the top level of a program, and names.
#include "compiler/syntax/grammar.h"

namespace cvm {
namespace syntax {

Parser::Parser(const Source& source, Arena& arena, Diagnostics& diagnostics, ParseOptions options)
    : source_(source),
      arena_(arena),
      diagnostics_(diagnostics),
      options_(options),
      lexer_(source),
      typeArguments_(lexer_),
      token_(lexer_.tokenAt(0)),
      earlierErrors_(diagnostics.errorCount()) {}

/// Runs a rule that must take all of the text. Gives an empty result after an error.
template <class Rule>
auto Parser::whole(Rule rule) {
  using Result = decltype(rule());
  try {
    const Result result = rule();
    if (!at(TokenKind::End)) failExpected("the end of the input");
    return diagnostics_.errorCount() == earlierErrors_ ? result : Result{};
  } catch (const Abandoned&) {
    return Result{};
  }
}

ProgramNode Parser::program() {
  return whole([&] {
    ListBuilder<Stmt*> items(lists_);
    while (!at(TokenKind::End)) {
      if (!accept(TokenKind::Semicolon)) recovering([&] { items.add(topLevelItem()); });
    }
    return ProgramNode{items.finish(arena_)};
  });
}

Expr* Parser::wholeExpression() {
  return whole([&] { return expression(); });
}

Decl* Parser::wholeBuiltin() {
  keywordsAreNames_ = true;
  return whole([&] { return member(); });
}

Stmt* Parser::topLevelItem() {
  if (at(TokenKind::RightBrace)) {
    reportExpected("a declaration").help("this `}}` closes nothing");
    throw Abandoned{};
  }
  if (options_.allowsStatements) return atDeclaration() ? declaration() : separatedStatement();
  if (atDeclaration() || at(TokenKind::View) || at(TokenKind::Fun)) return declaration();
  failOnMistakenKeyword(token_, "a declaration");
  const SourceRange first = token_.range;
  Stmt* item = separatedStatement();
  if (!std::exchange(sawTopLevelStatement_, true)) {
    diagnostics_.report(first.through(item->range), kTopLevelStatement)
        .help("a program starts at `access(all) fun main() {{ ... }}`; move the statements there")
        .help("or run them as they are: cvm eval \"$(cat {0})\"", source_.path());
  }
  return item;
}

/// A name in a place where keywords have no meaning, as after a `.`.
Identifier Parser::word(std::string_view role) {
  if (!isWord(token_.kind)) failExpected(role);
  const SourceRange range = advance();
  return {text(range), range};
}

Identifier Parser::nameAfterDot(SourceRange dot, std::string_view role) {
  if (token_.followsSpace && isWord(token_.kind)) {
    if (token_.startsLine && isHardKeyword(token_.kind)) {
      reportMissing(role);
      throw Abandoned{};
    }
    diagnostics_.report(dot, kSpaceNotAllowed, "between a `.` and the name after it")
        .help("to break a long line, put the `.` at the start of the next");
  }
  return word(role);
}

Identifier Parser::declaredName(std::string_view role) {
  if (isHardKeyword(token_.kind) && !keywordsAreNames_) {
    diagnostics_.report(token_.range, kKeywordAsName, text(token_.range), role).help("choose another name");
  }
  return word(role);
}

/// Whether another item follows, in a list that allows no comma after its last.
bool Parser::acceptListComma(TokenKind closing) {
  if (!at(TokenKind::Comma)) return false;
  const SourceRange comma = advance();
  if (!at(closing)) return true;
  diagnostics_.report(comma, kTrailingComma).help("remove the comma");
  return false;
}

}  // namespace syntax

ProgramNode parseProgram(const Source& source, Arena& arena, Diagnostics& diagnostics, ParseOptions options) {
  return syntax::Parser(source, arena, diagnostics, options).program();
}

bool isIncompleteInput(const Source& source) {
  Arena arena;
  Diagnostics diagnostics(source);
  syntax::Parser parser(source, arena, diagnostics, {.allowsStatements = true});
  parser.program();
  return parser.endedEarly();
}

Expr* parseExpression(const Source& source, Arena& arena, Diagnostics& diagnostics) {
  return syntax::Parser(source, arena, diagnostics, {}).wholeExpression();
}

Decl* parseBuiltinDeclaration(const Source& source, Arena& arena, Diagnostics& diagnostics) {
  return syntax::Parser(source, arena, diagnostics, {.allowsNative = true}).wholeBuiltin();
}

}  // namespace cvm
