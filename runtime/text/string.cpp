// Making and joining Strings. A join normalises only the segment at its seam.
#include "runtime/text/string.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <cassert>

#include "runtime/abort.h"
#include "runtime/text/copy_text.h"
#include "runtime/text/graphemes.h"

namespace cvm {
namespace {

/// The heap rounds sizes up to this, so the rest may as well be capacity.
constexpr size_t kGranule = 16;
constexpr size_t kLargestSize = UINT32_MAX - 2 * kGranule;
/// Normalising costs a unit for this many bytes, and needs at most this multiple of the text in memory.
constexpr size_t kNormalizedBytesPerUnit = 2;
constexpr size_t kNormalizationGrowth = 8;

[[gnu::always_inline]] inline String& allocate(Runtime& runtime, TypeKind kind, size_t size, size_t room,
                                               bool simple) {
  if (size > kLargestSize) raise(AbortCode::MemoryLimit, "a string cannot reach 4 GiB");
  runtime.meter.chargeBytes(size);
  const size_t capacity =
      (sizeof(String) + std::min(room, kLargestSize) + kGranule - 1) / kGranule * kGranule - sizeof(String);
  auto& string = *runtime.heap.make<String>(ObjectKind::String, primitive(kind), capacity);
  string.size = static_cast<uint32_t>(size);
  string.capacity = static_cast<uint32_t>(capacity);
  string.length = simple ? string.size : String::kUnknownLength;
  string.hash = 0;
  string.offsets = kNil;
  std::memset(string.bytes(), 0, sizeof(Word));
  return string;
}

[[gnu::always_inline]] inline String& copyOf(Runtime& runtime, TypeKind kind, std::string_view text,
                                             bool simple) {
  String& string = allocate(runtime, kind, text.size(), text.size(), simple);
  copyText(string.bytes(), text);
  return string;
}

/// Text that is taken apart and put together again is mostly single letters, so those are shared.
Value textOfOneByte(Runtime& runtime, TypeKind kind, char byte) {
  auto& table = kind == TypeKind::Character ? runtime.shortCharacters : runtime.shortStrings;
  assert(static_cast<uint8_t>(byte) < table.size());  // Any other byte is only part of a code point.
  String*& shared = table[static_cast<uint8_t>(byte)];
  if (shared == nullptr) shared = &copyOf(runtime, kind, {&byte, 1}, true);
  return Value::share(shared);
}

[[gnu::always_inline]] inline Value makeText(Runtime& runtime, TypeKind kind, std::string_view text,
                                             bool simple) {
  if (text.size() == 1) return textOfOneByte(runtime, kind, text.front());
  return Value::adopt(&copyOf(runtime, kind, text, simple));
}

std::string normalizeAtCost(Runtime& runtime, std::string_view text) {
  runtime.meter.charge(text.size() / kNormalizedBytesPerUnit);
  runtime.heap.require(text.size() * kNormalizationGrowth);
  return normalize(text);
}

/// The first `kept` bytes of `left` and then `tail`, in `left` itself if nothing else holds it and it has
/// room.
[[gnu::always_inline]] inline Value replaceTail(Runtime& runtime, Value left, size_t kept,
                                                std::string_view tail, bool simple) {
  auto& old = left.as<String>();
  const size_t size = kept + tail.size();
  const bool isUnshared = old.count == 1;
  if (isUnshared && size <= old.capacity && old.type->is(TypeKind::String)) {
    runtime.meter.chargeBytes(tail.size());
    copyText(old.bytes() + kept, tail);
    old.size = static_cast<uint32_t>(size);
    old.length = old.size;
    old.hash = 0;
    if (simple) return left;
    forgetBoundaries(old, kept);
    // Normalising may have made it shorter.
    if (size < sizeof(Word)) std::memset(old.bytes() + size, 0, sizeof(Word) - size);
    return left;
  }
  // A string that is being built will be appended to again.
  String& string = allocate(runtime, TypeKind::String, size, isUnshared ? size + size / 2 : size, simple);
  copyText(copyText(string.bytes(), old.view().substr(0, kept)), tail);
  if (!simple && isUnshared) {
    std::swap(string.offsets, old.offsets);
    forgetBoundaries(string, kept);
  }
  return Value::adopt(&string);
}

Value concatenateWithSeam(Runtime& runtime, Value left, std::string_view right) {
  const std::string_view text = left.as<String>().view();
  const size_t continued = continuationEnd(right);
  if (continued == 0) return replaceTail(runtime, std::move(left), text.size(), right, false);
  const size_t kept = lastSegmentStart(text);
  std::string tail =
      normalizeAtCost(runtime, std::string(text.substr(kept)).append(right.substr(0, continued)));
  tail.append(right.substr(continued));
  return replaceTail(runtime, std::move(left), kept, tail, false);
}

}  // namespace

Value makeString(Runtime& runtime, std::string_view text) {
  if (isPlainText(text)) return makeText(runtime, TypeKind::String, text, true);
  if (isSurelyNormalized(text)) return makeText(runtime, TypeKind::String, text, false);
  return makeNormalizedString(runtime, normalizeAtCost(runtime, text));
}

Value makeNormalizedString(Runtime& runtime, std::string_view text) {
  return makeText(runtime, TypeKind::String, text, isPlainText(text));
}

Value makeCharacter(Runtime& runtime, std::string_view grapheme) {
  return makeText(runtime, TypeKind::Character, grapheme, grapheme.size() == 1);
}

Value makeBlankString(Runtime& runtime, size_t size, bool simple) {
  return Value::adopt(&allocate(runtime, TypeKind::String, size, size, simple));
}

Value makeSubstring(Runtime& runtime, const String& string, size_t begin, size_t end, TypeKind kind) {
  const std::string_view text = {string.view().data() + begin, end - begin};
  return makeText(runtime, kind, text, isSimple(string) || isPlainText(text));
}

Value concatenate(Runtime& runtime, Value left, const String& right) {
  const auto& string = left.as<String>();
  if (!isSimple(string) || !isSimple(right) || string.view().ends_with('\r')) [[unlikely]] {
    return concatenateWithSeam(runtime, std::move(left), right.view());
  }
  return replaceTail(runtime, std::move(left), string.size, right.view(), true);
}

uint32_t computeHash(Runtime& runtime, String& string) {
  constexpr size_t kLongestRemembered = 256;
  const bool isLong = string.size > kLongestRemembered;
  if (isLong) runtime.meter.chargeBytes(string.size);
  const uint32_t hash = std::max(
      static_cast<uint32_t>(XXH3_64bits_withSeed(string.bytes(), string.size, runtime.hashSeed)), 1U);
  if (!isLong) string.hash = hash;
  return hash;
}

}  // namespace cvm
