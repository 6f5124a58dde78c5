// Decoding, rendering, the parser's entry points, and each limit on input at its edge and one past it.
#include <functional>
#include <string>
#include <vector>

#include "compiler/diagnostics/decoding.h"
#include "compiler/diagnostics/input_limits.h"
#include "compiler/diagnostics/render.h"
#include "compiler/diagnostics/spelling.h"
#include "compiler/syntax/parser.h"
#include "tests/unit/catch.h"

namespace cvm {
namespace {

using namespace std::string_literals;

std::string repeated(std::string_view text, size_t count) {
  std::string all;
  all.reserve(text.size() * count);
  for (size_t i = 0; i < count; ++i) all += text;
  return all;
}

std::string rendered(const std::vector<Diagnostic>& diagnostics) {
  std::string all;
  for (const Diagnostic& diagnostic : diagnostics) all += render(diagnostic, Colour::Off);
  return all;
}

/// The decoded text, or else what is wrong with it.
std::string decoded(std::string bytes) {
  std::vector<Diagnostic> problems;
  const Source source = decodeSource("a.cdc", std::move(bytes), problems);
  return source.text() + rendered(problems);
}

struct Parsed {
  explicit Parsed(std::string text, ParseOptions options = {.allowsStatements = true})
      : source("a.cdc", std::move(text)), program(parseProgram(source, arena, diagnostics, options)) {}

