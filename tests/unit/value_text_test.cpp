// Printing, comparing and JSON-Cadence, on ordinary values and on deep, cyclic and heavily shared ones.
#include "runtime/boxing.h"
#include "runtime/composite.h"
#include "runtime/equality.h"
#include "runtime/json/json_cadence.h"
#include "runtime/ownership.h"
#include "runtime/print.h"
#include "runtime/text/string.h"
#include "tests/unit/catch.h"
#include "tests/unit/values.h"

namespace cvm {
namespace {

std::string json(const std::string& type, const std::string& value) {
  return R"({"type":")" + type + R"(","value":)" + value + "}";
}

std::string number(const std::string& type, const std::string& digits) {
  return json(type, '"' + digits + '"');
}

std::string point(const std::string& fields) {
  return json("Struct", R"({"id":"S.t.Point","fields":[)" + fields + "]}");
}

std::string field(const std::string& name, const std::string& value) {
  return R"({"name":")" + name + R"(","value":)" + value + "}";
}

struct Values : Runtime {
  Values() { pointType->nominal->layout = &pointLayout; }

  Value import(const std::string& text, const Type* type = kAnyStructType) {
    return importJson(*this, text, type);
  }
  std::string printed(const std::string& text) { return printValue(*this, import(text).word()); }
  std::string refusal(const std::string& text, const Type* type = kAnyStructType) {
    return abortOf([&] { import(text, type); });
  }

  /// Each level holds the one below `width` times.
  Value tower(size_t levels, size_t width, int64_t base = 0) {
    Value value = Value::smallInt(base);
    for (size_t level = 0; level < levels; ++level) {
      value = width == 1 ? arrayOf(*this, kAnyStructType, {value})
                         : arrayOf(*this, kAnyStructType, {value, value});
    }
    return value;
  }

