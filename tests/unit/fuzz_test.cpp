// A quick, seeded round of each fuzz target, on damaged copies of the project's own test inputs.
#include <algorithm>
#include <filesystem>
#include <random>
#include <sstream>

#include "host/engine.h"
#include "host/files.h"
#include "tests/fuzz/mutation.h"
#include "tests/fuzz/targets.h"
#include "tests/unit/catch.h"

namespace cvm {
namespace {

using Inputs = std::vector<std::string>;

/// Those of the test programs that compile and import nothing, as source or as bytecode.
Inputs programs(bool asBytecode) {
  Inputs paths;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(CVM_SOURCE_DIR "/tests/programs")) {
    if (entry.path().extension() == ".cdc") paths.push_back(entry.path());
  }
  std::sort(paths.begin(), paths.end());
  Inputs inputs;
  Engine engine({.compiler = {.relaxedAccess = true}});
  for (const std::string& path : paths) {
    const std::string text = readFile(path);
    if (text.find("import") != std::string::npos) continue;
    Program& program = engine.open("seed.cdc", text);
    if (!program.hasErrors) inputs.push_back(asBytecode ? engine.save(program) : text);
  }
  return inputs;
}

/// Copies a few bytes from one place to another.
std::string damage(std::string_view original, uint32_t seed) {
  std::mt19937 random(seed);
  const size_t from = random() % original.size();
  const size_t to = random() % original.size();
  const size_t size =
      random() % 2 == 0 ? 1 : std::min<size_t>(random() % 8, original.size() - std::max(from, to));
  return std::string(original).replace(to, size, original.substr(from, size));
}

void feed(void (*target)(std::string_view), std::string (*change)(std::string_view, uint32_t),
          const Inputs& inputs, uint32_t rounds) {
  REQUIRE(!inputs.empty());
  for (uint32_t round = 0; round < rounds; ++round) {
    INFO("round " << round);
    REQUIRE_NOTHROW(target(change(inputs[round % inputs.size()], round)));
  }
}

}  // namespace

TEST_CASE("damaged source is refused, or runs alike with and without the optimiser", "[fuzz]") {
  feed(fuzzSource, damage, programs(false), 1500);
}

TEST_CASE("damaged bytecode with a right checksum is refused, or runs safely", "[fuzz]") {
  const Inputs files = programs(true);
  feed(fuzzBytecode, damage, files, 2000);
  feed(fuzzBytecode, mutateBytecode, files, 6000);
}

TEST_CASE("damaged JSON-Cadence is refused, or is imported", "[fuzz]") {
  Inputs lines;
  std::istringstream file(readFile(CVM_SOURCE_DIR "/tests/fuzz/arguments.jsonl"));
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  feed(fuzzJson, damage, lines, 1000);
}

}  // namespace cvm
