#include "runtime/text/text_builder.h"

#include <algorithm>

#include "runtime/number/format.h"
#include "runtime/text/copy_text.h"
#include "runtime/text/string.h"

namespace cvm {

TextBuilder::~TextBuilder() {
  if (data_ != inline_.data()) runtime_.heap.deallocate(data_, capacity_);
}

void TextBuilder::append(std::string_view text) {
  copyText(reserve(text.size()), text);
  size_ += text.size();
}

void TextBuilder::appendNumber(TypeKind kind, Word number) {
  chargeNumberText(runtime_, kind, number);
  const char* end = writeNumber(reserve(numberTextCapacity(kind, number)), kind, number);
  size_ = static_cast<size_t>(end - data_);
}

Value TextBuilder::finish() { return makeString(runtime_, view()); }

void TextBuilder::grow(size_t bytes) {
  const size_t capacity = std::max(size_ + bytes, 2 * capacity_);
  runtime_.meter.chargeBytes(capacity);
  auto* data = static_cast<char*>(runtime_.heap.allocate(capacity));
  std::copy_n(data_, size_, data);
  if (data_ != inline_.data()) runtime_.heap.deallocate(data_, capacity_);
  data_ = data;
  capacity_ = capacity;
}

}  // namespace cvm
