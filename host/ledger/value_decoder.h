// Turns the bytes of a record back into a value, in the layout that its types have today.
//
// The bytes are not trusted: each part is checked against the type of the place that it goes to. Fields are
// matched by name, and one that an update has removed is skipped without loading its types.
#pragma once

#include "host/ledger/record_format.h"
#include "runtime/runtime.h"

namespace cvm {

/// Finds the declared types that records name.
class StoredTypes {
 public:
  virtual ~StoredTypes() = default;

  /// Never null: a type that cannot be loaded gets a stand-in, so that a `Type` or a capability that names
  /// it can still be read and written back.
  virtual const Type* declaredType(TypeKind kind, std::string_view id) = 0;
  /// The first stand-in that is part of `type`, or null.
  virtual const Type* missingPart(const Type* type) const = 0;
};

// These throw MalformedRecord, and abort with `type-loading` if the record no longer fits its types.

/// A value in any form, which shares nothing.
Value decodeValue(Runtime& runtime, StoredTypes& types, std::string_view record);
/// The type of that value, for which only the start of the record is read.
const Type* decodeTypeOfValue(Runtime& runtime, StoredTypes& types, std::string_view record);

}  // namespace cvm
