// The pieces that records are made of, and the tags of the value encoding; docs/ledger.md has its grammar.
// State files hold these numbers, so they never change.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace cvm {

/// The first byte of an encoded value.
constexpr uint8_t kValueFormatVersion = 1;

constexpr size_t kMaxRecordBytes = size_t{64} << 20;
constexpr unsigned kMaxStoredTypeDepth = 256;

/// Opens a value or a type. A value that is not optional opens with its type.
enum class Tag : uint8_t {
  Nil = 0,
  Some = 1,
  Builtin = 2,
  Composite = 3,
  Interface = 4,
  Entitlement = 5,
  EntitlementMapping = 6,
  Optional = 7,
  Array = 8,
  FixedArray = 9,
  Dictionary = 10,
  Reference = 11,
  Capability = 12,
  InclusiveRange = 13,
  Intersection = 14,
  Unknown = 15,  // What a `Type` value holds if its type could not be loaded.
  /// This and all above it stand for the types that the record has already spelled out, in order.
  FirstEarlier = 32,
};

/// Bytes that no version of cvm has written.
struct MalformedRecord : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Seven bits to a byte, least significant first.
inline void appendNumber(std::string& out, uint64_t number) {
  for (; number >= 0x80; number >>= 7) out.push_back(static_cast<char>(number | 0x80));
  out.push_back(static_cast<char>(number));
}

inline void appendText(std::string& out, std::string_view bytes) {
  appendNumber(out, bytes.size());
  out.append(bytes);
}

/// Reads what the above wrote, or throws MalformedRecord.
class RecordReader {
 public:
  explicit RecordReader(std::string_view bytes) : rest_(bytes) {}

  bool atEnd() const { return rest_.empty(); }

  uint64_t number() {
    uint64_t number = 0;
    for (unsigned shift = 0; shift < 64 && !rest_.empty(); shift += 7) {
      const auto byte = static_cast<uint8_t>(rest_.front());
      rest_.remove_prefix(1);
      number |= uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return number;
    }
    throw MalformedRecord("a number does not end");
  }

  /// A number of things that follow, each of at least one byte.
  size_t count() {
    const uint64_t count = number();
    if (count > rest_.size()) throw MalformedRecord("it ends too soon");
    return count;
  }

  std::string_view text() {
    const size_t size = count();
    const std::string_view bytes = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return bytes;
  }

 private:
  std::string_view rest_;
};

}  // namespace cvm
