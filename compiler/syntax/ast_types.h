// What all syntax nodes share, and the syntax of types and access modifiers. See ast.h for the invariants.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "compiler/diagnostics/source.h"

namespace cvm {

struct Type;
struct IntegerExpr;

struct Identifier {
  std::string_view text;
  SourceRange range;
};

/// The root of a family of nodes that `kind` tells apart.
template <class Kind>
struct SyntaxNode {
  Kind kind;
  SourceRange range;

  template <class T>
  bool is() const {
    return kind == T::kKind;
  }
  template <class T>
  T& as() {
    return static_cast<T&>(*this);
  }
  template <class T>
  const T& as() const {
    return static_cast<const T&>(*this);
  }
  /// Null if the node is of another kind.
  template <class T>
  T* tryAs() {
    return is<T>() ? &as<T>() : nullptr;
  }
  template <class T>
  const T* tryAs() const {
    return is<T>() ? &as<T>() : nullptr;
  }
};

/// The base of each concrete node: it sets the tag.
template <class Family, auto Tag>
struct NodeOf : Family {
  static constexpr auto kKind = Tag;
  NodeOf() { this->kind = Tag; }
};

enum class TypeNodeKind : uint8_t {
  Named,
  Optional,
  Array,
  Dictionary,
  Function,
  Reference,
  Intersection,
  Instantiation,
};

struct TypeNode : SyntaxNode<TypeNodeKind> {};

/// A type in a place where `@` may precede it.
struct TypeAnnotation {
  TypeNode* node = nullptr;  // Null where the annotation is left out.
  SourceRange range;         // Includes the `@`.
  bool hasResourceMark = false;
};

/// `Token.Vault`
struct NamedTypeNode : NodeOf<TypeNode, TypeNodeKind::Named> {
  std::span<Identifier> path;
};

/// `A, B`, `A | B` or `mapping M`, inside `access(...)` or `auth(...)`.
struct EntitlementList {
  std::span<NamedTypeNode*> names;
  bool isDisjunction = false;
  bool isMapping = false;
};

struct OptionalTypeNode : NodeOf<TypeNode, TypeNodeKind::Optional> {
  TypeNode* element = nullptr;
};

struct ArrayTypeNode : NodeOf<TypeNode, TypeNodeKind::Array> {
  TypeNode* element = nullptr;
  IntegerExpr* size = nullptr;  // Null for a variable-sized array.
};

struct DictionaryTypeNode : NodeOf<TypeNode, TypeNodeKind::Dictionary> {
  TypeNode* key = nullptr;
  TypeNode* value = nullptr;
};

struct FunctionTypeNode : NodeOf<TypeNode, TypeNodeKind::Function> {
  std::span<TypeAnnotation> parameters;
  TypeAnnotation result;
  bool isView = false;
};

struct ReferenceTypeNode : NodeOf<TypeNode, TypeNodeKind::Reference> {
  EntitlementList authorization;
  TypeNode* referenced = nullptr;
};

struct IntersectionTypeNode : NodeOf<TypeNode, TypeNodeKind::Intersection> {
  std::span<NamedTypeNode*> interfaces;
};

/// `Capability<&Vault>`
struct InstantiationTypeNode : NodeOf<TypeNode, TypeNodeKind::Instantiation> {
  TypeNode* generic = nullptr;
  std::span<TypeAnnotation> arguments;
  SourceRange argumentsRange;
};

/// `Self` to `All` are ordered from the least to the most permissive.
enum class AccessKind : uint8_t { Unspecified, Self, Contract, Account, All, Entitlements, Mapping };

struct AccessModifier {
  AccessKind kind = AccessKind::Unspecified;
  EntitlementList entitlements;  // For `Entitlements` and `Mapping`.
  SourceRange range;
};

}  // namespace cvm
