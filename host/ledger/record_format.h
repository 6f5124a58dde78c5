// The pieces that records are made of, and the tags of the value encoding; docs/ledger.md has its grammar.
// State files hold these numbers, so they never change.
#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cvm {

/// The first byte of a value's record, or of a page.
enum class Encoding : uint8_t {
  FlatValue = 1,  // From format 1, which has no pages. It is read, but no longer written.
  Value = 2,
  Branch = 3,
  // The leaves of an array, and of the two trees of a dictionary.
  Elements = 4,
  Entries = 5,
  Index = 6,
};

/// A page's number has a fixed size, so that how large a value is does not depend on when it is stored.
constexpr size_t kPageNumberBytes = 6;
constexpr uint64_t kLargestPageNumber = (uint64_t{1} << (8 * kPageNumberBytes)) - 1;
/// Pages can be shared, so a value may weigh far more than any disk holds. This keeps sums from overflowing.
constexpr uint64_t kLargestWeight = uint64_t{1} << 44;
constexpr unsigned kTallestTree = 40;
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
  Paged = 16,    // Comes before the type of a container whose contents are in pages.
  /// This and all above it stand for the types that the record has already spelled out, in order.
  FirstEarlier = 32,
};

struct PageLink {
  uint64_t page = 0;
  uint64_t weight = 0;  // The bytes of the page, and of all that it leads to.
};

/// What a record or a page starts with. Its links can thus be followed without decoding it.
struct RecordHead {
  Encoding encoding = Encoding::Value;
  std::vector<PageLink> links;
  uint64_t linkedWeight = 0;
};

struct StoredTree {
  PageLink root;
  unsigned height = 0;  // Zero if the root is a leaf.
};

/// What a record says of a paged container.
struct StoredContainer {
  uint64_t count = 0;
  StoredTree items;
  // Of a dictionary.
  StoredTree index;
  uint64_t nextNumber = 1;
};

/// These are no part of the format: any sizes are read.
struct PageSizes {
  /// A commit rewrites a page at each level, and a test chain keeps them all, so they are small.
  size_t pageBytes = 1024;
  /// A container of up to about this size stays in the record that holds it.
  size_t inlineBytes = 4 * pageBytes;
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

void appendHead(std::string& out, Encoding encoding, std::span<const PageLink> links);
/// Only for its links. A record whose head cannot be read has none.
RecordHead headOf(std::string_view record);

/// Reads what the above wrote, or throws MalformedRecord.
class RecordReader {
 public:
  explicit RecordReader(std::string_view bytes) : rest_(bytes) {}

  bool atEnd() const { return rest_.empty(); }

  uint64_t number() {
    if (rest_.empty() || static_cast<uint8_t>(rest_.front()) >= 0x80) return longNumber();
    const auto number = static_cast<uint8_t>(rest_.front());
    rest_.remove_prefix(1);
    return number;
  }

  /// A number of things that follow, each of at least one byte.
  size_t count() {
    const uint64_t count = number();
    if (count > rest_.size()) throw MalformedRecord("it ends too soon");
    return count;
  }

  std::string_view bytes(uint64_t size) {
    if (size > rest_.size()) throw MalformedRecord("it ends too soon");
    return std::exchange(rest_, rest_.substr(size)).substr(0, size);
  }

  std::string_view text() { return bytes(number()); }
  RecordHead head();

 private:
  uint64_t longNumber();

  std::string_view rest_;
};

}  // namespace cvm
