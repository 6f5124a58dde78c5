// The members of String and Character. Searching works on whole graphemes: "e" is not found in "é", nor
// half of a flag in a flag.
#include <algorithm>

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/number/format.h"
#include "runtime/text/graphemes.h"
#include "runtime/text/hex.h"
#include "runtime/text/text_builder.h"
#include "stdlib/bytes.h"
#include "stdlib/catalog.h"
#include "vm/native_call.h"

namespace cvm {
namespace {

constexpr size_t kNotFound = std::string_view::npos;

Value emptyString(NativeCall& call) { return makeNormalizedString(call.runtime(), {}); }

Value characterToString(NativeCall& call) {
  return makeNormalizedString(call.runtime(), call.string(0).view());
}

[[noreturn]] void raiseBadSlice(Runtime& runtime, AbortCode code, Word from, Word upTo, uint32_t length) {
  const auto show = [&](Word index) {
    return isSmall(index) ? numberToString(runtime, TypeKind::Int, index) : "a very large index";
  };
  raise(code,
        "from " + show(from) + " up to " + show(upTo) + ", in a string of length " + std::to_string(length));
}

Value slice(NativeCall& call) {
  Runtime& runtime = call.runtime();
  String& string = call.string(0);
  const Word from = call.integer(1);
  const Word upTo = call.integer(2);
  const uint32_t length = lengthOf(runtime, string);
  // As words, negative indices are larger than any length.
  if (!isSmall(from | upTo) || std::max(from, upTo) > makeSmall(length)) {
    raiseBadSlice(runtime, AbortCode::StringSliceIndices, from, upTo, length);
  }
  if (from > upTo) raiseBadSlice(runtime, AbortCode::InvalidSliceIndex, from, upTo, length);
  const auto offset = [&](Word index) {
    return offsetOf(runtime, string, static_cast<size_t>(smallValue(index)));
  };
  return makeSubstring(runtime, string, offset(from), offset(upTo));
}

Value toLower(NativeCall& call) {
  Runtime& runtime = call.runtime();
  const String& string = call.string(0);
  const std::string_view text = string.view();
  if (!isSimple(string)) {
    runtime.meter.charge(text.size());
    runtime.heap.require(2 * text.size());
    return makeString(runtime, toLowerCase(text));
  }
  Value lower = makeBlankString(runtime, text.size(), true);
  std::transform(text.begin(), text.end(), lower.as<String>().bytes(),
                 [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; });
  return lower;
}

// Searching.

/// Calls `visit` with the offset of each occurrence that does not overlap an earlier one. Empty text occurs
/// at every boundary, both ends included.
template <class Visit>
void forEachOccurrence(Runtime& runtime, String& string, std::string_view needle, Visit visit) {
  if (needle.empty()) {
    const size_t length = lengthOf(runtime, string);
    runtime.meter.charge(length);
    for (size_t index = 0; index <= length; ++index) visit(offsetOf(runtime, string, index));
    return;
  }
  for (size_t at = 0; (at = findText(runtime, string, needle, at)) != kNotFound; at += needle.size()) {
    runtime.meter.charge(1);
    visit(at);
  }
}

size_t firstOccurrence(NativeCall& call) {
  const std::string_view needle = call.string(1).view();
  return needle.empty() ? 0 : findText(call.runtime(), call.string(0), needle);
}

Value contains(NativeCall& call) { return Value::boolean(firstOccurrence(call) != kNotFound); }

Value indexOf(NativeCall& call) {
  const size_t offset = firstOccurrence(call);
  if (offset == kNotFound) return Value::smallInt(-1);
  return Value::smallInt(static_cast<int64_t>(indexAt(call.runtime(), call.string(0), offset)));
}

Value count(NativeCall& call) {
  int64_t occurrences = 0;
  forEachOccurrence(call.runtime(), call.string(0), call.string(1).view(), [&](size_t) { ++occurrences; });
  return Value::smallInt(occurrences);
}

Value split(NativeCall& call) {
  constexpr size_t kUsualParts = 6;
  Runtime& runtime = call.runtime();
  String& string = call.string(0);
  const std::string_view separator = call.string(1).view();
  Value parts = makeArray(runtime, runtime.types.array(primitive(TypeKind::String)), kUsualParts);
  size_t begin = 0;
  const auto endPart = [&](size_t end) {
    // An empty separator gives the graphemes, with no empty part at either end.
    if (separator.empty() && begin == end) return;
    appendWord(runtime, parts.as<Array>(), makeSubstring(runtime, string, begin, end).word());
    begin = end + separator.size();
  };
  forEachOccurrence(runtime, string, separator, endPart);
  endPart(string.size);
  return parts;
}

/// A longer replacement can make the result so large that its size is worth a pass of its own.
constexpr size_t kShortText = 64;

Value replaceAll(NativeCall& call) {
  String& string = call.string(0);
  const std::string_view old = call.string(1).view();
  const std::string_view replacement = call.string(2).view();
  if (replacement.size() > kShortText) {
    size_t count = 0;
    forEachOccurrence(call.runtime(), string, old, [&](size_t) { ++count; });
    call.runtime().heap.require(count * replacement.size());
  }
  TextBuilder text(call.runtime());
  size_t begin = 0;
  forEachOccurrence(call.runtime(), string, old, [&](size_t at) {
    text.append(string.view().substr(begin, at - begin));
    text.append(replacement);
    begin = at + old.size();
  });
  text.append(string.view().substr(begin));
  return text.finish();
}

// Joining.

/// The elements of the first argument, which are Strings or Characters, with `separator` between them.
Value joinElements(NativeCall& call, std::string_view separator) {
  const Array& array = call.array(0);
  if (array.length != 0 && array.type->element->form != Form::Boxed) call.refuse();
  call.runtime().meter.charge(array.length);
  size_t size = 0;
  for (const Word element : array.elements<Word>()) {
    if (!isObjectOf(element, ObjectKind::String)) call.refuse();
    size += separator.size() + toObject<String>(element)->size;
  }
  call.runtime().heap.require(size - std::min(size, separator.size()));
  TextBuilder text(call.runtime());
  std::string_view before;
  for (const Word element : array.elements<Word>()) {
    text.append(std::exchange(before, separator));
    text.append(toObject<String>(element)->view());
  }
  return text.finish();
}

Value join(NativeCall& call) { return joinElements(call, call.string(1).view()); }

Value fromCharacters(NativeCall& call) { return joinElements(call, {}); }

// Bytes.

Value utf8(NativeCall& call) { return makeByteArray(call.runtime(), asBytes(call.string(0).view())); }

Value fromUtf8(NativeCall& call) {
  const std::string_view text = asText(call.bytes(0));
  call.runtime().meter.chargeBytes(text.size());
  return isValidUtf8(text) ? makeString(call.runtime(), text) : Value::nil();
}

Value encodeHex(NativeCall& call) {
  const ByteView bytes = call.bytes(0);
  Value text = makeBlankString(call.runtime(), 2 * bytes.size(), true);
  char* out = text.as<String>().bytes();
  for (const uint8_t byte : bytes) {
    *out++ = hexDigit(byte >> 4);
    *out++ = hexDigit(byte & 0xF);
  }
  return text;
}

Value decodeHex(NativeCall& call) {
  Runtime& runtime = call.runtime();
  const std::string_view text = call.string(0).view();
  runtime.meter.chargeBytes(text.size());
  const auto* stray = std::find_if(text.begin(), text.end(), [](char c) { return hexValue(c) == kNotHex; });
  if (stray != text.end()) {
    raise(AbortCode::InvalidHexByte,
          "the byte at offset " + std::to_string(stray - text.begin()) + " is not a hexadecimal digit");
  }
  if (text.size() % 2 != 0) raise(AbortCode::InvalidHexLength, std::to_string(text.size()) + " digits");

  Value result = makeArray(runtime, runtime.types.array(primitive(TypeKind::UInt8)), text.size() / 2);
  auto& array = result.as<Array>();
  array.length = text.size() / 2;
  const char* digit = text.data();
  for (uint8_t& byte : array.elements<uint8_t>()) {
    byte = static_cast<uint8_t>(hexValue(digit[0]) << 4 | hexValue(digit[1]));
    digit += 2;
  }
  return result;
}

constexpr uint8_t kStatic = Builtin::kStatic;

constexpr Builtin kRows[] = {
    {"String", "init", "view fun init(): String", emptyString, kStatic},
    {"String", "length", "let length: Int", Opcode::StringLength},
    {"String", "concat", "view fun concat(_ other: String): String", Opcode::Concatenate},
    {"String", "slice", "view fun slice(from: Int, upTo: Int): String", slice},
    {"String", "toLower", "view fun toLower(): String", toLower},
    {"String", "contains", "view fun contains(_ other: String): Bool", contains},
    {"String", "index", "view fun index(of other: String): Int", indexOf},
    {"String", "count", "view fun count(_ other: String): Int", count},
    {"String", "split", "view fun split(separator: String): [String]", split},
    {"String", "replaceAll", "view fun replaceAll(of old: String, with replacement: String): String",
     replaceAll},
    {"String", "join", "view fun join(_ strings: [String], separator: String): String", join, kStatic},
    {"String", "fromCharacters", "view fun fromCharacters(_ characters: [Character]): String", fromCharacters,
     kStatic},
    {"String", "utf8", "let utf8: [UInt8]", utf8},
    {"String", "fromUTF8", "view fun fromUTF8(_ bytes: [UInt8]): String?", fromUtf8, kStatic},
    {"String", "encodeHex", "view fun encodeHex(_ data: [UInt8]): String", encodeHex, kStatic},
    {"String", "decodeHex", "view fun decodeHex(): [UInt8]", decodeHex},

    {"Character", "utf8", "let utf8: [UInt8]", utf8},
    {"Character", "toString", "view fun toString(): String", characterToString},
};

}  // namespace

BuiltinCatalog::Group stringBuiltins() { return kRows; }

}  // namespace cvm
