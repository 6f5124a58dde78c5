// One program while it is being checked: the names in scope, and the place that checking has reached.
//
// `Invalid` is the type of whatever has been diagnosed. Every rule accepts it, so one fault gives one error.
#pragma once

#include <unordered_set>

#include "compiler/check/checker.h"
#include "compiler/check/errors.h"
#include "compiler/check/universe.h"

namespace cvm::checking {

constexpr const Type* kInvalidType = primitive(TypeKind::Invalid);
constexpr const Type* kVoidType = primitive(TypeKind::Void);
constexpr const Type* kBoolType = primitive(TypeKind::Bool);
constexpr const Type* kStringType = primitive(TypeKind::String);

constexpr std::string_view kDestroyEventName = "ResourceDestroyed";

/// What the enclosing construct does with an expression.
enum class Use : uint8_t {
  Value,
  Receiver,  // Takes a member or an element of it.
  Callee,
  Target,    // Assigns to it.
  Binding,   // Unwraps it with `if let` or `guard let`.
  Created,   // It is the call after `create`.
  Consumed,  // It is the call after `emit` or `attach`.
};

/// An expression that waits for the type of its leading operand.
struct PendingExpr {
  Expr* expr;
  const Type* expected;
  Use use;
};

enum class ConditionPhase : uint8_t { None, Pre, Post };

/// Whether a declaration may hide one of an enclosing scope.
enum class Shadowing : uint8_t { Forbidden, Declared, Anything };

/// Gives a variable another value for as long as this lives.
template <class T>
class Override {
 public:
  Override(T& variable, std::type_identity_t<T> value)
      : variable_(variable), saved_(std::exchange(variable, std::move(value))) {}
  ~Override() { variable_ = std::move(saved_); }
  Override(const Override&) = delete;
  Override& operator=(const Override&) = delete;

 private:
  T& variable_;
  T saved_;
};

using ValueScope = NameTable<Symbol*>::Scope;
using TypeScope = NameTable<const Type*>::Scope;

/// Ends the checking of a program, once the reason has been reported.
struct CheckingStopped {};

struct Unit {
  Unit(Universe& shared, CheckedProgram& checked, const CheckOptions& chosen, Diagnostics& sink);

  template <class... Arguments>
  DiagnosticBuilder report(SourceRange range, const DiagnosticKind<Arguments...>& kind,
                           std::type_identity_t<Arguments>... arguments) {
    // Further errors would be dropped, and describing one can take as long as the program is large.
    if (stopsWhenFull && diagnostics.isFull()) throw CheckingStopped{};
    return diagnostics.report(range, kind, arguments...);
  }

  /// Reports that the program is beyond a limit, and stops.
  [[noreturn]] void refuse(SourceRange range, const DiagnosticKind<argument::Count>& kind, size_t limit);
  /// Counts towards `kMaxInheritedBytes`.
  void chargeInheritance(size_t bytes, SourceRange heir);

  /// A constant of the current function, not yet in scope.
  Symbol* makeSymbol(SymbolKind kind, Identifier name, const Type* type);

  /// Each brings a name into the current scope, after reporting if it is taken.
  void declareValue(Identifier name, Symbol* symbol, Shadowing shadowing);
  void declareType(Identifier name, const Type* type);
  void declareValue(Symbol* symbol, Shadowing shadowing) {
    declareValue({symbol->name, symbol->range}, symbol, shadowing);
  }
  /// `first` is empty for a built-in.
  void reportRedeclaration(Identifier name, SourceRange first);

  /// Each reports a name that is not in scope, and then gives null or `Invalid`.
  Symbol* resolveValue(Identifier name);
  const Type* resolveTypeName(Identifier name);

  /// Whether checking has reached the declaration of `type`, or one nested in it.
  bool isInside(const Type* type) const;

  Universe& universe;
  TypeTable& types;
  CheckedProgram& program;
  const CheckOptions& options;
  Diagnostics& diagnostics;
  ProgramKind programKind;
  bool stopsWhenFull = true;
  bool isNamingTypes = false;  // In the first pass over the declarations of types.
  size_t inheritedBytes = 0;

  NameTable<Symbol*> values;
  NameTable<const Type*> typeNames;
  uint32_t inheritedValues = 0;  // How many of the bindings come from earlier interactive inputs.
  uint32_t inheritedTypes = 0;
  uint32_t visibleValues = UINT32_MAX;  // Later bindings are hidden, as a body's locals are from `before`.

  const CompositeInfo* composite = nullptr;
  FunctionNode* function = nullptr;
  SourceRange place;  // The statement or declaration that is blamed for a type beyond the limits.
  uint32_t blockDepth = 0;
  ConditionPhase conditionPhase = ConditionPhase::None;
  uint32_t valuesOnEntry = 0;  // In a post-condition: how many bindings were there before the body ran.
  std::unordered_set<uint32_t> redeclaredAt;
  std::vector<CallExpr*> befores;
  std::vector<PendingExpr> pending;
  std::vector<const Type*> typeStack;  // Spares the success path its allocations.
};

/// Reports names that are repeated, among any number of them. No value may be looked up while this lives.
class DistinctNames {
 public:
  explicit DistinctNames(Unit& unit) : unit_(unit), scope_(unit.values) {}

  void add(Identifier name) { unit_.declareValue(name, nullptr, Shadowing::Anything); }

 private:
  Unit& unit_;
  ValueScope scope_;
};

/// A list of types on top of the unit's stack, for as long as this lives. Only the newest list may grow.
class TypeList {
 public:
  explicit TypeList(Unit& unit) : stack_(unit.typeStack), start_(stack_.size()) {}
  ~TypeList() { stack_.resize(start_); }
  TypeList(const TypeList&) = delete;
  TypeList& operator=(const TypeList&) = delete;

  void add(const Type* type) { stack_.push_back(type); }
  std::span<const Type* const> all() const { return std::span(stack_).subspan(start_); }

 private:
  std::vector<const Type*>& stack_;
  size_t start_;
};

/// Adds a label at a declaration, in whichever program that is. A built-in has none.
void labelDeclaration(DiagnosticBuilder& builder, const CheckedProgram* program, SourceRange range,
                      std::string_view message);
void labelDeclaration(DiagnosticBuilder& builder, const Member& member, std::string_view message);

/// "struct", "resource interface", "entitlement" and so on.
std::string_view describeKind(const Type* named);
/// The last part of a named type's qualified name.
std::string_view simpleName(const Type* named);

}  // namespace cvm::checking