  Layout pointLayout{{{"x", primitive(TypeKind::Int8)}, {"label", types.optional(kStringType)}}};
  const Type* pointType = types.declare(TypeKind::Composite, "S.t", "Point");
};

}  // namespace

TEST_CASE_METHOD(Values, "values survive JSON-Cadence and print as Cadence does", "[json][print]") {
  const std::string one = number("Int", "1");
  const std::pair<std::string, std::string> cases[] = {
      {json("Bool", "true"), "true"},
      {json("Optional", "null"), "nil"},
      {json("Optional", json("Optional", one)), "1"},
      {number("Int", "-123456789012345678901234567890"), "-123456789012345678901234567890"},
      {number("UInt64", "18446744073709551615"), "18446744073709551615"},
      {number("Fix64", "-1.50000000"), "-1.50000000"},
      {number("Address", "0x00000000000000ff"), "0x00000000000000ff"},
      {json("String", R"("\u0000\"\né")"), R"("\0\"\n\u{e9}")"},
      {json("Character", R"("a")"), R"("a")"},
      {json("Array", "[]"), "[]"},
      {json("Array", "[" + one + "," + json("Bool", "false") + "]"), "[1, false]"},
      {json("Dictionary", "[]"), "{}"},
      {json("Dictionary", R"([{"key":)" + one + R"(,"value":)" + one + R"(},{"key":)" + number("Int", "2") +
                              R"(,"value":)" + one + "}]"),
       "{1: 1, 2: 1}"},
      {json("Path", R"({"domain":"public","identifier":"a"})"), "/public/a"},
      {json("InclusiveRange", R"({"start":)" + one + R"(,"end":)" + one + R"(,"step":)" + one + "}"),
       "InclusiveRange<Int>(start: 1, end: 1, step: 1)"},
      {json("Type", R"({"staticType":{"kind":"ConstantSizedArray","type":{"kind":"Int"},"size":3}})"),
       "Type<[Int;3]>()"},
      {point(field("x", number("Int8", "-1")) + "," + field("label", json("Optional", "null"))),
       "S.t.Point(x: -1, label: nil)"},
  };
  for (const auto& [text, expected] : cases) {
    CHECK(exportJson(*this, import(text).word()) == text);
    CHECK(printed(text) == expected);
    CHECK(valuesEqual(*this, import(text).word(), import(text).word()));
  }
  CHECK(exportJson(*this, Value().word()) == R"({"type":"Void"})");
}

TEST_CASE_METHOD(Values, "exported types can be imported again", "[json]") {
  const Type* entitlements[] = {types.find("Mutate"), types.find("Insert")};
  const Type* parameters[] = {pointType, pointType, types.capability(nullptr), types.find("Account")};
  const Type* stringer = types.find("StructStringer");
  for (const Type* type :
       {types.capability(types.reference(pointType, {entitlements, true})),
        types.function(parameters, types.inclusiveRange(kIntType), true),
        types.dictionary(types.find("HashAlgorithm"), types.intersection({&stringer, 1}))}) {
    CHECK(import(exportJson(*this, boxType(type))).word() == boxType(type));
  }
}

TEST_CASE_METHOD(Values, "an import must fit its type", "[json]") {
  const std::string invalid = "invalid-entry-point-argument";
  const std::string x = field("x", number("Int8", "1"));
  CHECK(refusal("{") == invalid);
  CHECK(refusal("[]") == invalid);
  CHECK(refusal(json("Int", "1")) == invalid);
  CHECK(refusal(number("Int8", "128")) == invalid);
  CHECK(refusal(number("Integer", "1")) == invalid);
  CHECK(refusal(number("Int8", "1"), kIntType) == invalid);
  CHECK(refusal(json("Character", R"("ab")")) == invalid);
  CHECK(refusal(json("Array", "[]"), types.constantArray(kIntType, 1)) == invalid);
  CHECK(refusal(json("Optional", "null"), kIntType) == invalid);
  CHECK(refusal(point(x)) == invalid);
  CHECK(refusal(point(x + "," + field("label", number("Int", "1")))) == invalid);
  CHECK(refusal(json("Struct", R"({"id":"Account","fields":[]})")) == invalid);
  CHECK(refusal(json("Capability", "{}")) == "argument-not-importable");
}

TEST_CASE("JSON input has a greatest depth", "[json][limits]") {
  const auto nested = [](size_t depth) { return std::string(depth, '[') + std::string(depth, ']'); };
  CHECK(splitJsonArray(nested(kMaxJsonDepth)) == std::vector{nested(kMaxJsonDepth - 1)});
  CHECK(abortOf([&] { splitJsonArray(nested(kMaxJsonDepth + 1)); }) == "invalid-entry-point-argument");
}

TEST_CASE_METHOD(Values, "logs and templates spell types as source, and templates do not quote", "[print]") {
  std::string text;
  appendTemplateText(*this, text, makeString(*this, "é ").word());
  appendTemplateText(*this, text, boxType(types.optional(kIntType)));
  CHECK(text == "é Type<Int?>()");
}

TEST_CASE_METHOD(Values, "a cycle through a reference is written once", "[print][json]") {
  const Value array = arrayOf(*this, kAnyStructType, {});
  const Value reference = makeReference(*this, array.word());
  appendElement(*this, array.as<Array>(), reference);
  CHECK(printValue(*this, reference.word()) == "[...]");
  CHECK(exportJson(*this, reference.word()) == json("Array", "[null]"));
}

TEST_CASE_METHOD(Values, "depth does not use the native stack", "[print][json][limits]") {
  constexpr size_t kLevels = 200'000;
  const Value deep = tower(kLevels, 1);
  CHECK(printValue(*this, deep.word()).size() == 2 * kLevels + 1);
  CHECK(exportJson(*this, deep.word()).size() ==
        kLevels * json("Array", "[]").size() + number("Int", "0").size());
  CHECK(valuesEqual(*this, deep.word(), tower(kLevels, 1).word()));
  CHECK_FALSE(valuesEqual(*this, deep.word(), tower(kLevels, 1, 1).word()));
}

TEST_CASE_METHOD(Values, "a value that shares itself 2^40 times is handled at once",
                 "[print][json][limits]") {
  const Value shared = tower(40, 2);
  meter.reset(100'000);
  CHECK(abortOf([&] { printValue(*this, shared.word()); }) == "memory-limit");
  CHECK(abortOf([&] { exportJson(*this, shared.word()); }) == "memory-limit");
  CHECK(valuesEqual(*this, shared.word(), tower(40, 2).word()));
}

}  // namespace cvm
