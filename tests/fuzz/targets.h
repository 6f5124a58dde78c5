// The fuzz targets. Each takes any bytes, and may only return: a throw, a crash or a leak is a finding.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "host/engine.h"

namespace cvm {

using Seeds = std::vector<std::string>;

/// Compiles and runs a program, optimised and not, and as machine code. Accepted code must verify, and the
/// runs must agree.
void fuzzSource(std::string_view text);
/// Repairs the checksum of a .cbc file, then lists it and runs it under limits, in both tiers.
void fuzzBytecode(std::string_view bytes);
/// Passes JSON-Cadence to a script, which prints, compares and returns it.
void fuzzJson(std::string_view json);
/// The first byte chooses a record of a ledger, and the rest replaces its content.
void fuzzRecord(std::string_view bytes);

// Sound inputs for each, from the project's own tests.
Seeds seedsOfSource();
Seeds seedsOfBytecode();
Seeds seedsOfJson();
Seeds seedsOfRecord();

// What the targets share.

/// `usual`, times the number in CVM_FUZZ_EFFORT if that is set.
uint32_t fuzzingRounds(uint32_t usual);

EngineOptions fuzzingOptions(bool optimize = true);
/// Also writes the report in both ways, since those meet whatever the input held.
Report runAndShow(Engine& engine, Program& program, const Invocation& invocation = {});

/// A `Fixture` that is kept for many inputs, because making it takes far longer than most of them do.
template <class Fixture>
Fixture& reused() {
  constexpr unsigned kInputsPerFixture = 1000;
  static std::unique_ptr<Fixture> fixture;
  static unsigned inputs = 0;
  if (inputs++ % kInputsPerFixture == 0) fixture = std::make_unique<Fixture>();
  return *fixture;
}

}  // namespace cvm
