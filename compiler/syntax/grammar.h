// The recursive-descent parser behind parser.h. Its parts are in parse_*.cpp, one for each family of rules.
//
// It holds one token and never goes back. A fault that leaves the structure clear is reported and passed
// over. Any other throws `Abandoned`, which the nearest list of statements or members catches before it
// skips to the next item. Recursion is bounded by the limits of input_limits.h.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "compiler/diagnostics/input_limits.h"
#include "compiler/syntax/lexer.h"
#include "compiler/syntax/list_builder.h"
#include "compiler/syntax/parser.h"
#include "compiler/syntax/type_argument_scanner.h"

namespace cvm::syntax {

#include "compiler/syntax/errors.def"

using Kind = TokenKind;

/// How tightly an operator holds its operands.
enum class Precedence : uint8_t {
  Lowest,
  Conditional,
  Or,
  And,
  Comparison,
  NilCoalesce,
  BitOr,
  BitXor,
  BitAnd,
  Shift,
  Sum,
  Product,
  Move,
  Cast,
  Prefix,
  Postfix,
};

class Parser {
 public:
  Parser(const Source& source, Arena& arena, Diagnostics& diagnostics, ParseOptions options);

  ProgramNode program();
  Expr* wholeExpression();
  Decl* wholeBuiltin();
  /// Whether the first error was that the text ended.
  bool endedEarly() const { return endedEarly_; }

 private:
  /// Thrown once an error has been reported, to give up the current statement or member.
  struct Abandoned {};

  /// Counts one level of nesting for as long as it lives.
  class Nesting {
   public:
    Nesting(Parser& parser, uint32_t& depth, uint32_t limit, std::string_view what) : depth_(depth) {
      if (depth == limit) parser.failNesting(what, limit);
      ++depth;
    }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --depth_; }

   private:
    uint32_t& depth_;
  };

  /// What precedes the keyword of a declaration. A modifier that is absent has an empty range.
  struct Modifiers {
    uint32_t begin = 0;
    std::string_view docComment;
    AccessModifier access;
    SourceRange view;
    SourceRange native;
    SourceRange staticMark;
  };

  enum class Body : bool { Required, Optional };
  enum class Defaults : bool { Forbidden, Required };

  // Tokens and nodes.
  bool at(TokenKind kind) const { return token_.kind == kind; }
  /// Whether the token is of this kind and touches the one before.
  bool touches(TokenKind kind) const { return token_.kind == kind && !token_.followsSpace; }
  Token peek() const { return lexer_.after(token_); }
  std::string_view text(SourceRange range) const {
    return {source_.text().data() + range.begin, range.end - range.begin};
  }
  SourceRange rangeFrom(uint32_t begin) const { return {begin, previousEnd_}; }

  SourceRange advance() {
    const SourceRange range = token_.range;
    previousEnd_ = range.end;
    token_ = lexer_.tokenAt(range.end);
    return range;
  }
  bool accept(TokenKind kind) {
    if (!at(kind)) return false;
    advance();
    return true;
  }
  SourceRange expect(TokenKind kind, std::string_view purpose) {
    if (!at(kind)) failExpectedToken(kind, purpose);
    return advance();
  }
  SourceRange expectClosing(TokenKind kind, SourceRange opening, bool isList = false) {
    if (!at(kind)) failUnclosed(kind, opening, isList);
    return advance();
  }

  template <class T>
  T* make(SourceRange range) {
    T* node = arena_.make<T>();
    node->range = range;
    return node;
  }
  template <class T>
  T* finish(T* node) {
    node->range.end = previousEnd_;
    return node;
  }

  // parser.cpp
  Stmt* topLevelItem();
  Identifier word(std::string_view role);
  Identifier nameAfterDot(SourceRange dot, std::string_view role);
  Identifier declaredName(std::string_view role);
  bool acceptListComma(TokenKind closing);
  template <class Rule>
  auto whole(Rule rule);

  // parse_errors.cpp
  std::string describeToken() const;
  DiagnosticBuilder reportExpected(std::string_view what, bool isMissing = false);
  /// For something that was left out, rather than written wrongly.
  DiagnosticBuilder reportMissing(std::string_view what) { return reportExpected(what, true); }
  void reportStrayCharacter();
  void failOnFaultyToken();
  void failOnMistakenKeyword(const Token& first, std::string_view expected);
  [[noreturn]] void failExpected(std::string_view what);
  [[noreturn]] void failExpectedToken(TokenKind kind, std::string_view purpose);
  [[noreturn]] void failUnclosed(TokenKind kind, SourceRange opening, bool isList);
  [[noreturn]] void failNesting(std::string_view what, uint32_t limit);
  [[noreturn]] void failUnseparated(const Token& first);
  [[noreturn]] void stop();
  bool mayRecover() const;
  void skipItem(Token first);

  /// Runs a rule for one item of a list, and skips the item if the rule gives it up.
  template <class Rule>
  void recovering(Rule rule) {
    const Token first = token_;
    try {
      rule();
    } catch (const Abandoned&) {
      if (!mayRecover()) throw;
      skipItem(first);
    }
  }

  // parse_literals.cpp
  IntegerExpr* integerLiteral();
  Expr* fixedPointLiteral();
  SourceRange numberToken();
  std::string_view withoutUnderscores(std::string_view digits);
  Expr* stringLiteral();
  Expr* templateLiteral();
  std::string_view stringPiece();
  uint32_t decodeEscape(SourceRange rest, std::string& value);
  uint32_t decodeUnicodeEscape(SourceRange rest, std::string& value);
  Expr* arrayLiteral();
  Expr* dictionaryLiteral();
  Expr* pathLiteral();