  Source source;
  Arena arena;
  Diagnostics diagnostics{source};
  ProgramNode program;
};

std::string errorsOf(std::string text) { return rendered(Parsed(std::move(text)).diagnostics.all()); }

void checkLimit(size_t limit, const std::function<std::string(size_t)>& sourceOfSize) {
  CHECK(errorsOf(sourceOfSize(limit)).empty());
  CHECK_THAT(errorsOf(sourceOfSize(limit + 1)), containsText(" " + std::to_string(limit) + " "));
}

}  // namespace

TEST_CASE("files decode alike however they were saved", "[syntax]") {
  const std::string clean = "a\n\"é😀\"\n";
  CHECK(decoded(clean) == clean);
  CHECK(decoded("\xEF\xBB\xBF" + clean) == clean);
  CHECK(decoded("a\r\n\"é😀\"\r\n") == clean);
  CHECK(decoded("a\r\"é😀\"\r") == clean);
  CHECK(decoded("\xFF\xFE\x61\0\r\0\n\0\"\0\xE9\0\x3D\xD8\0\xDE\"\0\n\0"s) == clean);
  CHECK(decoded("\xFE\xFF\0\x61\0\n\0\"\0\xE9\xD8\x3D\xDE\0\0\"\0\n"s) == clean);
  CHECK(decoded("#!/usr/bin/env cvm\r\nb") == "\nb");
  CHECK(decoded("").empty());
}

TEST_CASE("bytes that are not text are refused with their place", "[syntax]") {
  CHECK_THAT(decoded("a\nb\xE9 c"), containsText("byte 0xE9") && containsText("a.cdc:2:2"));
  CHECK_THAT(decoded("\xED\xA0\x80"), containsText("not valid UTF-8"));
  CHECK_THAT(decoded("\xFF\xFE\x61\0\x62"s), containsText("UTF-16") && containsText("a.cdc:1:2"));
  CHECK_THAT(decoded("\xFF\xFE\x3D\xD8\x61\0"s), containsText("UTF-16"));
  CHECK_THAT(errorsOf("let\u00A0a = 1"), containsText("a no-break space (U+00A0)") && containsText(":1:4"));
  CHECK_THAT(errorsOf("log(“a”)"), containsText("a curly quote") && containsText("write `\"` instead"));
  CHECK_THAT(errorsOf("a\0b"s), containsText("a control character (U+0000)"));
}

TEST_CASE("columns count code points, on lines of any length", "[syntax]") {
  const Source source("a.cdc", "x\n" + repeated("é", 1000) + "y");
  const auto last = static_cast<uint32_t>(source.text().size() - 1);
  CHECK(source.position(last).line == 2);
  CHECK(source.position(last).column == 1001);
  CHECK(source.offset({2, 1001}) == last);
  CHECK(source.offset({1, 99}) == 1);
}

TEST_CASE("marks line up under tabs, wide characters and escapes", "[syntax]") {
  const Source source("a.cdc", "first\n\n\t\"漢\x1b\" + word\n");
  const Source other("b.cdc", "fun f()");
  const Diagnostic diagnostic{
      .code = "code",
      .message = "bell\a",
      .place = Excerpt::at(source, {3, 9}),
      .labels = {{Excerpt::of(other, {4, 5}), "there"}, {Excerpt::of(source, {0, 5}), "here"}},
      .help = {"do this"}};
  CHECK(render(diagnostic, Colour::Off) == R"(error[code]: bell\u{7}
 --> a.cdc:3:9
  |
1 | first
  | ----- here
...
3 |     "漢\u{1b}" + word
  |                  ^^^^
 ::: b.cdc:1:5
  |
1 | fun f()
  |     - there
  = help: do this
)");
  CHECK_THAT(render(diagnostic, Colour::On), containsText("\x1b[1;31m^^^^\x1b[0m"));
}

TEST_CASE("a very long line is shown only near the error", "[syntax]") {
  const std::string errors = errorsOf("[" + repeated("1, ", 5000) + "$" + repeated(", 1", 5000) + "]");
  CHECK_THAT(errors, containsText("a.cdc:1:15002") && containsText("1, $, 1"));
  CHECK(errors.size() < 600);
}

TEST_CASE("only a near name is suggested", "[syntax]") {
  const auto closest = [](std::string_view written) {
    ClosestName finder(written);
    for (const std::string_view name : {"length", "balance", "id"}) finder.consider(name);
    return std::string(finder.best());
  };
  CHECK(closest("lenght") == "length");
  CHECK(closest("balanse") == "balance");
  CHECK(closest("ID") == "id");
  CHECK(closest("width").empty());
  CHECK(closest("x").empty());
}

TEST_CASE("messages name the remedy", "[syntax]") {
  CHECK_THAT(errorsOf("pub fun f() {}"), containsText("write `access(all)` instead"));
  CHECK_THAT(errorsOf("c.borrow<&Vault{Receiver}>()"), containsText("`{Receiver}` or the type `Vault`"));
  CHECK_THAT(errorsOf("retrun x"), containsText("did you mean `return`?"));
  CHECK_THAT(rendered(Parsed("log(1)", {}).diagnostics.all()), containsText("cvm eval"));
}

TEST_CASE("input that only stops too soon is incomplete", "[syntax]") {
  for (const char* text : {"fun f() {", "1 +", "[1,\n2", "if a { b } else", "let a =", "/* note", "f(a, {"}) {
    CAPTURE(text);
    CHECK(isIncompleteInput(Source("input", text)));
  }
  for (const char* text : {"", "1 + 2", "\"open", "1 + )", "fun f() { let = 1\n", "}"}) {
    CAPTURE(text);
    CHECK_FALSE(isIncompleteInput(Source("input", text)));
  }
}

TEST_CASE("expressions and built-ins parse on their own", "[syntax]") {
  Arena arena;
  const Source argument("argument", "-0x1_F");
  Diagnostics diagnostics(argument);
  const auto& literal = parseExpression(argument, arena, diagnostics)->as<IntegerExpr>();
  CHECK((literal.digits == "1F" && literal.radix == 16 && literal.isNegative));

  const Source builtin("builtin", "access(A | B) view fun init<T: &Any>(in type: T): T?");
  const FunctionNode& function =
      parseBuiltinDeclaration(builtin, arena, diagnostics)->as<FunctionDecl>().function;
  CHECK((function.name.text == "init" && function.isView && function.typeParameters.size() == 1));
  CHECK(function.body == nullptr);

  const Source two("argument", "1 2");
  Diagnostics rejected(two);
  CHECK(parseExpression(two, arena, rejected) == nullptr);
  CHECK_FALSE(Parsed("native fun f(): Int", {.allowsNative = true}).diagnostics.hasErrors());
}

TEST_CASE("a declaration keeps the doc comment just before it", "[syntax]") {
  const Parsed parsed(
      "/// old\n// plain\n/// one\n/// two\nfun f() {}\n/** block */ let a = 1\n/**/ let b = 2");
  const auto docOf = [&](size_t index) {
    return std::string(parsed.program.statements[index]->as<Decl>().docComment);
  };
  CHECK(docOf(0) == " one\n two");
  CHECK(docOf(1) == " block ");
  CHECK(docOf(2).empty());
}

TEST_CASE("each limit on input holds at its edge and one past it", "[syntax]") {
  const auto nested = [](std::string_view open, size_t count, std::string_view core, std::string_view close) {
    return repeated(open, count).append(core) + repeated(close, count);
  };
  checkLimit(kMaxExpressionNesting, [&](size_t n) { return nested("(", n - 1, "1", ")"); });
  checkLimit(kMaxExpressionNesting, [&](size_t n) { return nested("!", n - 1, "a", ""); });
  checkLimit(kMaxTypeNesting, [&](size_t n) { return "a as " + nested("[", n - 1, "T", "]"); });
  checkLimit(kMaxTypeNesting, [&](size_t n) { return "a as " + nested("C<", n - 1, "T", ">"); });
  checkLimit(kMaxTypeNesting, [&](size_t n) { return "a as [T?]" + repeated("?", n - 3); });
  checkLimit(kMaxBlockNesting, [&](size_t n) { return nested("if a {", n, "", "}"); });
  checkLimit(kMaxBlockNesting, [&](size_t n) { return nested("struct S {", n, "", "}"); });
  checkLimit(kMaxChainLength, [](size_t n) { return "a" + repeated(" + a", n); });
  checkLimit(kMaxChainLength,
             [](size_t n) { return "f(a" + repeated(".b", 1000) + ")" + repeated("!", n - 1001); });
  checkLimit(kMaxLessThanChain, [](size_t n) { return "a" + repeated("<a", n); });
  checkLimit(kMaxNumberLiteralLength, [](size_t n) { return std::string(n, '7'); });
  checkLimit(kMaxIdentifierLength, [](size_t n) { return std::string(n, 'a'); });
  checkLimit(kMaxStringLiteralLength, [](size_t n) { return '"' + std::string(n, 'a') + '"'; });
  CHECK(decoded(std::string(kMaxSourceBytes, ' ')).size() == kMaxSourceBytes);
  CHECK_THAT(decoded(std::string(kMaxSourceBytes + 1, ' ')), containsText("limit of 32 MiB"));
}

TEST_CASE("long programs have no accidental ceiling", "[syntax]") {
  CHECK(errorsOf("if a {}" + repeated(" else if a {}", 10'000)).empty());
  CHECK(errorsOf("a" + repeated(".concat(b)", 10'000)).empty());
  CHECK(errorsOf("[" + repeated("a<b, ", 50'000) + "f<T>()]").empty());
  CHECK(Parsed(repeated("let a = 1\n", 100'000)).program.statements.size() == 100'000);
  CHECK(Parsed(repeated("let = 1\n", 100'000)).diagnostics.errorCount() < 100);
}

}  // namespace cvm
