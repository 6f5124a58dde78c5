// The primitives that come from OpenSSL 3. The library is loaded on first use, so that programs which use
// none of them do not wait for it at start-up. Each function aborts with `unsupported` if it is missing.
#pragma once

#include <vector>

#include "stdlib/bytes.h"

namespace cvm::openssl {

/// `algorithm` is OpenSSL's name for it, as in "SHA2-256".
std::vector<uint8_t> digest(const char* algorithm, ByteView data);

/// KMAC128 of NIST SP 800-185, with an output of `size` bytes.
std::vector<uint8_t> kmac128(ByteView key, std::string_view customization, ByteView data, size_t size);

enum class Curve : uint8_t { P256, Secp256k1 };

/// Whether `key` is X and then Y, each of 32 bytes, of a point on the curve.
bool isPointOn(Curve curve, ByteView key);

/// ECDSA. `signature` is r and then s, each of 32 bytes.
bool verifyDigest(Curve curve, ByteView key, ByteView digest, ByteView signature);

}  // namespace cvm::openssl
