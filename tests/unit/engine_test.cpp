// The engine as an embedder sees it: many runs, and bytecode of other versions.
#include "host/engine.h"

#include "host/support/files.h"
#include "stdlib/catalog.h"
#include "tests/unit/catch.h"
#include "vm/bytecode/bundle.h"

namespace cvm {
namespace {

using Lines = std::vector<std::string>;

constexpr size_t kVersionOffset = 16;

EngineOptions relaxed() { return {.compiler = {.relaxedAccess = true}}; }

/// The result, or else the code of the first error.
std::string outcome(const Report& report) {
  if (report.failure) return report.failure->diagnostic.code;
  return report.succeeded() ? report.result.value_or("") : report.diagnostics.front().code;
}

}  // namespace

TEST_CASE("a text is compiled once, and each run starts afresh") {
  Engine engine(relaxed());
  const std::string text = "var total = 0\nfun main(n: Int): Int { total = total + 6 / n; return total }";
  Program& program = engine.open("a.cdc", text);
  CHECK(&engine.open("a.cdc", text) == &program);
  CHECK(outcome(engine.run(program, {.literals = {"1"}})) == "6");
  CHECK(outcome(engine.run(program, {.literals = {"0"}})) == "division-by-zero");
  CHECK(outcome(engine.run(program, {.literals = {"2"}})) == "3");
}

TEST_CASE("engines with one cache share a compilation wherever its imports are the same") {
  const auto cache = std::make_shared<CompilationCache>(builtinCatalog());
  const auto runWith = [&](const std::string& library) {
    EngineOptions options = relaxed();
    options.compilations = cache;
    options.environment.supplyImport = [&](const std::string& /*location*/) { return library; };
    Engine engine(options);
    Program& program = engine.open("a.cdc", "import \"L\"\nfun main(): AnyStruct { return L.value() }");
    const std::string result = outcome(engine.run(program));
    return std::pair(result, program.module);
  };
  const auto first = runWith("contract L { fun value(): Int { return 1 } }");
  const auto other = runWith("contract L { fun value(): Bool { return true } }");
  CHECK(first.first == "1");
  CHECK(other.first == "true");
  CHECK(other.second != first.second);
  CHECK(runWith("contract L {}").first == "not-declared-member");
  CHECK(runWith("contract L { fun value(): Int { return 1 } }") == first);
}

TEST_CASE("two texts with one path are two programs") {
  Engine engine(relaxed());
  Program& first =
      engine.open("a.cdc", "struct S { let x: Int; init() { self.x = 1 } } fun main(): S { return S() }");
  Program& second = engine.open("a.cdc", "struct S {} fun main(): S { return S() }");
  CHECK(outcome(engine.run(first)) == "S.a.S(x: 1)");
  CHECK(outcome(engine.run(second)) == "S.a.S()");
  CHECK(outcome(engine.run(first)) == "S.a.S(x: 1)");
}

TEST_CASE("each run has the whole budget") {
  EngineOptions options = relaxed();
  options.limits.computation = 1500;
  Engine engine(options);
  Program& program = engine.open("a.cdc", "fun main(n: Int) { var i = 0; while i < n { i = i + 1 } }");
  const Report first = engine.run(program, {.literals = {"1000"}});
  CHECK(first.succeeded());
  CHECK(outcome(engine.run(program, {.literals = {"2000"}})) == "computation-limit");
  CHECK(engine.run(program, {.literals = {"1000"}}).computation == first.computation);
}

TEST_CASE("bytecode that does not verify is refused, and the engine goes on") {
  Engine engine(relaxed());
  Program& program = engine.open("a.cdc", "struct S {} fun main(): S { return S() }");
  Bundle bundle = readBundle(engine.save(program));
  Module module = *bundle.back().module;
  module.functions.back().code.pop_back();
  bundle.back().module = std::make_shared<const Module>(module);
  CHECK_THROWS_WITH(engine.run(engine.open("a.cbc", writeBundle(bundle))), containsText("missing end"));
  CHECK(outcome(engine.run(program)) == "S.a.S()");
}

// Each sample is tests/formats/sample.cdc, compiled in that folder. Once released, it is never made again.
TEST_CASE("a file of each format version runs, as it is or through its sources") {
  const uint64_t version = GENERATE(uint64_t{1}, kFormatVersion);
  const std::string name = "version" + std::to_string(version) + ".cbc";
  std::string bytes = readFile(CVM_SOURCE_DIR "/tests/formats/" + name);
  REQUIRE(static_cast<uint64_t>(bytes[kVersionOffset]) == version);
  const bool isFromAnotherRelease = GENERATE(false, true);
  if (isFromAnotherRelease) {
    bytes[kVersionOffset] = 0;
    bytes.back() ^= 0x7F;
    repairChecksum(bytes);
  }
  Engine engine({});
  Program& program = engine.open(name, bytes);
  CHECK((program.checked != nullptr) == (isFromAnotherRelease || kFormatVersion != version));
  const Report report = engine.run(program, {.literals = {"3"}});
  CHECK(report.logs ==
        Lines{R"("{String:[UInt8;2]}")", "/public/a", "-340282366920938463463374607431768211457"});
  CHECK(outcome(report) == R"("9.00000000 at 0x0000000000000001, 1")");
}

}  // namespace cvm