  // parse_types.cpp
  TypeAnnotation typeAnnotation();
  std::span<TypeAnnotation> typeAnnotations(TokenKind closing);
  TypeNode* type(bool takesOptionals = true);
  TypeNode* typeSuffix(TypeNode* inner, bool takesOptionals);
  TypeNode* primaryType();
  NamedTypeNode* typePath();
  NamedTypeNode* namedType();
  TypeNode* groupedType();
  TypeNode* arrayType();
  TypeNode* bracedType();
  TypeNode* referenceType();
  TypeNode* functionType();
  NamedTypeNode* requireNamed(TypeNode* node);
  void rejectTouchingBrace(const TypeNode& before);
  EntitlementList entitlementList();

  // parse_expressions.cpp
  Expr* expression(Precedence floor = Precedence::Lowest);
  void addLinks(size_t count, SourceRange place);
  Precedence infixPrecedence();
  Expr* infix(Expr* left, Precedence precedence);
  BinaryExpr* binary(Expr* left, Precedence precedence);
  Expr* coalescing(Expr* first);
  Expr* conditional(Expr* test);
  Expr* cast(Expr* operand);
  Expr* postfix(Expr* operand);
  MemberExpr* memberAccess(Expr* receiver);
  CallExpr* call(Expr* callee);
  CallArgument argument();
  CallExpr* constructorCall();
  Expr* operand();
  Expr* wordOperand();
  Expr* identifier();
  Expr* unary(UnaryOperator op, Precedence precedence);
  Expr* negation();
  Expr* group();
  template <class Node>
  Expr* prefixed(Precedence precedence);

  // parse_statements.cpp
  BlockNode block();
  std::span<Stmt*> statements(bool endsAtCase = false);
  Stmt* separatedStatement();
  Stmt* statement();
  Stmt* simpleStatement();
  bool atTransfer() const;
  TransferNode transfer();
  Stmt* returnStatement();
  TestNode test();
  Stmt* ifStatement();
  Stmt* guardStatement();
  Stmt* whileStatement();
  Stmt* forStatement();
  Stmt* switchStatement();
  SwitchStmt::Case switchCase();
  EmitStmt* emitStatement();
  Stmt* removeStatement();

  // parse_functions.cpp
  FunctionDecl* functionDeclaration(const Modifiers& modifiers, Body body);
  FunctionDecl* specialFunction(const Modifiers& modifiers);
  FunctionDecl* startFunction(const Modifiers& modifiers);
  Expr* functionExpression();
  void signatureAndBody(FunctionNode& function, Body body);
  void typeParameters(FunctionNode& function);
  void parameters(FunctionNode& function, Defaults defaults = Defaults::Forbidden);
  ParameterNode parameter(Defaults defaults);
  void functionBody(FunctionNode& function);
  std::span<ConditionNode> conditions();
  Decl* transactionDeclaration(const Modifiers& modifiers);
  void transactionPhases(TransactionDecl& transaction);
  FunctionNode* executeBlock();

  // parse_modifiers.cpp
  bool atModifier() const;
  Modifiers modifiers();
  void flagModifier(SourceRange& flag, std::string_view description);
  void accessModifier(AccessModifier& access);
  void removedAccessModifier();
  void rejectModifier(SourceRange modifier);
  void rejectFunctionModifiers(const Modifiers& modifiers);

  // parse_declarations.cpp
  template <class T>
  T* startDeclaration(const Modifiers& modifiers) {
    T* node = make<T>({modifiers.begin, token_.range.end});
    node->access = modifiers.access;
    node->docComment = modifiers.docComment;
    return node;
  }
  bool atDeclaration() const;
  Decl* declaration();
  Decl* typeDeclaration(const Modifiers& modifiers);
  VariableDecl* variableDeclaration(const Modifiers& modifiers);
  Decl* compositeDeclaration(const Modifiers& modifiers, CompositeKind kind);
  std::span<Decl*> members();
  Decl* member();
  FieldDecl* field(const Modifiers& modifiers);
  Decl* eventDeclaration(const Modifiers& modifiers);
  Decl* entitlementDeclaration(const Modifiers& modifiers);
  Decl* pragma(const Modifiers& modifiers);
  Decl* importDeclaration(const Modifiers& modifiers);
  void importLocation(ImportDecl& node);

  const Source& source_;
  Arena& arena_;
  Diagnostics& diagnostics_;
  ParseOptions options_;
  Lexer lexer_;
  TypeArgumentScanner typeArguments_;
  ListStack lists_;

  Token token_;
  uint32_t previousEnd_ = 0;
  uint32_t expressionDepth_ = 0;
  uint32_t typeDepth_ = 0;
  uint32_t blockDepth_ = 0;
  uint32_t templateDepth_ = 0;
  /// The most links, and the most levels, on a path down what has been read of the current expression or
  /// type.
  uint32_t chainHeight_ = 0;
  uint32_t typeHeight_ = 0;

  size_t earlierErrors_;  // Those that `diagnostics_` held at the start.
  bool keywordsAreNames_ = false;
  bool sawTopLevelStatement_ = false;
  bool isStopped_ = false;
  bool endedEarly_ = false;
};

}  // namespace cvm::syntax
