#include "stdlib/crypto/algorithms.h"

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/composite.h"
#include "stdlib/crypto/keccak.h"
#include "stdlib/crypto/openssl.h"

namespace cvm {
namespace {

constexpr size_t kTagSize = 32;
constexpr size_t kKmacOutputSize = 128;

/// KMAC's key is the tag, followed by the name of the BLS cipher suite.
std::vector<uint8_t> kmacWithTag(ByteView data, std::string_view tag) {
  const std::string key = std::string(tag) + "BLS_SIG_BLS12381G1_XOF:KMAC128_SSWU_RO_POP_";
  return openssl::kmac128(asBytes(key), "H2C", data, kKmacOutputSize);
}

std::vector<uint8_t> digestOf(HashAlgorithm algorithm, ByteView data) {
  switch (algorithm) {
    case HashAlgorithm::Sha2_256: return openssl::digest("SHA2-256", data);
    case HashAlgorithm::Sha2_384: return openssl::digest("SHA2-384", data);
    case HashAlgorithm::Sha3_256: return openssl::digest("SHA3-256", data);
    case HashAlgorithm::Sha3_384: return openssl::digest("SHA3-384", data);
    case HashAlgorithm::Keccak256: {
      const Hash256 digest = keccakHash(data);
      return {digest.begin(), digest.end()};
    }
    default: raise(AbortCode::Failure, "there is no such hash algorithm");
  }
}

openssl::Curve curveOf(SignatureAlgorithm algorithm) {
  switch (algorithm) {
    case SignatureAlgorithm::EcdsaP256: return openssl::Curve::P256;
    case SignatureAlgorithm::EcdsaSecp256k1: return openssl::Curve::Secp256k1;
    case SignatureAlgorithm::Bls: raiseNoBls();
    default: raise(AbortCode::InvalidPublicKey, "there is no such signature algorithm");
  }
}

}  // namespace

HashAlgorithm hashAlgorithmOf(Runtime& runtime, const Composite& value) {
  if (value.type->id != "HashAlgorithm") raise(AbortCode::InvalidBytecode, "expected a `HashAlgorithm`");
  return static_cast<HashAlgorithm>(unboxRaw(fieldOf(runtime, value, "rawValue").word()));
}

std::vector<uint8_t> hashWithTag(HashAlgorithm algorithm, ByteView data, std::string_view tag) {
  if (algorithm == HashAlgorithm::Kmac128) return kmacWithTag(data, tag);
  if (tag.empty()) return digestOf(algorithm, data);
  if (tag.size() > kTagSize) {
    raise(AbortCode::Failure,
          "a domain tag has at most 32 bytes, and this has " + std::to_string(tag.size()));
  }
  std::string message(tag);
  message.resize(kTagSize);
  return digestOf(algorithm, asBytes(message.append(asText(data))));
}

PublicKey PublicKey::of(Runtime& runtime, const Composite& value) {
  if (value.type->id != "PublicKey") raise(AbortCode::InvalidBytecode, "expected a `PublicKey`");
  const Value algorithm = fieldOf(runtime, value, "signatureAlgorithm");
  const Word rawValue = unboxRaw(fieldOf(runtime, algorithm.as<Composite>(), "rawValue").word());
  return {static_cast<SignatureAlgorithm>(rawValue),
          fieldOf(runtime, value, "publicKey").as<Array>().elements<const uint8_t>()};
}

void PublicKey::validate() const {
  if (openssl::isPointOn(curveOf(algorithm), bytes)) return;
  raise(AbortCode::InvalidPublicKey, "an ECDSA key is the 64 bytes X and Y of a point on the curve; these " +
                                         std::to_string(bytes.size()) + " bytes are not");
}

bool PublicKey::verify(ByteView signature, ByteView data, std::string_view tag, HashAlgorithm hash) const {
  const openssl::Curve curve = curveOf(algorithm);
  if (hash != HashAlgorithm::Sha2_256 && hash != HashAlgorithm::Sha3_256 &&
      hash != HashAlgorithm::Keccak256) {
    raise(AbortCode::Failure, "ECDSA takes the hash algorithm SHA2_256, SHA3_256 or KECCAK_256");
  }
  return openssl::verifyDigest(curve, bytes, hashWithTag(hash, data, tag), signature);
}

void raiseNoBls() { raise(AbortCode::Unsupported, "cvm has no BLS keys or signatures; it has ECDSA"); }

}  // namespace cvm
