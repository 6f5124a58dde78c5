// Hashing and signatures as Flow defines them: its algorithms, its domain tags and its key formats.
#pragma once

#include <vector>

#include "stdlib/bytes.h"

namespace cvm {

struct Composite;
struct Runtime;

// Each case has the raw value that programs see.
enum class HashAlgorithm : uint8_t { Sha2_256 = 1, Sha2_384, Sha3_256, Sha3_384, Kmac128, Keccak256 };
enum class SignatureAlgorithm : uint8_t { EcdsaP256 = 1, EcdsaSecp256k1, Bls };

/// Of a `HashAlgorithm` value.
HashAlgorithm hashAlgorithmOf(Runtime& runtime, const Composite& value);

/// An empty tag is no tag. Aborts if the tag is too long.
std::vector<uint8_t> hashWithTag(HashAlgorithm algorithm, ByteView data, std::string_view tag);

struct PublicKey {
  SignatureAlgorithm algorithm;
  ByteView bytes;

  /// Of a `PublicKey` value, which must outlive the result.
  static PublicKey of(Runtime& runtime, const Composite& value);

  /// Aborts unless the bytes are a key of the algorithm.
  void validate() const;
  /// Aborts if the two algorithms do not go together.
  bool verify(ByteView signature, ByteView data, std::string_view tag, HashAlgorithm hash) const;
};

[[noreturn]] void raiseNoBls();

}  // namespace cvm
