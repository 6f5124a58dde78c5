// Makes each allocation of a transaction, and of calls from C, fail in turn. For that, this file replaces
// `operator new` in the whole test program; it behaves as usual while no failure is due.
#include <atomic>
#include <cstdlib>

#include "host/ledger/deployment.h"
#include "host/support/files.h"
#include "tests/fuzz/targets.h"
#include "tests/unit/embedded_engine.h"

namespace {

/// The allocation that brings this to zero fails.
std::atomic<long>& countdown() {
  static std::atomic<long> left = 0;
  return left;
}

/// Whether all later allocations then fail too.
std::atomic<bool>& staysExhausted() {
  static std::atomic<bool> stays = false;
  return stays;
}

bool isFailureDue() {
  if (countdown() == 1 && staysExhausted()) return true;
  return countdown() > 0 && --countdown() == 0;
}

}  // namespace

void* operator new(size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return isFailureDue() ? nullptr : std::malloc(size == 0 ? 1 : size);
}
void* operator new(size_t size) {
  void* memory = operator new(size, std::nothrow);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, size_t /*size*/) noexcept { std::free(memory); }

namespace cvm {
namespace {

const char* const kToken = CVM_SOURCE_DIR "/examples/token/";

/// Before the run has begun there is no report to hold the failure, and so it is thrown.
std::string attempt(Engine& engine, Program& program, const Invocation& invocation) try {
  const Report report = engine.run(program, invocation);
  return report.failure ? report.failure->diagnostic.code : "done";
} catch (const std::bad_alloc&) {
  return "memory-limit";
}

TEST_CASE("a transfer is whole or absent, whichever of its allocations fails") {
  Engine engine({});
  const auto path = [](const char* name) { return std::string(kToken) + name; };
  REQUIRE(deployContract(engine, 1, path("Coin.cdc"), readFile(path("Coin.cdc")), {.literals = {"5.0"}})
              .succeeded());
  for (const uint64_t owner : {2, 3})
    REQUIRE(engine.run(engine.open(path("open.cdc")), {.signers = {owner}}).succeeded());
  Program& transfer = engine.open(path("transfer.cdc"));
  Program& balance = engine.open(path("balance.cdc"));
  const auto balances = [&] {
    return engine.run(balance, {.literals = {"0x2"}}).result.value_or("none") + " " +
           engine.run(balance, {.literals = {"0x3"}}).result.value_or("none");
  };
  REQUIRE(engine.run(transfer, {.literals = {"0.0", "0x3"}, .signers = {2}}).succeeded());

  const Invocation invocation{.literals = {"1.0", "0x3"}, .signers = {2}};
  long failures = 0;
  for (;; ++failures) {
    // Each attempt starts alike, with the transaction still to be linked.
    engine.replaceMachine();
    REQUIRE(balances() == "5.00000000 5.00000000");
    countdown() = failures + 1;
    const std::string outcome = attempt(engine, transfer, invocation);
    countdown() = 0;
    if (outcome == "done") break;
    REQUIRE(outcome == "memory-limit");
    REQUIRE(balances() == "5.00000000 5.00000000");
  }
  CHECK(failures > 50);
  CHECK(balances() == "4.00000000 6.00000000");
}

/// Repeats `call` with ever later allocations failing until it ends as `expected`, and gives the number of
/// attempts. The first few hundred allocations each get a turn, and the later ones are sampled.
template <class Call>
long starve(const Call& call, std::string_view expected = "") {
  long attempts = 0;
  for (long due = 1;; due += 1 + due / fuzzingRounds(200), ++attempts) {
    cvm_report* report = nullptr;
    countdown() = due;
    const cvm_status status = call(&report);
    cvm_report_json(report);
    countdown() = 0;
    const Answer answer{status, {report, cvm_report_free}};
    if (status != CVM_NO_MEMORY && answer.outcome() == expected) return attempts;
    INFO("allocation " << due << ": " << cvm_report_explain(report));
    REQUIRE((status == CVM_NO_MEMORY ? report == nullptr : answer.outcome() == "memory-limit"));
  }
}

TEST_CASE("a call from C that lacks memory says so, does nothing, and leaves the engine usable") {
  staysExhausted() = GENERATE(false, true);
  // The `!` draws a warning, which must not need memory after the commit.
  const std::string counter =
      "access(all) contract Counter { access(all) var n: Int; access(all) event Added(n: Int)\n"
      "access(all) fun add(_ n: Int) { self.n = self.n + n!; emit Added(n: n) }; init() { self.n = 0 } }";
  const std::string add =
      "import \"Counter\"\nimport \"Step\"\n"
      "transaction(n: Int) { prepare(a: &Account) { log(n!); Counter.add(n * Step.size()) } }";
  const std::string arguments = "[" + jsonInt(3) + "]";
  const auto supply = [](void* /*context*/, const char* /*location*/, cvm_import* request) {
    const std::string_view step = "access(all) contract Step { access(all) fun size(): Int { return 2 } }";
    cvm_import_supply(request, step.data(), step.size());
  };

  cvm_engine* made = nullptr;
  CHECK(starve([&](auto report) { return cvm_engine_new(nullptr, 0, &made, report); }) > 2);
  cvm_engine_free(made);

  const EmbeddedEngine engine;
  cvm_on_import(engine, supply, nullptr);
  cvm_program* program = nullptr;
  const uint64_t signer = 2;
  CHECK(starve([&](auto report) {
          return cvm_deploy(engine, 1, "Counter.cdc", counter.data(), counter.size(), nullptr, report);
        }) > 50);
  CHECK(starve([&](auto report) {
          return cvm_compile(engine, "add.cdc", add.data(), add.size(), &program, report);
        }) > 50);
  CHECK(starve([&](auto report) { return cvm_run(engine, program, arguments.c_str(), &signer, 1, report); }) >
        50);
  cvm_program_free(program);
  const Answer failing = engine.compile(scriptOf("panic(\"a message too long for a string's own buffer\")"));
  CHECK(
      starve([&](auto report) { return cvm_run(engine, failing.program.get(), nullptr, nullptr, 0, report); },
             "panic") > 50);
  const EmbeddedEngine reader(CVM_NEARBY_IMPORTS);
  const char* const inProject = CVM_SOURCE_DIR "/examples/library/scripts/copies.cdc";
  CHECK(starve([&](auto report) { return cvm_open(reader, inProject, &program, report); }) > 50);
  cvm_program_free(program);
  staysExhausted() = false;
  CHECK(engine.outcomeOf("import \"Counter\"\n" + scriptOf("return Counter.n")) == jsonInt(6));
  // The deployment and the transaction each made one block, so no failed attempt was committed.
  CHECK(engine.outcomeOf(scriptOf("return Int(getCurrentBlock().height)")) == jsonInt(2));
}

TEST_CASE("any allocation may fail while one of the test programs is compiled and run") {
  constexpr long kPlenty = 1L << 40;
  std::mt19937 random(1);
  for (const std::string& text : seedsOfSource()) {
    const auto allocationsLeft = [&text](long due) {
      const EmbeddedEngine engine(CVM_RELAXED_ACCESS);
      cvm_set_limit(engine, CVM_LIMIT_COMPUTATION, 1000);
      cvm_program* program = nullptr;
      countdown() = due;
      cvm_status status = cvm_compile(engine, "a.cdc", text.data(), text.size(), &program, nullptr);
      if (status == CVM_OK) status = cvm_run(engine, program, nullptr, nullptr, 0, nullptr);
      const long left = countdown();
      countdown() = 0;
      cvm_program_free(program);
      REQUIRE((status == CVM_OK || status == CVM_ABORTED || status == CVM_NO_MEMORY));
      return left;
    };
    const long count = kPlenty - allocationsLeft(kPlenty);
    for (uint32_t round = 0; round < fuzzingRounds(5); ++round)
      allocationsLeft(1 + static_cast<long>(random() % count));
  }
}

}  // namespace
}  // namespace cvm
