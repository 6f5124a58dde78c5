// The syntax tree: statements and declarations here, types and expressions in the two headers below.
//
// Nodes live in an Arena and are never destroyed; their text points into the source or the arena. The parser
// fills every field but those marked "Checked", which the checker fills. In a program without errors all of
// those are set. In one with errors a type may be `Invalid` or null, and any other checked pointer null.
// A declaration's range starts at its first modifier.
#pragma once

#include "compiler/syntax/ast_expressions.h"
#include "compiler/syntax/ast_types.h"
#include "runtime/type.h"

namespace cvm {

struct CheckedProgram;
struct CompositeInfo;

// clang-format off
#define CVM_STATEMENTS(X) \
  X(ExpressionStmt) X(AssignStmt) X(SwapStmt) X(ReturnStmt) X(BreakStmt) X(ContinueStmt) X(IfStmt) \
  X(GuardStmt) X(WhileStmt) X(ForStmt) X(SwitchStmt) X(EmitStmt) X(RemoveStmt) X(VariableDecl) \
  X(FunctionDecl) X(FieldDecl) X(EnumCaseDecl) X(CompositeDecl) X(EntitlementDecl) X(MappingDecl) \
  X(TransactionDecl) X(ImportDecl) X(PragmaDecl)
// clang-format on

enum class StmtKind : uint8_t {
#define CVM_KIND(name) name,
  CVM_STATEMENTS(CVM_KIND)
#undef CVM_KIND
};

struct Stmt : SyntaxNode<StmtKind> {
  bool isDeclaration() const { return kind >= StmtKind::VariableDecl; }
};

struct Decl : Stmt {
  AccessModifier access;
  Identifier name;  // Empty for an import or pragma; the keyword for a transaction.
  std::string_view docComment;
};

struct BlockNode {
  std::span<Stmt*> statements;
  SourceRange range;
};

/// `=`, `<-` or `<-!`
enum class TransferKind : uint8_t { Copy, Move, ForceMove };

struct TransferNode {
  TransferKind kind = TransferKind::Copy;
  SourceRange range;
};

/// `let name: annotation <- value <- secondValue`. With a second value, `value` is also assigned to.
struct VariableDecl : NodeOf<Decl, StmtKind::VariableDecl> {
  bool isConstant = true;
  TypeAnnotation annotation;
  TransferNode transfer;
  Expr* value = nullptr;
  TransferNode secondTransfer;
  Expr* secondValue = nullptr;
  Symbol* symbol = nullptr;  // Checked. In an optional binding its type is that of the unwrapped value.
};

struct ExpressionStmt : NodeOf<Stmt, StmtKind::ExpressionStmt> {
  Expr* value = nullptr;
};

/// The value converts to `target->type`.
struct AssignStmt : NodeOf<Stmt, StmtKind::AssignStmt> {
  Expr* target = nullptr;
  TransferNode transfer;
  Expr* value = nullptr;
};

struct SwapStmt : NodeOf<Stmt, StmtKind::SwapStmt> {
  Expr* left = nullptr;
  Expr* right = nullptr;
};

struct ReturnStmt : NodeOf<Stmt, StmtKind::ReturnStmt> {
  Expr* value = nullptr;
};

struct BreakStmt : NodeOf<Stmt, StmtKind::BreakStmt> {};
struct ContinueStmt : NodeOf<Stmt, StmtKind::ContinueStmt> {};

/// What an `if` or `guard` tests. Exactly one is set.
struct TestNode {
  Expr* condition = nullptr;
  VariableDecl* binding = nullptr;
};

/// A whole `if ... else if ... else` chain, so that its length does not add to the depth of the tree.
struct IfStmt : NodeOf<Stmt, StmtKind::IfStmt> {
  struct Branch {
    TestNode test;
    BlockNode body;
  };
  std::span<Branch> branches;
  BlockNode* otherwise = nullptr;
};

struct GuardStmt : NodeOf<Stmt, StmtKind::GuardStmt> {
  TestNode test;
  BlockNode otherwise;
};

struct WhileStmt : NodeOf<Stmt, StmtKind::WhileStmt> {
  Expr* condition = nullptr;
  BlockNode body;
};

enum class IterationKind : uint8_t { Array, DictionaryKeys, String, Range };

/// `for indexName, name in sequence`
struct ForStmt : NodeOf<Stmt, StmtKind::ForStmt> {
  Identifier indexName;  // Empty text if there is none.
  Identifier name;
  Expr* sequence = nullptr;
  BlockNode body;
  IterationKind iteration = IterationKind::Array;  // Checked, as are the rest.
  bool yieldsReference = false;     // The sequence is a reference, and so is the variable to each element.
  const Type* container = nullptr;  // The sequence's type, without a reference around it.
  Symbol* indexSymbol = nullptr;
  Symbol* symbol = nullptr;
};

struct SwitchStmt : NodeOf<Stmt, StmtKind::SwitchStmt> {
  struct Case {
    Expr* value = nullptr;  // Null for `default`.
    std::span<Stmt*> statements;
    SourceRange range;
    const Type* operandType = nullptr;  // Checked: what both are compared as. Null if they cannot be equal.
  };
  Expr* subject = nullptr;
  std::span<Case> cases;
};

struct EmitStmt : NodeOf<Stmt, StmtKind::EmitStmt> {
  CallExpr* call = nullptr;
};

/// `remove attachmentName from base`
struct RemoveStmt : NodeOf<Stmt, StmtKind::RemoveStmt> {
  NamedTypeNode* attachmentName = nullptr;
  Expr* base = nullptr;
  const Type* attachment = nullptr;  // Checked.
};

struct ParameterNode {
  Identifier label;  // Empty text if only the name is written; "_" if calls use no label.
  Identifier name;
  TypeAnnotation annotation;
  Expr* defaultValue = nullptr;  // Only in `event ResourceDestroyed`.
  SourceRange range;
  Symbol* symbol = nullptr;  // Checked.
};

/// `<T: Bound>`, which only built-in and native functions may have.
struct TypeParameterNode {
  Identifier name;
  TypeAnnotation bound;
};

/// `test: message`, or `emit ...`.
struct ConditionNode {
  Expr* test = nullptr;
  Expr* message = nullptr;
  EmitStmt* emit = nullptr;
};

enum class FunctionKind : uint8_t {
  Named,  // Global, local or a method.
  Expression,
  Initializer,  // Also the parameter list of an event.
  Prepare,
  Execute,
  Transaction,  // A transaction's parameters and conditions. It has no body.
  Unknown,      // A member written without `fun`, which the checker rejects.
};

struct FunctionNode {
  FunctionKind kind = FunctionKind::Named;
  bool isView = false;
  bool isNative = false;
  bool isStatic = false;
  Identifier name;  // Empty text for a function expression.
  SourceRange range;
  std::span<TypeParameterNode> typeParameters;
  std::span<ParameterNode> parameters;
  SourceRange parametersRange;
  TypeAnnotation resultAnnotation;
  std::span<ConditionNode> preconditions;
  std::span<ConditionNode> postconditions;
  BlockNode* body = nullptr;  // Null without braces. Its range is that of the braces, conditions included.

