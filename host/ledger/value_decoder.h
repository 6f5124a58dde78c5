// Turns the bytes of a record or a page back into values, in the layout that their types have today.
//
// The bytes are not trusted: each part is checked against the type of the place that it goes to. Fields are
// matched by name. A value whose type is gone, and a field that an update has removed, are kept under
// stand-ins (runtime/stand_ins.h). What is in further pages is not read.
#pragma once

#include "host/ledger/record_format.h"
#include "runtime/runtime.h"

namespace cvm {

/// Finds the declared types that records name.
class StoredTypes {
 public:
  virtual ~StoredTypes() = default;

  /// Null if it cannot be loaded.
  virtual const Type* loadType(std::string_view id) = 0;
};

class PageOpener {
 public:
  virtual ~PageOpener() = default;

  /// A paged array or dictionary.
  virtual Value open(const Type* type, const StoredContainer& stored) = 0;
};

// These throw MalformedRecord, and abort with `type-loading` if the record no longer fits its types.

/// A value in any form, which shares nothing. It is charged by the size of the record alone.
Value decodeValue(Runtime& runtime, StoredTypes& types, std::string_view record, PageOpener* pages = nullptr);
/// The type of that value, for which only the start of the record is read.
const Type* decodeTypeOfValue(Runtime& runtime, StoredTypes& types, std::string_view record);
/// The next `count` items of a page, as a flat container that is a leaf of one of `type`.
Value decodeItems(Runtime& runtime, StoredTypes& types, PageOpener& pages, const RecordHead& head,
                  RecordReader& reader, const Type* type, uint64_t count);

}  // namespace cvm
