// A quick, seeded round of each fuzz target, on damaged copies of the project's own test inputs.
#include <algorithm>
#include <filesystem>
#include <random>
#include <sstream>

#include "host/engine.h"
#include "host/files.h"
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

/// Copies a few bytes from one place to another, within the last `span` bytes.
std::string damaged(std::string input, size_t span, std::mt19937& random) {
  const auto place = [&] { return input.size() - 1 - random() % span; };
  const size_t from = place();
  const size_t to = place();
  const size_t size =
      random() % 2 == 0 ? 1 : std::min<size_t>(random() % 8, input.size() - std::max(from, to));
  return input.replace(to, size, input.substr(from, size));
}

void feed(void (*target)(std::string_view), const Inputs& seeds, size_t rounds, size_t share = 1) {
  REQUIRE(!seeds.empty());
  std::mt19937 random(1);
  for (size_t round = 0; round < rounds; ++round) {
    const std::string& seed = seeds[round % seeds.size()];
    const std::string input = damaged(seed, seed.size() / share, random);
    INFO("round " << round);
    REQUIRE_NOTHROW(target(input));
  }
}

}  // namespace

TEST_CASE("damaged source is refused, or runs alike with and without the optimiser", "[fuzz]") {
  feed(fuzzSource, programs(false), 1500);
}

TEST_CASE("damaged bytecode with a right checksum is refused, or runs safely", "[fuzz]") {
  feed(fuzzBytecode, programs(true), 4000, 2);  // The first half of a file is mostly its source.
}

TEST_CASE("damaged JSON-Cadence is refused, or is imported", "[fuzz]") {
  Inputs lines;
  std::istringstream file(readFile(CVM_SOURCE_DIR "/tests/fuzz/arguments.jsonl"));
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  feed(fuzzJson, lines, 1000);
}

}  // namespace cvm
