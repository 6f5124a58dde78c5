// What the values of a type can do, and the types that the checker derives from others.
#pragma once

#include <span>

#include "runtime/type.h"

namespace cvm {
class TypeTable;
}

namespace cvm::checking {

struct Universe;

/// Whether the type is, or is built from, one that has been diagnosed.
bool isInvalid(const Type* type);
/// Whether two types are the same but for interfaces that an intersection names although it inherits them,
/// as `{Vault}` and `{Vault, Receiver}` are. Where the language asks for equal types, it means this.
bool areEquivalent(const Type* left, const Type* right);
/// A subtype other than `Never`, as `UInt8` is of `Integer`.
bool isKindOf(const Type* type, TypeKind family);
/// The reference inside any optionals, or null.
const Type* referenceWithin(const Type* type);

/// A built-in such as `Block`, which is a composite to the machine but not to the language.
bool isHandle(const Type* type);
bool isEquatable(const Type* type);
bool isOrdered(const Type* type);
bool isHashable(const Type* type);
/// A number, string, address, path, `Bool` or `Void`, or an optional of one.
bool isSimpleValue(const Type* type);
/// Whether `*` can copy a value of the type out of a reference.
bool isDereferenceable(const Type* type);
/// Whether a field or element of this type is reached by reference when its container is.
bool hasParts(const Type* type);
bool containsReference(const Type* type);
bool canHaveAttachments(const Type* type);

bool isStorable(Universe& universe, const Type* type);
bool isImportable(Universe& universe, const Type* type);
bool isExportable(Universe& universe, const Type* type);
bool isEventParameter(Universe& universe, const Type* type);

/// `{I}` for an interface `I`; any other type as it is.
const Type* valueTypeOf(TypeTable& table, const Type* type);

struct Join {
  const Type* type = nullptr;  // Null if there is none.
  bool isBeyondFlow = false;   // Flow finds none, and asks for an annotation.
};
/// The type to infer for values of all these types.
Join joinTypes(TypeTable& table, std::span<const Type* const> types);
const Type* commonSupertype(TypeTable& table, std::span<const Type* const> types);
/// The type in which `==` compares the two, or null if it cannot.
const Type* equalityType(TypeTable& table, const Type* left, const Type* right);

}  // namespace cvm::checking