  // Checked, from here on.
  const Type* type = nullptr;  // An initializer's result is `Void`.
  const CheckedProgram* program = nullptr;
  const FunctionNode* enclosing = nullptr;  // The function that this one is written in.
  const CompositeInfo* owner = nullptr;     // Set for members only, not for the functions inside them.
  Symbol* self = nullptr;                   // In an attachment, a reference.
  Symbol* base = nullptr;
  Symbol* result = nullptr;      // Set if there are post-conditions and a result. A reference to a resource.
  std::span<CallExpr*> befores;  // In the order of evaluation: inner ones first.

  bool hasConditions() const { return !preconditions.empty() || !postconditions.empty(); }
  /// In an interface: whether this is a default implementation, and not only a requirement.
  bool hasStatements() const { return body != nullptr && !body->statements.empty(); }
};

/// Also an initializer, or another special function, among the members of a composite.
struct FunctionDecl : NodeOf<Decl, StmtKind::FunctionDecl> {
  FunctionNode function;
  Symbol* symbol = nullptr;  // Checked; null for a member.
};

enum class Mutability : uint8_t { Unspecified, Constant, Variable };

struct FieldDecl : NodeOf<Decl, StmtKind::FieldDecl> {
  Mutability mutability = Mutability::Unspecified;
  bool isNative = false;
  bool isStatic = false;
  TypeAnnotation annotation;
};

struct EnumCaseDecl : NodeOf<Decl, StmtKind::EnumCaseDecl> {};

/// A composite or interface of any kind. An event has one member: an initializer without a body.
struct CompositeDecl : NodeOf<Decl, StmtKind::CompositeDecl> {
  CompositeKind compositeKind = CompositeKind::Struct;
  bool isInterface = false;
  NamedTypeNode* baseType = nullptr;       // Of an attachment.
  std::span<NamedTypeNode*> conformances;  // For an enum, its raw type.
  std::span<Decl*> members;
  CompositeInfo* info = nullptr;  // Checked.
};

struct EntitlementDecl : NodeOf<Decl, StmtKind::EntitlementDecl> {
  const Type* type = nullptr;  // Checked.
};

/// `entitlement mapping`
struct MappingDecl : NodeOf<Decl, StmtKind::MappingDecl> {
  /// `from -> to`, or `include from` where `to` is null.
  struct Element {
    NamedTypeNode* from = nullptr;
    NamedTypeNode* to = nullptr;
  };
  std::span<Element> elements;
  const Type* type = nullptr;  // Checked.
};

/// `function` encloses `prepare` and `execute`, which capture its parameters. Each has a `self` of its own.
struct TransactionDecl : NodeOf<Decl, StmtKind::TransactionDecl> {
  FunctionNode function;
  std::span<FieldDecl*> fields;
  FunctionNode* prepare = nullptr;
  FunctionNode* execute = nullptr;
  CompositeInfo* info = nullptr;  // Checked.
};

/// `import "X"`, `import X`, `import 0x1`, and each of them as `import A, B as C from ...`.
struct ImportDecl : NodeOf<Decl, StmtKind::ImportDecl> {
  enum class Origin : uint8_t { String, Identifier, Address };
  struct Item {
    Identifier name;
    Identifier alias;  // Empty text if there is none.
  };
  std::span<Item> items;  // Empty to import everything.
  Origin origin = Origin::String;
  std::string_view location;  // The string's value or the identifier.
  uint64_t address = 0;
  SourceRange locationRange;
};

struct PragmaDecl : NodeOf<Decl, StmtKind::PragmaDecl> {
  Expr* value = nullptr;
};

/// Only declarations, unless it was parsed for an interactive session.
struct ProgramNode {
  std::span<Stmt*> statements;
};

}  // namespace cvm
