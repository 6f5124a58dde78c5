// Numbers are written straight into the buffer, which doubles as it grows.
#include "runtime/text/text_builder.h"

#include <algorithm>
#include <charconv>

#include "runtime/number/format.h"
#include "runtime/text/string.h"

namespace cvm {

void TextBuilder::appendNumber(TypeKind kind, Word number) {
  if (kind == TypeKind::Int && isSmall(number)) {
    constexpr size_t kLongest = 20;
    char* out = reserve(kLongest);
    size_ = static_cast<size_t>(std::to_chars(out, out + kLongest, smallValue(number)).ptr - data_);
    return;
  }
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
  freeData();
  data_ = data;
  capacity_ = capacity;
}

}  // namespace cvm
