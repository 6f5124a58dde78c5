// `HashAlgorithm`, `SignatureAlgorithm`, `PublicKey` and `BLS`.
#include "runtime/abort.h"
#include "runtime/array.h"
#include "stdlib/account/account_values.h"
#include "stdlib/catalog.h"
#include "stdlib/crypto/algorithms.h"

namespace cvm {
namespace {

/// What work on an elliptic curve costs, in units of about one turn of a loop.
constexpr uint64_t kCurveCharge = 1000;

const Type* ownerOf(const NativeCall& call) { return call.runtime().types.find(call.builtin().owner); }

template <auto Case>
Value getCase(NativeCall& call) {
  return makeEnumCase(call.runtime(), ownerOf(call), static_cast<uint32_t>(Case));
}

Value caseOfRawValue(NativeCall& call) {
  const Type* type = ownerOf(call);
  const uint64_t rawValue = call.raw(0);
  if (rawValue == 0 || rawValue > type->nominal->layout->caseCount) return Value::nil();
  return makeEnumCase(call.runtime(), type, static_cast<uint32_t>(rawValue));
}

HashAlgorithm hashArgument(const NativeCall& call, size_t index) {
  return hashAlgorithmOf(call.runtime(), call.composite(index));
}

/// Both `hash` and `hashWithTag`.
Value hash(NativeCall& call) {
  const std::string_view tag = call.size() > 2 ? call.string(2).view() : std::string_view();
  call.runtime().meter.chargeBytes(call.bytes(1).size());
  return makeByteArray(call.runtime(), hashWithTag(hashArgument(call, 0), call.bytes(1), tag));
}

Value makePublicKey(NativeCall& call) {
  Runtime& runtime = call.runtime();
  if (call.composite(1).type->id != "SignatureAlgorithm") call.refuse();
  Value key = makeBuiltin(runtime, "PublicKey", {makeByteArray(runtime, call.bytes(0)), call.any(1)});
  runtime.meter.charge(kCurveCharge);
  PublicKey::of(runtime, key.as<Composite>()).validate();
  return key;
}

/// A copy, so that a key stays as it was validated.
Value getKeyBytes(NativeCall& call) {
  return makeByteArray(call.runtime(), PublicKey::of(call.runtime(), call.composite(0)).bytes);
}

Value verify(NativeCall& call) {
  call.runtime().meter.charge(kCurveCharge);
  call.runtime().meter.chargeBytes(call.bytes(2).size());
  const PublicKey key = PublicKey::of(call.runtime(), call.composite(0));
  return Value::boolean(
      key.verify(call.bytes(1), call.bytes(2), call.string(3).view(), hashArgument(call, 4)));
}

// Every key here is one of ECDSA, so these two give what Flow gives for such keys.

Value verifyPoP(NativeCall& /*call*/) {
  raise(AbortCode::Failure, "only a BLS key has a proof of possession");
}

Value aggregatePublicKeys(NativeCall& /*call*/) { return Value::nil(); }

Value aggregateSignatures(NativeCall& call) {
  if (call.array(0).length != 0) raiseNoBls();
  return Value::nil();
}

constexpr std::string_view kHash = "HashAlgorithm";
constexpr std::string_view kSignature = "SignatureAlgorithm";

#define CVM_CASE(Enum, name, value) \
  { #Enum, #name, "let " #name ": " #Enum, getCase < Enum::value>, Builtin::kStatic }

constexpr Builtin kRows[] = {
    CVM_CASE(HashAlgorithm, SHA2_256, Sha2_256),
    CVM_CASE(HashAlgorithm, SHA2_384, Sha2_384),
    CVM_CASE(HashAlgorithm, SHA3_256, Sha3_256),
    CVM_CASE(HashAlgorithm, SHA3_384, Sha3_384),
    CVM_CASE(HashAlgorithm, KMAC128_BLS_BLS12_381, Kmac128),
    CVM_CASE(HashAlgorithm, KECCAK_256, Keccak256),
    {kHash, "init", "view fun init(rawValue: UInt8): HashAlgorithm?", caseOfRawValue, Builtin::kStatic},
    {kHash, "rawValue", "let rawValue: UInt8", getStoredField},
    {kHash, "hash", "view fun hash(_ data: [UInt8]): [UInt8]", hash},
    {kHash, "hashWithTag", "view fun hashWithTag(_ data: [UInt8], tag: String): [UInt8]", hash},

    CVM_CASE(SignatureAlgorithm, ECDSA_P256, EcdsaP256),
    CVM_CASE(SignatureAlgorithm, ECDSA_secp256k1, EcdsaSecp256k1),
    CVM_CASE(SignatureAlgorithm, BLS_BLS12_381, Bls),
    {kSignature, "init", "view fun init(rawValue: UInt8): SignatureAlgorithm?", caseOfRawValue,
     Builtin::kStatic},
    {kSignature, "rawValue", "let rawValue: UInt8", getStoredField},

    {"PublicKey", "init",
     "view fun init(publicKey: [UInt8], signatureAlgorithm: SignatureAlgorithm): PublicKey", makePublicKey,
     Builtin::kStatic},
    {"PublicKey", "publicKey", "let publicKey: [UInt8]", getKeyBytes},
    {"PublicKey", "signatureAlgorithm", "let signatureAlgorithm: SignatureAlgorithm", getStoredField},
    {"PublicKey", "verify",
     "view fun verify(signature: [UInt8], signedData: [UInt8], domainSeparationTag: String, "
     "hashAlgorithm: HashAlgorithm): Bool",
     verify},
    {"PublicKey", "verifyPoP", "view fun verifyPoP(_ proof: [UInt8]): Bool", verifyPoP},

    {"BLS", "aggregateSignatures", "view fun aggregateSignatures(_ signatures: [[UInt8]]): [UInt8]?",
     aggregateSignatures, Builtin::kStatic},
    {"BLS", "aggregatePublicKeys", "view fun aggregatePublicKeys(_ keys: [PublicKey]): PublicKey?",
     aggregatePublicKeys, Builtin::kStatic},
};

}  // namespace

BuiltinCatalog::Group cryptoBuiltins() { return kRows; }

}  // namespace cvm
