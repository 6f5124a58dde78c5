// Strings, against utf8proc applied to the whole text each time.
#include "runtime/text/string.h"

#include <utf8proc.h>

#include <cstdlib>
#include <random>

#include "runtime/abort.h"
#include "runtime/number/traits.h"
#include "runtime/text/graphemes.h"
#include "runtime/text/text_builder.h"
#include "tests/unit/catch.h"

namespace cvm {
namespace {

/// Pieces that compose, reorder or join into one grapheme when they meet.
constexpr std::array<std::string_view, 24> kPieces = {
    "a",      "e",      "plain text", "\r",     "\n",     "\u00E9", "\u0301",     "\u0323",
    "\u0308", "\u212B", "\u1100",     "\u1161", "\u11A8", "\uAC00", "\u0BC6",     "\u0BBE",
    "\u0600", "\u200D", "\uFE0F",     "\u0439", "\u0F73", "\u4E16", "\U0001F1E8", "\U0001F469"};

std::string modelNormalize(const std::string& text) {
  utf8proc_uint8_t* normalized = utf8proc_NFC(reinterpret_cast<const utf8proc_uint8_t*>(text.c_str()));
  std::string result = reinterpret_cast<char*>(normalized);
  std::free(normalized);
  return result;
}

std::vector<std::string> modelGraphemes(const std::string& text) {
  std::vector<std::string> graphemes;
  utf8proc_int32_t previous = 0;
  utf8proc_int32_t state = 0;
  for (size_t offset = 0; offset < text.size();) {
    utf8proc_int32_t point = 0;
    const auto size = static_cast<size_t>(
        utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(&text[offset]), -1, &point));
    if (offset == 0 || utf8proc_grapheme_break_stateful(previous, point, &state)) {
      graphemes.emplace_back();
      state = 0;
    }
    graphemes.back().append(text, offset, size);
    offset += size;
    previous = point;
  }
  return graphemes;
}

std::string utf8Of(utf8proc_int32_t point) {
  std::string text(4, '\0');
  text.resize(
      static_cast<size_t>(utf8proc_encode_char(point, reinterpret_cast<utf8proc_uint8_t*>(text.data()))));
  return text;
}

std::string textOf(const Value& string) { return std::string(string.as<String>().view()); }

std::vector<std::string> graphemesOf(Runtime& runtime, const Value& string) {
  std::vector<std::string> graphemes;
  for (uint32_t index = 0; index < lengthOf(runtime, string.as<String>()); ++index) {
    graphemes.push_back(textOf(characterAt(runtime, string.as<String>(), makeSmall(index))));
  }
  return graphemes;
}

TEST_CASE("every code point and its decomposition normalise as in utf8proc", "[strings]") {
  std::vector<utf8proc_int32_t> wrong;
  for (utf8proc_int32_t point = 1; point < 0x30000; ++point) {
    if (!utf8proc_codepoint_valid(point)) continue;
    std::array<utf8proc_int32_t, 8> parts{};
    const auto count =
        utf8proc_decompose_char(point, parts.data(), parts.size(), UTF8PROC_DECOMPOSE, nullptr);
    std::string text = "a\u0315" + utf8Of(point);
    std::for_each(parts.begin(), parts.begin() + count, [&](auto part) { text += utf8Of(part); });
    if (normalize(text) != modelNormalize(text)) wrong.push_back(point);
  }
  CHECK(wrong.empty());
}

TEST_CASE("appending piece by piece gives what normalising the whole does", "[strings]") {
  Runtime runtime;
  std::mt19937 random(7);
  for (int round = 0; round < 300; ++round) {
    Value string = makeString(runtime, "");
    std::string whole;
    for (int step = 0; step < 40; ++step) {
      std::string piece;
      for (size_t count = random() % 3; count-- != 0;)
        piece += kPieces[random() % (round % 4 == 0 ? 5 : kPieces.size())];
      const Value alias = random() % 8 == 0 ? string : Value();
      const std::string before = textOf(string);
      string = concatenate(runtime, std::move(string), makeString(runtime, piece).as<String>());
      whole = modelNormalize(whole + piece);

      REQUIRE(textOf(string) == whole);
      if (isObject(alias.word())) REQUIRE(textOf(alias) == before);
      if (random() % 3 != 0) continue;
      REQUIRE(graphemesOf(runtime, string) == modelGraphemes(whole));
      REQUIRE(hashOf(runtime, string.as<String>()) ==
              hashOf(runtime, makeString(runtime, whole).as<String>()));
    }
  }
}

TEST_CASE("appending, counting and indexing take linear work", "[strings]") {
  const std::string_view piece = GENERATE("ab", "\u00E9\u4E16", "\u0301x");
  const auto workFor = [&](int count) {
    Runtime runtime;
    Value string = makeString(runtime, "q");
    for (int step = 0; step < count; ++step) {
      string = concatenate(runtime, std::move(string), makeString(runtime, piece).as<String>());
      characterAt(runtime, string.as<String>(), makeSmall(lengthOf(runtime, string.as<String>()) - 1));
    }
    return runtime.meter.used();
  };
  CHECK(workFor(20'000) <= 15 * workFor(2'000));
}

TEST_CASE("a string can be appended to itself", "[strings]") {
  Runtime runtime;
  Value string = makeString(runtime, "ab");
  for (int step = 0; step < 6; ++step) {
    const auto& same = string.as<String>();
    string = concatenate(runtime, std::move(string), same);
  }
  CHECK(lengthOf(runtime, string.as<String>()) == 128);
  CHECK(textOf(string).find("aa") == std::string::npos);
}

TEST_CASE("a long run of marks is broken up, so that ordering it stays linear", "[strings]") {
  std::string marks;
  for (int count = 0; count < 30; ++count) marks += "\u0323";
  CHECK(normalize("q" + marks) == "q" + marks);
  CHECK(normalize("q" + marks + "\u0323") == "q" + marks + "\u034F\u0323");
  CHECK(isNormalized("q" + marks + "\u034F\u0323"));
}

TEST_CASE("plain text is recognised at every size and position", "[strings]") {
  for (size_t size = 1; size < 20; ++size) {
    CHECK(isPlainText(std::string(size, '\f')));
    for (size_t position = 0; position < size; ++position) {
      std::string text(size, 'x');
      text[position] = '\r';
      CHECK((isAscii(text) && !isPlainText(text)));
      text[position] = '\x80';
      CHECK((!isAscii(text) && !isPlainText(text) && !isValidUtf8(text)));
    }
  }
}

TEST_CASE("malformed UTF-8 is recognised, and is safe even so", "[strings]") {
  for (const std::string_view bytes :
       {"\xC3", "\xC0\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "a\xCC\x81\xFF"}) {
    CHECK_FALSE(isValidUtf8(bytes));
    CHECK(countGraphemes(normalize(bytes)) <= bytes.size());
  }
  CHECK(isValidUtf8("\U0010FFFF"));
}

TEST_CASE("a search finds only whole graphemes", "[strings]") {
  Runtime runtime;
  const std::string padding(GENERATE(0U, 1000U), '.');
  const Value string = makeString(runtime, "q\u0301\r\n" + padding + "q\r");
  CHECK(findText(runtime, string.as<String>(), "q") == 5 + padding.size());
  CHECK(findText(runtime, string.as<String>(), "q\r") == 5 + padding.size());
  CHECK(findText(runtime, string.as<String>(), "\n") == std::string_view::npos);
  CHECK(findText(runtime, string.as<String>(), "\r\n") == 3);
}

TEST_CASE("a builder grows past its buffer, normalises, and respects the memory limit", "[strings]") {
  Runtime runtime;
  TextBuilder builder(runtime);
  builder.append(std::string(1000, 'e'));
  builder.append("\u0301");
  builder.appendNumber(TypeKind::UFix64, kFix64One / 2);
  CHECK(textOf(builder.finish()) == std::string(999, 'e') + "\u00E9" + "0.50000000");

  runtime.heap.setLimit(size_t{1} << 20);
  CHECK_THROWS_WITH(builder.append(std::string(size_t{2} << 20, 'x')), containsText("memory limit"));
}

}  // namespace
}  // namespace cvm
