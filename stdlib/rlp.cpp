// Recursive-length prefix, Ethereum's encoding, decoded one level at a time. Only the shortest form of a
// length is accepted, and the input must be exactly one item.
#include "runtime/abort.h"
#include "runtime/array.h"
#include "stdlib/bytes.h"
#include "stdlib/catalog.h"
#include "vm/native_call.h"

namespace cvm {
namespace {

constexpr uint8_t kStringPrefix = 0x80;  // A smaller byte is a string of itself.
constexpr uint8_t kListPrefix = 0xC0;
constexpr size_t kLongestShort = 55;  // Above this, a prefix counts the bytes of the length instead.

constexpr std::string_view kIncomplete = "the input ends in the middle of an item";
constexpr std::string_view kNotCanonical = "an item is not in its shortest form";

struct Item {
  bool isList;
  ByteView content;
  ByteView encoded;
};

size_t readLongSize(ByteView digits, AbortCode failure) {
  size_t size = 0;
  for (const uint8_t digit : digits) size = size << 8 | digit;
  if (digits.front() == 0 || size <= kLongestShort) raise(failure, kNotCanonical);
  return size;
}

/// The item at the start of `input`.
Item readItem(ByteView input, AbortCode failure) {
  if (input.empty()) raise(failure, "there is no input");
  const uint8_t prefix = input.front();
  if (prefix < kStringPrefix) return {false, input.first(1), input.first(1)};
  const bool isList = prefix >= kListPrefix;
  size_t size = prefix - (isList ? kListPrefix : kStringPrefix);
  size_t header = 1;
  if (size > kLongestShort) {
    header += size - kLongestShort;
    if (header > input.size()) raise(failure, kIncomplete);
    size = readLongSize(input.subspan(1, header - 1), failure);
  }
  if (size > input.size() - header) raise(failure, kIncomplete);
  return {isList, input.subspan(header, size), input.first(header + size)};
}

Item readWhole(ByteView input, bool isList, AbortCode failure) {
  const Item item = readItem(input, failure);
  if (item.isList != isList) raise(failure, isList ? "the input is a string" : "the input is a list");
  if (item.encoded.size() != input.size()) {
    raise(failure, "more bytes follow the first item");
  }
  return item;
}

Value decodeString(NativeCall& call) {
  const Item item = readWhole(call.bytes(0), false, AbortCode::RlpDecodeString);
  if (item.encoded.size() == 2 && item.content.front() < kStringPrefix) {
    raise(AbortCode::RlpDecodeString, kNotCanonical);
  }
  return makeByteArray(call.runtime(), item.content);
}

Value decodeList(NativeCall& call) {
  Runtime& runtime = call.runtime();
  ByteView rest = readWhole(call.bytes(0), true, AbortCode::RlpDecodeList).content;
  Value items = makeArray(runtime, runtime.types.array(runtime.types.array(primitive(TypeKind::UInt8))));
  while (!rest.empty()) {
    runtime.meter.charge(1);
    const ByteView encoded = readItem(rest, AbortCode::RlpDecodeList).encoded;
    appendWord(runtime, items.as<Array>(), makeByteArray(runtime, encoded).word());
    rest = rest.subspan(encoded.size());
  }
  return items;
}

constexpr Builtin kRows[] = {
    {"RLP", "decodeString", "view fun decodeString(_ input: [UInt8]): [UInt8]", decodeString,
     Builtin::kStatic},
    {"RLP", "decodeList", "view fun decodeList(_ input: [UInt8]): [[UInt8]]", decodeList, Builtin::kStatic},
};

}  // namespace

BuiltinCatalog::Group rlpBuiltins() { return kRows; }

}  // namespace cvm
