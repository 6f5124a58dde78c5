// The Keccak sponge of FIPS 202 with a 256-bit digest. OpenSSL 3.0 lacks the original padding, which
// Ethereum uses; and with SHA3-256 here too, the ledger can hash code and blocks without loading OpenSSL.
#pragma once

#include <array>

#include "stdlib/bytes.h"

namespace cvm {

using Hash256 = std::array<uint8_t, 32>;

Hash256 keccakHash(ByteView data);
Hash256 sha3Hash(ByteView data);

}  // namespace cvm
