// The two directions of the .cbc encoding, with one interface, so that each record is described once.
//
// A number is unsigned LEB128, a byte is itself, and a string or a list is its size and then its items.
#pragma once

#include "vm/bytecode/module.h"

namespace cvm {

/// Enums and Booleans.
template <class T>
concept ByteSized = sizeof(T) == 1;

/// Makes a small number of a small one of either sign.
constexpr uint64_t zigzag(int64_t value) {
  return static_cast<uint64_t>(value) << 1 ^ static_cast<uint64_t>(value >> 63);
}
constexpr int64_t unzigzag(uint64_t code) { return static_cast<int64_t>(code >> 1 ^ (0 - (code & 1))); }

class ArchiveWriter {
 public:
  /// What a description of a record is handed.
  template <class T>
  using Ref = const T&;

  void field(ByteSized auto value) { *extend(1) = static_cast<char>(value); }
  void field(uint32_t value) { field(uint64_t{value}); }
  [[gnu::always_inline]] void field(uint64_t value) {
    if (value >= 0x80) value = writeLowBits(value);
    *extend(1) = static_cast<char>(value);
  }
  void field(const std::string& text) {
    field(uint64_t{text.size()});
    if (!text.empty()) text.copy(extend(text.size()), text.size());
  }
  /// An index that may be kNoIndex, which takes one byte like the other small numbers.
  void optionalIndex(uint32_t index) { field(index + 1); }
  /// Both in one byte.
  void flags(bool first, bool second) { field(static_cast<uint8_t>((first ? 1 : 0) | (second ? 2 : 0))); }

  template <class T, class Describe>
  void list(const std::vector<T>& items, Describe describe) {
    field(uint64_t{items.size()});
    for (const T& item : items) describe(item);
  }

  size_t size() const { return size_; }
  std::string take() && {
    buffer_.resize(size_);
    return std::move(buffer_);
  }

  /// Room for `count` more bytes, which are zero.
  [[gnu::always_inline]] char* extend(size_t count) {
    size_ += count;
    if (size_ > buffer_.size()) [[unlikely]]
      buffer_.resize(size_ + size_ / 4 + kLeastGrowth);
    return buffer_.data() + (size_ - count);
  }

 private:
  static constexpr size_t kLeastGrowth = 1024;

  /// Writes all of a large number but its last byte, and gives what is left for that.
  [[gnu::noinline]] uint64_t writeLowBits(uint64_t value) {
    for (; value >= 0x80; value >>= 7) *extend(1) = static_cast<char>(value | 0x80);
    return value;
  }

  std::string buffer_;
  size_t size_ = 0;
};

/// Throws LoadError rather than read past the end or make a value that its type cannot hold.
class ArchiveReader {
 public:
  template <class T>
  using Ref = T&;

  explicit ArchiveReader(std::string_view bytes) : bytes_(bytes) {}

  template <ByteSized T>
  void field(T& value) {
    value = static_cast<T>(static_cast<uint8_t>(take(1).front()));
  }
  void field(uint32_t& value) {
    const uint64_t wide = number();
    if (wide > UINT32_MAX) fail("a number is too large");
    value = static_cast<uint32_t>(wide);
  }
  void field(uint64_t& value) { value = number(); }
  void field(std::string& text) { text = take(number()); }
  void optionalIndex(uint32_t& index) {
    field(index);
    --index;
  }
  void flags(bool& first, bool& second) {
    const auto both = static_cast<uint8_t>(take(1).front());
    first = (both & 1) != 0;
    second = (both & 2) != 0;
  }

  /// The list grows as it is read, so that a false size costs no memory.
  template <class T, class Describe>
  void list(std::vector<T>& items, Describe describe) {
    constexpr uint64_t kTrustedSize = 256;
    const uint64_t size = number();
    items.reserve(size < kTrustedSize ? size : kTrustedSize);
    while (items.size() < size) describe(items.emplace_back());
  }

  void requireEnd() const {
    if (!bytes_.empty()) fail("a section has bytes left over");
  }

  [[noreturn, gnu::cold]] static void fail(const char* detail) {
    throw LoadError(std::string("the file is malformed: ") + detail);
  }

  std::string_view take(uint64_t size) {
    if (size > bytes_.size()) fail("a section ends too soon");
    const std::string_view taken = bytes_.substr(0, size);
    bytes_.remove_prefix(size);
    return taken;
  }

  uint64_t number() {
    uint64_t value = 0;
    for (unsigned shift = 0; shift < 64; shift += 7) {
      const auto byte = static_cast<uint8_t>(take(1).front());
      value |= uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return value;
    }
    fail("a number is too long");
  }

 private:
  std::string_view bytes_;
};

}  // namespace cvm
