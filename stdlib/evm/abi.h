// `EVM.encodeABI` and `EVM.decodeABI`; abi_type.h explains the format. Both abort on what they cannot do.
#pragma once

#include "stdlib/bytes.h"
#include "stdlib/evm/abi_type.h"

namespace cvm {
struct Array;
}

namespace cvm::solidity {

/// Each value is encoded as its run-time type.
std::string encode(Runtime& runtime, AbiTypes& types, const Array& values);

/// An `[AnyStruct]` with a value of each of the wanted types.
Value decode(Runtime& runtime, AbiTypes& types, std::span<const Type* const> wanted, ByteView data);

}  // namespace cvm::solidity
