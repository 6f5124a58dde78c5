// What a program can learn about the chain: blocks, its place in one, and random numbers.
#include <bit>

#include "runtime/abort.h"
#include "runtime/number/integer.h"
#include "stdlib/account/account_values.h"
#include "stdlib/catalog.h"
#include "stdlib/crypto/keccak.h"

namespace cvm {
namespace {

Chain& chainOf(const NativeCall& call) { return accountHostOf(call).chain(); }

Value makeBlock(Runtime& runtime, BlockHeader header) {
  const Hash256 id = sha3Hash(asBytes(orderedNumber(header.height) + orderedNumber(header.timestamp)));
  const Value height = boxUInt64(runtime, header.height);
  const Value timestamp = boxScalar(runtime, TypeKind::UFix64, header.timestamp * kFix64One);
  return makeBuiltin(runtime, "Block", {height, height, makeHashArray(runtime, id), timestamp});
}

Value getCurrentBlock(NativeCall& call) { return makeBlock(call.runtime(), chainOf(call).currentBlock()); }

Value getBlock(NativeCall& call) {
  const std::optional<BlockHeader> header = chainOf(call).blockAt(call.raw(0));
  return header ? makeBlock(call.runtime(), *header) : Value::nil();
}

Value getTransactionIndex(NativeCall& call) {
  return boxScalar(call.runtime(), TypeKind::UInt32, chainOf(call).transactionIndex());
}

/// A uniform integer of `bits` bits, at most 256.
Word drawInteger(const NativeCall& call, size_t bits) {
  call.runtime().meter.charge(1);
  Hash256 bytes = chainOf(call).nextRandomBytes();
  if (bits % 8 != 0) bytes[bits / 8] &= (1U << bits % 8) - 1;
  std::string_view magnitude = asText(bytes).substr(0, (bits + 7) / 8);
  while (magnitude.ends_with('\0')) magnitude.remove_suffix(1);
  return integerFromMagnitude(call.runtime(), false, magnitude);
}

/// Draws again rather than take a remainder, which would favour small numbers.
Word drawBelow(const NativeCall& call, Word bound, size_t maximumBits) {
  if (compareIntegers(bound, makeSmall(0)) <= 0)
    raise(AbortCode::Failure, "no number is below a `modulo` of zero");
  const std::string magnitude = magnitudeOf(bound);
  const size_t bits = (magnitude.size() - 1) * 8 + std::bit_width(static_cast<uint8_t>(magnitude.back()));
  if (bits > maximumBits) call.refuse();
  for (;;) {
    const Word candidate = drawInteger(call, bits);
    if (compareIntegers(candidate, bound) < 0) return candidate;
  }
}

Value revertibleRandom(NativeCall& call) {
  const TypeKind kind = call.typeArgument(0)->kind;
  if (!isIntegerNumber(kind) || isSignedNumber(kind) || bitsOf(kind) == 0) call.refuse();
  const Word integer =
      call.size() == 0 ? drawInteger(call, bitsOf(kind)) : drawBelow(call, call.integer(0), bitsOf(kind));
  return boxScalar(call.runtime(), kind, fromInteger(kind, integer));
}

constexpr Builtin kRows[] = {
    {"", "getCurrentBlock", "view fun getCurrentBlock(): Block", getCurrentBlock},
    {"", "getBlock", "view fun getBlock(at height: UInt64): Block?", getBlock},
    {"", "getTransactionIndex", "view fun getTransactionIndex(): UInt32", getTransactionIndex},
    {"", "revertibleRandom", "fun revertibleRandom<T: FixedSizeUnsignedInteger>(modulo: T): T",
     revertibleRandom, Builtin::kLastOptional, Builtin::TypeArgument::ConcreteInteger},

    {"Block", "height", "let height: UInt64", getStoredField},
    {"Block", "view", "let view: UInt64", getStoredField},
    {"Block", "id", "let id: [UInt8; 32]", getStoredField},
    {"Block", "timestamp", "let timestamp: UFix64", getStoredField},
};

}  // namespace

BuiltinCatalog::Group chainBuiltins() { return kRows; }

}  // namespace cvm
