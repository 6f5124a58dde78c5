// The index of boundaries, and the operations on Strings that need it.
#include "runtime/text/graphemes.h"

#include <algorithm>
#include <cstring>

#include "runtime/abort.h"
#include "runtime/number/format.h"

namespace cvm {
namespace {

/// A string up to this size is counted without an index.
constexpr size_t kLargestUnindexed = 64;
/// Segmenting text costs a unit for this many bytes.
constexpr size_t kBytesPerUnit = 2;

/// What `String::offsets` holds. To the heap it is a RawBox, which owns nothing.
struct Boundaries : Object {
  uint32_t known;  // At least one, as zero is always a boundary. All are known once the last is the size.
  uint32_t capacity;

  uint32_t* offsets() { return trailing<uint32_t>(this); }
  uint32_t last() { return offsets()[known - 1]; }
};

/// Replaces the index of `string` with one that has room for more.
Boundaries& growBoundaries(Runtime& runtime, String& string) {
  const Value old = Value::share(string.offsets);
  const size_t known = old.isNil() ? 1 : old.as<Boundaries>().known;
  const size_t capacity = std::min<size_t>(std::max<size_t>(2 * known, string.size / 2 + 2), UINT32_MAX);
  auto& grown = *runtime.heap.make<Boundaries>(ObjectKind::RawBox, nullptr, capacity * sizeof(uint32_t));
  grown.known = static_cast<uint32_t>(known);
  grown.capacity = static_cast<uint32_t>(capacity);
  grown.offsets()[0] = 0;
  if (!old.isNil()) std::copy_n(old.as<Boundaries>().offsets(), known, grown.offsets());
  release(std::exchange(string.offsets, toWord(&grown)));
  return grown;
}

bool isBoundary(Runtime& runtime, String& string, size_t offset) {
  return offsetOf(runtime, string, indexAt(runtime, string, offset)) == offset;
}

size_t findBytes(std::string_view text, std::string_view needle, size_t from) {
  // The library's linear search takes a while to set up, which short text does not repay.
  constexpr size_t kShortText = 256;
  if (needle.size() == 1) return text.find(needle.front(), from);
  if (text.size() - from <= kShortText) return text.find(needle, from);
  const void* found = memmem(text.data() + from, text.size() - from, needle.data(), needle.size());
  return found == nullptr ? std::string_view::npos
                          : static_cast<size_t>(static_cast<const char*>(found) - text.data());
}

[[noreturn]] void raiseOutOfBounds(Runtime& runtime, Word index, uint32_t length) {
  const std::string which =
      isSmall(index) ? numberToString(runtime, TypeKind::Int, index) : "a very large index";
  raise(AbortCode::StringIndexOutOfBounds, which + ", but the length is " + std::to_string(length));
}

}  // namespace

std::span<const uint32_t> boundariesOf(Runtime& runtime, String& string) {
  Boundaries* index =
      string.offsets == kNil ? &growBoundaries(runtime, string) : toObject<Boundaries>(string.offsets);
  if (size_t offset = index->last(); offset != string.size) {
    runtime.meter.charge((string.size - offset) / kBytesPerUnit);
    while (offset != string.size) {
      if (index->known == index->capacity) index = &growBoundaries(runtime, string);
      offset = nextGrapheme(string.view(), offset);
      index->offsets()[index->known++] = static_cast<uint32_t>(offset);
    }
  }
  return {index->offsets(), index->known};
}

size_t indexAt(Runtime& runtime, String& string, size_t offset) {
  if (isSimple(string)) return offset;
  const std::span<const uint32_t> boundaries = boundariesOf(runtime, string);
  return static_cast<size_t>(std::lower_bound(boundaries.begin(), boundaries.end(), offset) -
                             boundaries.begin());
}

void forgetBoundaries(String& string, size_t offset) {
  string.length = String::kUnknownLength;
  if (string.offsets == kNil) return;
  // A boundary depends on the code point after it and on what precedes it, so earlier ones stand.
  auto& index = *toObject<Boundaries>(string.offsets);
  while (index.known > 1 && index.last() >= offset) --index.known;
}

uint32_t computeLength(Runtime& runtime, String& string) {
  const bool isShort = string.size <= kLargestUnindexed && string.offsets == kNil;
  string.length = static_cast<uint32_t>(isShort ? countGraphemes(string.view())
                                                : boundariesOf(runtime, string).size() - 1);
  return string.length;
}

Value characterAt(Runtime& runtime, String& string, Word index) {
  const uint32_t length = lengthOf(runtime, string);
  const auto position = static_cast<uint64_t>(smallValue(index));
  if (!isSmall(index) || position >= length) raiseOutOfBounds(runtime, index, length);
  return makeSubstring(runtime, string, offsetOf(runtime, string, position),
                       offsetOf(runtime, string, position + 1), TypeKind::Character);
}

size_t findText(Runtime& runtime, String& string, std::string_view needle, size_t from) {
  while (true) {
    const size_t found = findBytes(string.view(), needle, from);
    const bool isFound = found != std::string_view::npos;
    runtime.meter.chargeBytes((isFound ? found + needle.size() : string.size) - from);
    if (!isFound || isSimple(string)) return found;
    if (isBoundary(runtime, string, found) && isBoundary(runtime, string, found + needle.size()))
      return found;
    runtime.meter.charge(1);
    from = found + 1;
  }
}

}  // namespace cvm
