// A pushdown recogniser for types. It is slightly more generous than the parser, which then explains
// what is wrong with a list of type arguments that was plainly meant as one.
#include "compiler/syntax/type_argument_scanner.h"

namespace cvm {

using enum TokenKind;

bool TypeArgumentScanner::opensTypeArguments(const Token& less) {
  if (less.range.begin >= token_.range.begin) {
    token_ = less;
    open_.clear();
    for (State state = open(Bracket::Angle); state != State::Stopped;) {
      token_ = lexer_.after(token_);
      const bool closes =
          token_.is(Greater) || token_.is(RightParen) || token_.is(RightBracket) || token_.is(RightBrace);
      if (closes) {
        state = state == State::Type ? State::Stopped : close();
      } else if (state == State::Type || state == State::TypeOrClose) {
        state = startType();
      } else {
        state = state == State::AfterParameters && token_.is(Colon) ? State::Type : continueType();
      }
    }
  }
  return foundAt_ == less.range.begin;
}

TypeArgumentScanner::State TypeArgumentScanner::open(Bracket bracket) {
  open_.push_back({bracket, token_.range.begin});
  return bracket == Bracket::Group || bracket == Bracket::Square ? State::Type : State::TypeOrClose;
}

TypeArgumentScanner::State TypeArgumentScanner::close() {
  // Flow reads `a < (b > (c))` as type arguments that lack a `)`, and rejects it.
  while (token_.is(Greater) && open_.back().bracket == Bracket::Group) open_.pop_back();
  const OpenBracket last = open_.back();
  open_.pop_back();
  switch (last.bracket) {
    case Bracket::Angle:
      if (!token_.is(Greater)) return State::Stopped;
      if (lexer_.after(token_).is(LeftParen)) foundAt_ = last.offset;
      return foundAt_ == last.offset || open_.empty() ? State::Stopped : State::AfterType;
    case Bracket::Group: return token_.is(RightParen) ? State::AfterType : State::Stopped;
    case Bracket::Parameters: return token_.is(RightParen) ? State::AfterParameters : State::Stopped;
    case Bracket::Entitlements: return token_.is(RightParen) ? State::Type : State::Stopped;
    case Bracket::Square: return token_.is(RightBracket) ? State::AfterType : State::Stopped;
    case Bracket::Brace: return token_.is(RightBrace) ? State::AfterType : State::Stopped;
  }
  return State::Stopped;
}

TypeArgumentScanner::State TypeArgumentScanner::startType() {
  switch (token_.kind) {
    case At:
    case Ampersand: return State::Type;
    case LeftParen: return open(Bracket::Group);
    case LeftBracket: return open(Bracket::Square);
    case LeftBrace: return open(Bracket::Brace);
    case Identifier: return State::AfterType;
    default: return isWord(token_.kind) ? startWord() : State::Stopped;
  }
}

TypeArgumentScanner::State TypeArgumentScanner::startWord() {
  const Token next = lexer_.after(token_);
  if ((token_.is(Fun) || token_.is(Auth)) && next.is(LeftParen)) {
    const Bracket bracket = token_.is(Fun) ? Bracket::Parameters : Bracket::Entitlements;
    token_ = next;
    return open(bracket);
  }
  const bool isPrefix = token_.is(Auth) || token_.is(Mapping) || (token_.is(View) && next.is(Fun));
  return isPrefix ? State::Type : State::AfterType;
}

TypeArgumentScanner::State TypeArgumentScanner::continueType() {
  const Bracket inside = open_.back().bracket;
  switch (token_.kind) {
    case Comma: return inside == Bracket::Group || inside == Bracket::Square ? State::Stopped : State::Type;
    case Colon: return inside == Bracket::Brace ? State::Type : State::Stopped;
    case Bar: return inside == Bracket::Entitlements ? State::Type : State::Stopped;
    case Semicolon:
      if (inside != Bracket::Square) return State::Stopped;
      token_ = lexer_.after(token_);
      return token_.is(Integer) ? State::AfterType : State::Stopped;
    default: break;
  }
  if (token_.followsSpace) return State::Stopped;
  switch (token_.kind) {
    case Dot: return State::Type;
    case Question:
    case QuestionQuestion: return State::AfterType;
    case Less: return open(Bracket::Angle);
    case LeftBrace: return open(Bracket::Brace);
    default: return State::Stopped;
  }
}

}  // namespace cvm
