#include "tests/fuzz/targets.h"

#include <stdexcept>

#include "compiler/diagnostics/render.h"
#include "host/engine.h"
#include "host/files.h"
#include "host/ledger/deployment.h"
#include "host/ledger/ledger.h"
#include "vm/bytecode/bundle.h"
#include "vm/bytecode/disassembler.h"

namespace cvm {
namespace {

EngineOptions limited(bool optimize = true) {
  return {.compiler = {.relaxedAccess = true, .optimize = optimize},
          .environment = {.seed = 1},
          .limits = {.computation = 20'000, .memory = size_t{16} << 20, .depth = 100},
          .format = ValueFormat::Json};
}

/// Also writes the report in both ways, since those meet whatever the input held.
Report runAndShow(Engine& engine, Program& program, const Invocation& invocation = {}) {
  Report report = engine.run(program, invocation);
  toJson(report);
  for (const Diagnostic& diagnostic : report.diagnostics) render(diagnostic, Colour::On);
  if (report.failure) render(report.failure->diagnostic, Colour::On);
  return report;
}

Report runSource(std::string_view text, bool optimize) {
  Engine engine(limited(optimize));
  return runAndShow(engine, engine.compiler().check({.path = "fuzz.cdc", .text = std::string(text)}));
}

std::string codeOf(const Report& report) { return report.failure ? report.failure->diagnostic.code : ""; }

}  // namespace

void fuzzSource(std::string_view text) {
  // An import would read whichever file the input happened to name.
  if (text.find("import") != std::string_view::npos) return;
  const Report fast = runSource(text, true);
  if (!fast.succeeded() && !fast.failure) return;
  const Report plain = runSource(text, false);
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
  Engine engine(limited());
  runAndShow(engine, engine.open("fuzz.cbc", repaired));
} catch (const LoadError&) {  // Being refused is as good an end as running,
} catch (const FileError&) {  // whether by the reader or by the verifier.
}

void fuzzJson(std::string_view json) {
  constexpr std::string_view kScript = R"(
    struct Pair { let left: AnyStruct; let right: [Int8]; init() { self.left = 0; self.right = [] } }
    enum Side: UInt8 { case left; case right }
    fun main(value: AnyStruct): AnyStruct {
      log(value)
      log(value.getType())
      if let key = value as? HashableStruct { log({key: 1}) }
      return value
    })";
  Engine engine(limited());
  runAndShow(engine, engine.open("fuzz.cdc", std::string(kScript)), {.json = "[" + std::string(json) + "]"});
}

void fuzzRecord(std::string_view bytes) {
  constexpr std::string_view kTransaction = R"(
    transaction {
      prepare(account: auth(Storage) &Account) {
        log(account.storage.type(at: /storage/value))
        let value = account.storage.load<AnyStruct>(from: /storage/value)
        log(value)
        account.storage.save(value, to: /storage/again)
      }
    })";
  Engine engine(limited());
  const std::string contract = CVM_SOURCE_DIR "/tests/ledgers/C.cdc";
  if (!deployContract(engine, 1, contract, readFile(contract)).succeeded())
    throw std::logic_error("no contract");
  const Change record{OwnedKey({1, Domain::Storage, "value"}), std::string(bytes)};
  Ledger::of(engine).store().commit({&record, 1});
  try {
    runAndShow(engine, engine.open("fuzz.cdc", std::string(kTransaction)), {.signers = {1}});
  } catch (const FileError&) {  // The record was refused as damaged.
  }
}

}  // namespace cvm
