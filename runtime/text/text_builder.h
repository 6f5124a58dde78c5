// Joins pieces of text into a String. Short results never touch the heap until they are finished, and
// long ones count against its limit as they grow.
#pragma once

#include <array>
#include <string_view>

#include "runtime/runtime.h"
#include "runtime/text/copy_text.h"

namespace cvm {

class TextBuilder {
 public:
  explicit TextBuilder(Runtime& runtime) : runtime_(runtime) {}
  ~TextBuilder() { freeData(); }
  TextBuilder(const TextBuilder&) = delete;
  TextBuilder& operator=(const TextBuilder&) = delete;

  /// Well-formed UTF-8, which need not be normalised.
  void append(std::string_view text) {
    copyText(reserve(text.size()), text);
    size_ += text.size();
  }
  /// What `toString` gives for a number in the form of `kind`.
  void appendNumber(TypeKind kind, Word number);

  std::string_view view() const { return {data_, size_}; }
  /// The text so far, normalised.
  Value finish();

 private:
  static constexpr size_t kInlineBytes = 256;

  /// The end of the text, with room for `bytes` after it.
  char* reserve(size_t bytes) {
    if (bytes > capacity_ - size_) grow(bytes);
    return data_ + size_;
  }
  void grow(size_t bytes);
  void freeData() {
    if (data_ != inline_.data()) runtime_.heap.deallocate(data_, capacity_);
  }

  Runtime& runtime_;
  std::array<char, kInlineBytes> inline_;
  char* data_ = inline_.data();
  size_t size_ = 0;
  size_t capacity_ = kInlineBytes;
};

}  // namespace cvm
