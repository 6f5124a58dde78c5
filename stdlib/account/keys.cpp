// `Account.Keys`. Keys are numbered from zero, and a revoked key keeps its number.
#include "runtime/abort.h"
#include "runtime/number/integer.h"
#include "runtime/ownership.h"
#include "stdlib/account/account_values.h"
#include "stdlib/catalog.h"
#include "stdlib/crypto/algorithms.h"

namespace cvm {
namespace {

constexpr std::string_view kCounter = "keys";

Reference* findKey(const NativeCall& call, uint64_t index) {
  return recordsOf(call).find({receiverAddress(call), Domain::Key, orderedNumber(index)});
}

uint64_t indexArgument(const NativeCall& call) {
  const std::optional<uint64_t> index = integerToUint64(call.integer(1));
  if (!index || *index > UINT32_MAX) raise(AbortCode::Overflow, "a key index must fit `UInt32`");
  return *index;
}

Value copyOf(const NativeCall& call, const Reference* key) {
  return key == nullptr ? Value::nil() : transfer(call.runtime(), key->target);
}

Value add(NativeCall& call) {
  Runtime& runtime = call.runtime();
  accountHostOf(call).requireTransaction("add a key");
  const HashAlgorithm hash = hashAlgorithmOf(runtime, call.composite(2));
  if (hash != HashAlgorithm::Sha2_256 && hash != HashAlgorithm::Sha3_256)
    raise(AbortCode::Failure, "the key of an account takes the hash algorithm SHA2_256 or SHA3_256");
  const uint64_t address = receiverAddress(call);
  const uint64_t index = incrementCounter(call, address, kCounter) - 1;
  const Value boxedIndex = Value::smallInt(static_cast<int64_t>(index));
  const Value publicKey = Value::share(&call.composite(1));
  const Value hashAlgorithm = Value::share(&call.composite(2));
  // The key keeps the whole part of its weight, and the event tells of the weight as it was given.
  const Value weight = boxScalar(runtime, TypeKind::UFix64, call.raw(3));
  const Value wholeWeight = boxScalar(runtime, TypeKind::UFix64, call.raw(3) / kFix64One * kFix64One);
  Value key = makeBuiltin(runtime, "AccountKey",
                          {boxedIndex, publicKey, hashAlgorithm, wholeWeight, Value::boolean(false)});
  recordsOf(call).put({address, Domain::Key, orderedNumber(index)}, key);
  emitFlowEvent(call.machine(), "flow.AccountKeyAdded",
                {boxAddress(runtime, address), publicKey, weight, hashAlgorithm, boxedIndex});
  return key;
}

Value get(NativeCall& call) { return copyOf(call, findKey(call, indexArgument(call))); }

Value revoke(NativeCall& call) {
  const uint64_t index = indexArgument(call);
  accountHostOf(call).requireTransaction("revoke a key");
  const Reference* root = findKey(call, index);
  if (root == nullptr) return Value::nil();
  auto& key = *toObject<Composite>(root->target);
  setField(call.runtime(), key, *key.layout().find("isRevoked"), Value::boolean(true));
  emitFlowEvent(call.machine(), "flow.AccountKeyRemoved",
                {receiverField(call, "address"), Value::smallInt(static_cast<int64_t>(index))});
  return copyOf(call, root);
}

uint64_t keyCount(const NativeCall& call) {
  return readCounter(recordsOf(call), receiverAddress(call), kCounter);
}

Value forEach(NativeCall& call) {
  const Value function = call.any(1);
  const uint64_t count = keyCount(call);
  for (uint64_t index = 0; index < count; ++index) {
    if (!visitWith(call, function, {copyOf(call, findKey(call, index))})) break;
  }
  return {};
}

Value getCount(NativeCall& call) { return boxUInt64(call.runtime(), keyCount(call)); }

constexpr std::string_view kOwner = "Account.Keys";

constexpr Builtin kRows[] = {
    {kOwner, "add",
     "access(Keys | AddKey) "
     "fun add(publicKey: PublicKey, hashAlgorithm: HashAlgorithm, weight: UFix64): AccountKey",
     add, Builtin::kCallsBack},
    {kOwner, "get", "view fun get(keyIndex: Int): AccountKey?", get},
    {kOwner, "revoke", "access(Keys | RevokeKey) fun revoke(keyIndex: Int): AccountKey?", revoke,
     Builtin::kCallsBack},
    {kOwner, "forEach", "fun forEach(_ function: fun(AccountKey): Bool)", forEach, Builtin::kCallsBack},
    {kOwner, "count", "let count: UInt64", getCount},

    {"AccountKey", "keyIndex", "let keyIndex: Int", getStoredField},
    {"AccountKey", "publicKey", "let publicKey: PublicKey", getStoredField},
    {"AccountKey", "hashAlgorithm", "let hashAlgorithm: HashAlgorithm", getStoredField},
    {"AccountKey", "weight", "let weight: UFix64", getStoredField},
    {"AccountKey", "isRevoked", "let isRevoked: Bool", getStoredField},
};

}  // namespace

BuiltinCatalog::Group keyBuiltins() { return kRows; }

}  // namespace cvm
