// What the names of a checked program mean. Everything here lives as long as the CheckContext that made it.
#pragma once

#include <string>
#include <vector>

#include "compiler/syntax/arena.h"
#include "compiler/syntax/ast.h"
#include "runtime/name_index.h"

namespace cvm {

struct Builtin;

/// An access modifier with its names resolved. It is `Unspecified` only under relaxed access.
struct Access {
  AccessKind kind = AccessKind::All;
  Authorization entitlements;     // For `Entitlements`.
  const Type* mapping = nullptr;  // For `Mapping`.
};

/// What a call must know about a named function beyond its type.
struct CallShape {
  std::span<const std::string_view> labels;     // One for each parameter; empty where there is no label.
  std::span<const Type* const> typeParameters;  // Of a built-in or native function.
  std::span<const ParameterNode> parameters;    // As declared; empty for the name of an enum.
  bool lastIsOptional = false;
  bool isVariadic = false;  // Further arguments keep their own types.

  /// Whether the function's type says all that a call without labels must know.
  bool isPlain() const { return typeParameters.empty() && !lastIsOptional && !isVariadic; }
};

enum class SymbolKind : uint8_t {
  Local,
  Parameter,
  Self,
  Base,
  Result,
  LocalFunction,
  Global,
  GlobalFunction,
  Constructor,  // The name of a struct, resource, event or attachment, as a function.
  Enum,         // The name of an enum: a function from raw values, with the cases as members.
  Contract,     // The name of a contract: its one instance.
  Builtin,      // A global row of the catalog.
  BuiltinType,  // `String`, `UInt8`, `RLP`: has static members, and is callable if `builtin` is set.
  Before,       // Only as the callee of a call marked `isBefore`.
};

/// A name that an expression can use. An import, with or without an alias, shares the original symbol.
struct Symbol {
  SymbolKind kind = SymbolKind::Local;
  bool isConstant = true;
  bool isCaptured = false;     // Used by a function inside the one that declares it.
  bool isAssigned = false;     // The target of an assignment, a swap or a second transfer.
  bool isReadOnEntry = false;  // Used by a pre-condition or in `before`.
  bool isMovedGlobal = false;  // A resource that the top level of an earlier program moved.
  AccessKind access = AccessKind::All;
  uint32_t index = 0;  // Dense within `program`, for side tables.
  std::string_view name;
  SourceRange range;
  const Type* type = nullptr;
  const CheckedProgram* program = nullptr;  // Null for a built-in.
  /// The function that declares it. Null for a global, and for a local of a top-level statement.
  const FunctionNode* owner = nullptr;
  const FunctionNode* function = nullptr;    // LocalFunction, GlobalFunction.
  const CompositeInfo* composite = nullptr;  // Constructor, Enum, Contract.
  const Builtin* builtin = nullptr;          // Builtin; for a BuiltinType its "init" row, if it has one.
  const Type* namedType = nullptr;           // BuiltinType.
  const CallShape* shape = nullptr;          // Null where calls take no labels.

  /// For a constant whose value is the name of a built-in, an enum or a type: that name's symbol.
  const Symbol* standsFor = nullptr;

  /// Whether it belongs to one activation of a function or top-level statement.
  bool isLocal() const { return kind <= SymbolKind::LocalFunction; }
};

enum class MemberKind : uint8_t { Field, Method, EnumCase, NestedType, BuiltinField, BuiltinFunction };

struct Member {
  MemberKind kind = MemberKind::Field;
  bool isConstant = true;
  bool acceptsAnyMutability = false;  // An interface's field that has neither `let` nor `var`.
  uint32_t index = 0;                 // Its place among the owner's `fields` or `cases`.
  std::string_view name;
  SourceRange range;
  Access access;
  /// As declared. A built-in's has `Self`, `Element` and `Key` filled in, but not its own type parameters.
  const Type* type = nullptr;
  const Type* ownerType = nullptr;         // The declaring type; for a built-in, what `Self` stands for.
  const CompositeInfo* owner = nullptr;    // Null for a built-in.
  const FunctionNode* function = nullptr;  // Method.
  const Symbol* nested = nullptr;          // NestedType: a Constructor or an Enum.
  const Builtin* builtin = nullptr;
  const CallShape* shape = nullptr;

  bool isField() const { return kind == MemberKind::Field || kind == MemberKind::BuiltinField; }
  bool isFunction() const { return kind == MemberKind::Method || kind == MemberKind::BuiltinFunction; }
};

/// What runs when a method or the initializer of a concrete composite is called.
struct Implementation {
  /// The composite's own function or an interface's default. Null for an initializer that is left out.
  const FunctionNode* body = nullptr;
  /// The declarations in interfaces, other than `body`, that have conditions. Pre-conditions run in this
  /// order and then the body's own; post-conditions run in the opposite order.
  std::vector<const FunctionNode*> inheritedConditions;
};

/// A composite, an interface, or the state of a transaction.
struct CompositeInfo {
  const Type* type = nullptr;
  const CompositeDecl* declaration = nullptr;  // Null for a transaction.
  const CheckedProgram* program = nullptr;
  const CompositeInfo* parent = nullptr;  // The declaration that this one is nested in.
  Symbol* symbol = nullptr;               // Its name as a value, if it can be used as one.
  /// In the order of declaration, without `uuid`, `owner` and `account`, which are built-in members. An
  /// event's are its parameters; an enum has the one field `rawValue`.
  std::vector<const Member*> fields;
  std::vector<const Member*> cases;
  /// By `Member::index`: whether a program may get to read the field before the initializer has set it, which
  /// must then abort. Empty if there is no such field.
  std::vector<bool> mayBeReadUnset;
  Implementation initializer;
  /// Of a concrete composite: its own methods, then the defaults that it inherits. `body->name` names each.
  std::vector<Implementation> methods;
  NameIndex<const Implementation> methodsByName;
  /// The `ResourceDestroyed` events to emit, in order. The default values are in each event's
  /// `initializer.body`, whose `self` and `base` stand for the value being destroyed.
  std::vector<const CompositeInfo*> destroyEvents;
  std::vector<const CompositeInfo*> interfaces;  // The declared ones among `type->nominal->conformances`.
  std::vector<const Member*> members;            // All that it declares itself, in order.
  std::vector<const Type*> nestedTypes;

  CompositeKind kind() const { return type->nominal->kind; }
  bool isInterface() const { return type->is(TypeKind::Interface); }
};

struct CheckedProgram {
  const Source* source = nullptr;
  std::string location;  // "S.name" or "A.0000000000000001"
  Arena arena;
  ProgramNode syntax;
  bool hasErrors = false;
  bool isInteractive = false;
  bool isQuestion = false;  // See question.h.

  std::vector<Symbol*> globals;            // The values that it declares at the top level, in order.
  std::vector<const Type*> types;          // The types that it declares at the top level.
  std::vector<CompositeInfo*> composites;  // With interfaces and nested ones; each after its parent.
  const TransactionDecl* transaction = nullptr;
  std::vector<const CheckedProgram*> imports;  // Direct ones, each once, in order.
  // What its imports bring into scope, under the names that it gives them.
  std::vector<std::pair<std::string_view, Symbol*>> importedValues;
  std::vector<std::pair<std::string_view, const Type*>> importedTypes;
  uint32_t symbolCount = 0;
  // Of an interactive input: how many of the session's bindings there were at its end.
  uint32_t sessionValues = 0;
  uint32_t sessionTypes = 0;

  /// The global that this program declares with this name, or null.
  const Symbol* findGlobal(std::string_view name) const;
};

}  // namespace cvm
