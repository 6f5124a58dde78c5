// The targets for programs and their arguments. The one for stored values is in record_target.cpp.
#include "tests/fuzz/targets.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <sstream>
#include <stdexcept>

#include "compiler/diagnostics/render.h"
#include "host/support/files.h"
#include "vm/bytecode/bundle.h"
#include "vm/bytecode/disassembler.h"

namespace cvm {
namespace {

EngineOptions optionsFor(bool optimize, Compiling compiling) {
  EngineOptions options = fuzzingOptions(optimize);
  options.compiling = compiling;
  return options;
}

Report runSource(std::string_view text, bool optimize, Compiling compiling = Compiling::Never) {
  Engine engine(optionsFor(optimize, compiling));
  return runAndShow(engine, engine.compiler().check({.path = "fuzz.cdc", .text = std::string(text)}));
}

Report runBytecode(const std::string& file, Compiling compiling) {
  Engine engine(optionsFor(true, compiling));
  return runAndShow(engine, engine.open("fuzz.cbc", file));
}

/// Both ways into machine code get their turn.
Compiling compilingFor(std::string_view input) {
  return input.size() % 2 == 0 ? Compiling::Always : Compiling::MidwayOnly;
}

/// Down to the stack of an abort and the computation.
void requireSameInBothTiers(const Report& interpreted, const Report& compiled) {
  if (toJson(interpreted) == toJson(compiled)) return;
  throw std::logic_error("the interpreter gives " + toJson(interpreted) + "\nbut machine code gives " +
                         toJson(compiled));
}

std::string codeOf(const Report& report) { return report.failure ? report.failure->diagnostic.code : ""; }

struct JsonReader {
  static constexpr std::string_view kScript = R"(
    struct Pair { let left: AnyStruct; let right: [Int8]; init() { self.left = 0; self.right = [] } }
    enum Side: UInt8 { case left; case right }
    fun main(value: AnyStruct): AnyStruct {
      log(value)
      log(value.getType())
      if let key = value as? HashableStruct { log({key: 1}) }
      return value
    })";

  Engine engine{fuzzingOptions()};
  Program& program = engine.open("fuzz.cdc", std::string(kScript));
};

/// Those of the test programs that compile and import nothing, as source or as bytecode.
Seeds testPrograms(bool asBytecode) {
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(CVM_SOURCE_DIR "/tests/programs")) {
    if (entry.path().extension() == ".cdc") paths.push_back(entry.path());
  }
  std::sort(paths.begin(), paths.end());
  Seeds seeds;
  Engine engine({.compiler = {.relaxedAccess = true}});
  for (const std::string& path : paths) {
    const std::string text = readFile(path);
    if (text.find("import") != std::string::npos) continue;
    Program& program = engine.open("seed.cdc", text);
    if (!program.hasErrors) seeds.push_back(asBytecode ? engine.save(program) : text);
  }
  return seeds;
}

}  // namespace

uint32_t fuzzingRounds(uint32_t usual) {
  const char* effort = std::getenv("CVM_FUZZ_EFFORT");
  return effort != nullptr ? usual * static_cast<uint32_t>(std::stoul(effort)) : usual;
}

EngineOptions fuzzingOptions(bool optimize) {
  return {.compiler = {.relaxedAccess = true, .optimize = optimize},
          .environment = {.seed = 1},
          .limits = {.computation = 20'000, .memory = size_t{16} << 20, .depth = 100},
          .format = ValueFormat::Json};
}

Report runAndShow(Engine& engine, Program& program, const Invocation& invocation) {
  Report report = engine.run(program, invocation);
  toJson(report);
  for (const Diagnostic& diagnostic : report.diagnostics) render(diagnostic, Colour::On);
  if (report.failure) render(report.failure->diagnostic, Colour::On);
  return report;
}

void fuzzSource(std::string_view text) {
  // An import would read whichever file the input happened to name.
  if (text.find("import") != std::string_view::npos) return;
  const Report fast = runSource(text, true);
  if (!fast.succeeded() && !fast.failure) return;
  const Report plain = runSource(text, false);
  // Two runs may not see the same time.
  if (text.find("Block") != std::string_view::npos) return;
  requireSameInBothTiers(fast, runSource(text, true, compilingFor(text)));
  // The optimiser changes when a limit is reached.
  if ((codeOf(fast) + codeOf(plain)).find("limit") != std::string::npos) return;
  if (fast.logs != plain.logs || fast.result != plain.result || codeOf(fast) != codeOf(plain)) {
    throw std::logic_error("-O0 gives " + toJson(plain) + "\nbut optimised code gives " + toJson(fast));
  }
}

void fuzzBytecode(std::string_view bytes) try {
  std::string repaired(bytes);
  repairChecksum(repaired);
  for (const BundleUnit& unit : readBundle(repaired)) {
    if (unit.module != nullptr) disassemble(*unit.module);
  }
  const Report interpreted = runBytecode(repaired, Compiling::Never);
  // The verifier is the first target here, so only half of the inputs pay for a second run.
  if (bytes.size() % 4 < 2 && bytes.find("Block") == std::string_view::npos)
    requireSameInBothTiers(interpreted, runBytecode(repaired, compilingFor(bytes)));
} catch (const LoadError&) {  // Being refused is as good an end as running,
} catch (const FileError&) {  // whether by the reader or by the verifier.
}

void fuzzJson(std::string_view json) {
  JsonReader& reader = reused<JsonReader>();
  runAndShow(reader.engine, reader.program, {.json = "[" + std::string(json) + "]"});
}

Seeds seedsOfSource() { return testPrograms(false); }

Seeds seedsOfBytecode() { return testPrograms(true); }

Seeds seedsOfJson() {
  Seeds lines;
  std::istringstream file(readFile(CVM_SOURCE_DIR "/tests/fuzz/arguments.jsonl"));
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  return lines;
}

}  // namespace cvm
