// Cadence types, shared by the checker, the verifier and the running program.
//
// Types are immutable and interned, so two types are equal exactly when their pointers are. Primitive
// types are constants common to every table; all others belong to one TypeTable. The compiler and each
// running machine have tables of their own, and bytecode carries types from one to the other by identifier.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cvm {

// clang-format off
// Numbers that a register holds as a raw word, extended to 64 bits according to their sign.
#define CVM_RAW_NUMBERS(X) \
  X(Int8) X(Int16) X(Int32) X(Int64) X(UInt8) X(UInt16) X(UInt32) X(UInt64) \
  X(Word8) X(Word16) X(Word32) X(Word64) X(Fix64) X(UFix64)

// Numbers that a register holds as a small tagged word, or as a pointer to limbs.
#define CVM_TAGGED_NUMBERS(X) \
  X(Int) X(UInt) X(Int128) X(Int256) X(UInt128) X(UInt256) X(Word128) X(Word256) X(Fix128) X(UFix128)

#define CVM_OTHER_PRIMITIVES(X) \
  X(Bool) X(Address) X(Void) X(Never) X(String) X(Character) X(Type) \
  X(StoragePath) X(PublicPath) X(PrivatePath) X(CapabilityPath) X(Path) \
  X(Number) X(SignedNumber) X(Integer) X(SignedInteger) X(FixedSizeUnsignedInteger) \
  X(FixedPoint) X(SignedFixedPoint) X(Any) X(AnyStruct) X(AnyResource) \
  X(AnyStructAttachment) X(AnyResourceAttachment) X(HashableStruct) X(Storable) X(Invalid)
// clang-format on

#define CVM_PRIMITIVES(X) CVM_RAW_NUMBERS(X) CVM_TAGGED_NUMBERS(X) CVM_OTHER_PRIMITIVES(X)

enum class TypeKind : uint8_t {
#define CVM_KIND(name) name,
  CVM_PRIMITIVES(CVM_KIND)  // `Invalid`, the last, stands for an expression that has been diagnosed.
#undef CVM_KIND
  Optional,
  VariableArray,
  ConstantArray,
  Dictionary,
  Reference,
  Function,
  Capability,
  InclusiveRange,
  Intersection,
  Composite,
  Interface,
  Entitlement,
  EntitlementMapping,
  Parameter,  // A type parameter of a built-in function. Only the checker sees one.
  Cell,       // The home of a captured variable. Only bytecode sees one.
};

constexpr size_t kPrimitiveCount = static_cast<size_t>(TypeKind::Invalid) + 1;

constexpr bool isRawNumber(TypeKind kind) { return kind <= TypeKind::UFix64; }
constexpr bool isTaggedNumber(TypeKind kind) { return kind >= TypeKind::Int && kind <= TypeKind::UFix128; }
/// A number type that has values of its own, as opposed to a supertype such as `Integer`.
constexpr bool isConcreteNumber(TypeKind kind) { return kind <= TypeKind::UFix128; }
constexpr bool isPrimitive(TypeKind kind) { return kind <= TypeKind::Invalid; }

/// How a register, field or array element of some static type holds its value; see word.h.
enum class Form : uint8_t { Raw, Tagged, Boxed };

constexpr Form formOf(TypeKind kind) {
  if (isRawNumber(kind) || kind == TypeKind::Bool || kind == TypeKind::Address) return Form::Raw;
  return isTaggedNumber(kind) ? Form::Tagged : Form::Boxed;
}

enum class CompositeKind : uint8_t { Struct, Resource, Contract, Event, Enum, Attachment, Transaction };

struct Type;
struct Layout;

/// The entitlements of a reference, sorted by identifier. None means unauthorised.
struct Authorization {
  std::span<const Type* const> entitlements;
  bool isDisjunction = false;

  bool empty() const { return entitlements.empty(); }
};

/// What a declaration says about a composite, interface, entitlement or entitlement mapping.
/// Declarations refer to one another, so this is filled in after the type is created.
struct Nominal {
  struct Relation {
    const Type* from;
    const Type* to;
  };

  std::string location;       // "S.name" or "A.0000000000000001"; empty for a built-in type.
  std::string qualifiedName;  // "Token.Vault"
  CompositeKind kind = CompositeKind::Struct;
  bool isResource = false;                // Also true of an attachment for a resource.
  std::vector<const Type*> conformances;  // Every interface, inherited ones too, in order of inheritance.
  const Type* base = nullptr;             // An attachment's base type, or an enum's raw type.
  std::vector<Relation> relations;        // Of an entitlement mapping, with inclusions resolved.
  bool includesIdentity = false;
  const Layout* layout = nullptr;  // Set in a machine's table once the composite is linked.
  std::string whyMissing;          // Empty unless it is a stand-in; see stand_ins.h.
};

struct Type {
  TypeKind kind;
  Form form;
  bool isView = false;         // Function.
  bool isConstructor = false;  // Function. Not a subtype of a plain function, though its `id` is the same.
  /// Function, in the checker: that of one built-in with type parameters or optional arguments. It has no
  /// subtypes, so whatever value has this type can be called as that built-in can.
  bool isOneOfAKind = false;
  uint32_t index = 0;  // Dense within a table, for side tables.
  uint32_t depth = 0;  // How many levels of other types it is made of.
  /// As `Type.identifier` gives it: "[Int;3]", "(Int)?", "auth(Mutate)&S.test.R".
  std::string_view id;
  /// What an optional, array, reference, cell, range or capability holds; a dictionary's value; a
  /// function's result; a parameter's bound. Null for a bare `Capability` or `InclusiveRange`.
  const Type* element = nullptr;
  const Type* key = nullptr;           // Dictionary.
  uint64_t size = 0;                   // ConstantArray.
  std::span<const Type* const> types;  // A function's parameters, or an intersection's sorted interfaces.
  Authorization authorization;         // Reference.
  Nominal* nominal = nullptr;          // Composite, Interface, Entitlement and EntitlementMapping.

  bool is(TypeKind other) const { return kind == other; }
  bool isArray() const { return kind == TypeKind::VariableArray || kind == TypeKind::ConstantArray; }
  bool isComposite(CompositeKind which) const {
    return kind == TypeKind::Composite && nominal->kind == which;
  }
};

inline constexpr std::array<Type, kPrimitiveCount> kPrimitiveTypes = {
#define CVM_TYPE(name)                    \
  Type{.kind = TypeKind::name,            \
       .form = formOf(TypeKind::name),    \
       .index = uint32_t(TypeKind::name), \
       .id = #name},
    CVM_PRIMITIVES(CVM_TYPE)
#undef CVM_TYPE
};

constexpr const Type* primitive(TypeKind kind) { return &kPrimitiveTypes[static_cast<size_t>(kind)]; }

/// The type inside all levels of `?`.
inline const Type* withoutOptionals(const Type* type) {
  while (type->is(TypeKind::Optional)) type = type->element;
  return type;
}

inline unsigned optionalDepth(const Type* type) {
  unsigned depth = 0;
  for (; type->is(TypeKind::Optional); type = type->element) ++depth;
  return depth;
}

bool isResource(const Type* type);
/// Whether a composite, interface, intersection or primitive type is, or conforms to, `interface`.
bool conformsTo(const Type* type, const Type* interface);
bool isSubtype(const Type* sub, const Type* super);
/// Whether a reference that holds `granted` may be used where `required` is asked for.
bool permits(Authorization granted, Authorization required);

/// The type as a programmer writes it, for messages: "auth(Withdraw) &Token.Vault?".
std::string displayName(const Type* type);

}  // namespace cvm
