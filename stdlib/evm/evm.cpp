// The native functions that host/system/cadence/evm/internals.cdc adds to the `EVM` contract.
#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/composite.h"
#include "stdlib/catalog.h"
#include "stdlib/evm/abi.h"
#include "vm/native_call.h"

namespace cvm {
namespace {

Value encodeAbi(NativeCall& call) {
  solidity::AbiTypes types(call.composite(0).type);
  return makeByteArray(call.runtime(), asBytes(solidity::encode(call.runtime(), types, call.array(1))));
}

Value decodeAbi(NativeCall& call) {
  Runtime& runtime = call.runtime();
  const Array& typeValues = call.array(1);
  std::vector<const Type*> wanted;
  for (size_t index = 0; index < typeValues.length; ++index) {
    const Value element = elementAt(runtime, typeValues, index);
    if (kindOf(element.word()) != TypeKind::Type) call.refuse();
    wanted.push_back(unboxType(element.word()));
    if (wanted.back() == nullptr) raise(AbortCode::TypeLoading, "one of the types to decode is gone");
  }
  solidity::AbiTypes types(call.composite(0).type);
  return solidity::decode(runtime, types, wanted, call.bytes(2));
}

constexpr Builtin kRows[] = {
    {"EVM", "internal_encodeABI", "view fun internal_encodeABI(_ values: [AnyStruct]): [UInt8]", encodeAbi},
    {"EVM", "internal_decodeABI", "view fun internal_decodeABI(types: [Type], data: [UInt8]): [AnyStruct]",
     decodeAbi},
};

}  // namespace

BuiltinCatalog::Group evmBuiltins() { return kRows; }

}  // namespace cvm
