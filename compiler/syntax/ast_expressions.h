// The syntax of expressions. See ast.h for the invariants.
#pragma once

#include "compiler/syntax/ast_types.h"

namespace cvm {

struct FunctionNode;
struct Member;
struct Symbol;

// clang-format off
#define CVM_EXPRESSIONS(X) \
  X(Invalid) X(Void) X(Nil) X(Bool) X(Integer) X(FixedPoint) X(String) X(Template) X(Path) X(Array) \
  X(Dictionary) X(Identifier) X(Member) X(Index) X(Call) X(Unary) X(Binary) X(Conditional) X(Cast) \
  X(Force) X(Reference) X(Create) X(Destroy) X(Attach) X(Function)
// clang-format on

enum class ExprKind : uint8_t {
#define CVM_KIND(name) name,
  CVM_EXPRESSIONS(CVM_KIND)
#undef CVM_KIND
};

/// Parentheses leave no node, and are not part of the range of what they enclose.
struct Expr : SyntaxNode<ExprKind> {
  /// Checked: the type of the value as the expression yields it, before any conversion by its user.
  const Type* type = nullptr;
};

/// Stands for an expression that did not parse.
struct InvalidExpr : NodeOf<Expr, ExprKind::Invalid> {};

struct VoidExpr : NodeOf<Expr, ExprKind::Void> {};

/// Its type is `Never?`.
struct NilExpr : NodeOf<Expr, ExprKind::Nil> {};

struct BoolExpr : NodeOf<Expr, ExprKind::Bool> {
  bool value = false;
};

/// Its type is a concrete integer type or `Address`. A directly preceding `-` is part of the literal.
struct IntegerExpr : NodeOf<Expr, ExprKind::Integer> {
  std::string_view digits;  // Without prefix and underscores.
  uint8_t radix = 10;
  bool isNegative = false;
};

/// Its type is a concrete fixed-point type.
struct FixedPointExpr : NodeOf<Expr, ExprKind::FixedPoint> {
  std::string_view integerDigits;  // Both without underscores.
  std::string_view fractionDigits;
  bool isNegative = false;
};

/// Its type is `String` or `Character`.
struct StringExpr : NodeOf<Expr, ExprKind::String> {
  std::string_view value;  // Escapes are decoded; not yet normalised.
};

struct TemplateExpr : NodeOf<Expr, ExprKind::Template> {
  std::span<std::string_view> texts;  // One more than there are values.
  std::span<Expr*> values;
};

struct PathExpr : NodeOf<Expr, ExprKind::Path> {
  Identifier domain;
  Identifier name;
};

/// The elements convert to `type->element`.
struct ArrayExpr : NodeOf<Expr, ExprKind::Array> {
  std::span<Expr*> elements;
};

/// The entries convert to `type->key` and `type->element`.
struct DictionaryExpr : NodeOf<Expr, ExprKind::Dictionary> {
  struct Entry {
    Expr* key;
    Expr* value;
  };
  std::span<Entry> entries;
};

/// `type` differs from the symbol's only for a contract, which an importer sees through a reference.
struct IdentifierExpr : NodeOf<Expr, ExprKind::Identifier> {
  std::string_view name;
  Symbol* symbol = nullptr;  // Checked.
};

struct MemberExpr : NodeOf<Expr, ExprKind::Member> {
  Expr* receiver = nullptr;
  Identifier name;
  bool isOptionalChaining = false;
  /// Checked: the receiver is a reference, and the result is a reference to the field, not a copy of it.
  /// On an array's `filter` and `map`: their function is given references to the elements.
  bool yieldsReference = false;
  const Member* member = nullptr;  // Checked.
  /// Checked: the type of the result where the receiver is not nil. With optional chaining, `type` is
  /// this if it is optional already, and this made optional otherwise.
  const Type* presentType = nullptr;
};

enum class IndexKind : uint8_t { Array, Dictionary, String, Attachment };

/// As the target of an assignment or swap it has the element's own type, and never yields a reference.
struct IndexExpr : NodeOf<Expr, ExprKind::Index> {
  Expr* receiver = nullptr;
  Expr* index = nullptr;                   // Not checked as an expression if it names an attachment.
  IndexKind indexKind = IndexKind::Array;  // Checked.
  bool yieldsReference = false;            // Checked, as for members.
  const Type* container = nullptr;         // Checked: the receiver's type, without a reference around it.
  const Type* attachment = nullptr;        // Checked, for `IndexKind::Attachment`.
};

struct CallArgument {
  Identifier label;  // Empty text if there is none.
  Expr* value = nullptr;
};

/// If the callee is a member with optional chaining, `type` is the signature's result made optional.
struct CallExpr : NodeOf<Expr, ExprKind::Call> {
  Expr* callee = nullptr;
  std::span<TypeAnnotation> typeAnnotations;
  std::span<CallArgument> arguments;
  SourceRange argumentsRange;  // From `(` to `)`.
  /// Checked: the function type, with type arguments filled in. Arguments convert to its parameters.
  const Type* signature = nullptr;
  /// Checked: one for each type parameter, written or inferred. Null for an optional one left out.
  std::span<const Type*> typeArguments;
  /// Checked: set if the callee is a value that holds a built-in, and the call has type arguments or another
  /// number of arguments than the function's type says. It is some name or member that gives the same
  /// built-in.
  const Expr* origin = nullptr;
  /// Checked: this is `before(argument)` in a post-condition, and is listed in its function's `befores`.
  bool isBefore = false;
};

enum class UnaryOperator : uint8_t { Negate, Not, Move, Dereference };

struct UnaryExpr : NodeOf<Expr, ExprKind::Unary> {
  UnaryOperator op = UnaryOperator::Negate;
  Expr* operand = nullptr;
};

enum class BinaryOperator : uint8_t {
  Or,
  And,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  NilCoalesce,
  BitOr,
  BitXor,
  BitAnd,
  ShiftLeft,
  ShiftRight,
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
};

struct BinaryExpr : NodeOf<Expr, ExprKind::Binary> {
  BinaryOperator op = BinaryOperator::Add;
  Expr* left = nullptr;
  Expr* right = nullptr;
  SourceRange operatorRange;
  /// Checked: a common supertype of both operands. Null for `??`, whose operands convert to `type`.
  const Type* operandType = nullptr;
};

/// Both branches convert to `type`.
struct ConditionalExpr : NodeOf<Expr, ExprKind::Conditional> {
  Expr* test = nullptr;
  Expr* then = nullptr;
  Expr* otherwise = nullptr;
};

enum class CastKind : uint8_t { Static, Failable, Force };

struct CastExpr : NodeOf<Expr, ExprKind::Cast> {
  CastKind castKind = CastKind::Static;
  Expr* operand = nullptr;
  TypeAnnotation annotation;
  const Type* target = nullptr;  // Checked.
};

/// The operand may be of a type that is not optional.
struct ForceExpr : NodeOf<Expr, ExprKind::Force> {
  Expr* operand = nullptr;
};

/// `&operand`. Its type is a reference, inside any number of optionals.
struct ReferenceExpr : NodeOf<Expr, ExprKind::Reference> {
  Expr* operand = nullptr;
};

struct CreateExpr : NodeOf<Expr, ExprKind::Create> {
  CallExpr* call = nullptr;
};

struct DestroyExpr : NodeOf<Expr, ExprKind::Destroy> {
  Expr* operand = nullptr;
};

/// `attach call to base`
struct AttachExpr : NodeOf<Expr, ExprKind::Attach> {
  CallExpr* call = nullptr;
  Expr* base = nullptr;
};

struct FunctionExpr : NodeOf<Expr, ExprKind::Function> {
  FunctionNode* function = nullptr;
};

/// The operand that is written and evaluated first in a postfix or binary expression, or null. Only along
/// these links can a tree be deeper than the parser's nesting limit, as in `a.f().g()...` or `a + b + ...`.
inline Expr* leadingOperand(const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Member: return expr.as<MemberExpr>().receiver;
    case ExprKind::Index: return expr.as<IndexExpr>().receiver;
    case ExprKind::Call: return expr.as<CallExpr>().callee;
    case ExprKind::Binary: return expr.as<BinaryExpr>().left;
    case ExprKind::Cast: return expr.as<CastExpr>().operand;
    case ExprKind::Force: return expr.as<ForceExpr>().operand;
    default: return nullptr;
  }
}

}  // namespace cvm
