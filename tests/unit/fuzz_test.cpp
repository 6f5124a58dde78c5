// A quick, seeded round of each fuzz target, on damaged copies of the project's own test inputs.
#include <algorithm>
#include <random>
#include <set>

#include "tests/fuzz/mutation.h"
#include "tests/fuzz/splicing.h"
#include "tests/fuzz/targets.h"
#include "tests/unit/catch.h"
#include "vm/bytecode/bundle.h"
#include "vm/bytecode/verifier.h"

namespace cvm {
namespace {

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
          const Seeds& inputs, uint32_t rounds) {
  REQUIRE(!inputs.empty());
  for (uint32_t round = 0; round < fuzzingRounds(rounds); ++round) {
    INFO("round " << round);
    REQUIRE_NOTHROW(target(change(inputs[round % inputs.size()], round)));
  }
}

}  // namespace

TEST_CASE("damaged source is refused, or runs alike with and without the optimiser", "[fuzz]") {
  feed(fuzzSource, damage, seedsOfSource(), 1500);
}

TEST_CASE("damaged bytecode with a right checksum is refused, or runs safely", "[fuzz]") {
  const Seeds files = seedsOfBytecode();
  feed(fuzzBytecode, damage, files, 2000);
  feed(fuzzBytecode, mutateBytecode, files, 6000);
}

TEST_CASE("spliced code verifies, and uses most opcodes", "[fuzz]") {
  const Seeds files = seedsOfBytecode();
  std::mt19937 random(1);
  std::set<Opcode> opcodes;
  for (uint32_t round = 0; round < 2000; ++round) {
    const Bundle bundle = readBundle(files[round % files.size()]);
    Module module = *bundle.back().module;
    try {
      spliceInstructions(module, random);
    } catch (const LoadError&) {
      continue;  // It guessed a type that cannot exist.
    }
    TypeTable table;
    REQUIRE_NOTHROW(verify(module, resolveTypes(module, table), table));
    for (size_t index = 0; index < module.functions.size(); ++index) {
      const Function& before = bundle.back().module->functions[index];
      for (const Instruction& each : module.functions[index].code) {
        if (std::ranges::count(before.code, each.opcode, &Instruction::opcode) == 0)
          opcodes.insert(each.opcode);
      }
    }
  }
  CHECK(3 * opcodes.size() > 2 * kOpcodes.size());
}

TEST_CASE("damaged JSON-Cadence is refused, or is imported", "[fuzz]") {
  feed(fuzzJson, damage, seedsOfJson(), 5000);
}

TEST_CASE("a damaged record is refused, or is used safely", "[fuzz]") {
  feed(fuzzRecord, damage, seedsOfRecord(), 3000);
}

}  // namespace cvm
