// Cadence types as the Solidity ABI specification sees them.
//
// An encoding is a sequence of heads followed by tails, all in words of 32 bytes. A value of a fixed size is
// its own head. The head of any other, a *dynamic* value, is the offset of its tail from the start of the
// sequence. Arguments, a struct's fields and an array's elements are each such a sequence:
//
//   [UInt8(7), "ab"]    00..07    00..40    00..02    6162..00
//                       head      head      the tail: a length, and padded bytes
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "runtime/runtime.h"

namespace cvm::solidity {

constexpr size_t kWordSize = 32;

struct AbiType {
  enum class Kind : uint8_t {
    Bool,
    Integer,
    String,
    Address,     // `EVM.EVMAddress`: 20 bytes at the end of a word.
    FixedBytes,  // `EVM.EVMBytes4` and `EVM.EVMBytes32`: at the start of one.
    Bytes,       // `EVM.EVMBytes`.
    FixedArray,
    Array,
    Tuple,  // Any other struct.
  };

  Kind kind;
  const Type* type;
  std::vector<const AbiType*> parts = {};  // An array's element, or a tuple's fields.
  bool isDynamic = false;
  uint64_t headSize = kWordSize;  // Stops growing long before it could overflow.
};

/// Works out each type once, since a few structs can nest to a very large one.
class AbiTypes {
 public:
  /// `evm` is the type of the contract that declares `EVMAddress` and the types of bytes.
  explicit AbiTypes(const Type* evm) : evm_(evm) {}

  /// Null for a type that the ABI does not have.
  const AbiType* find(const Type* type, unsigned depth = 0);

 private:
  std::optional<AbiType> describe(const Type* type, unsigned depth);
  std::optional<AbiType> describeStruct(const Type* type, unsigned depth);

  const Type* evm_;
  std::map<const Type*, std::optional<AbiType>> known_;
};

/// The 256-bit type of the same sign as an integer type.
TypeKind wordKindOf(TypeKind integer);

}  // namespace cvm::solidity
