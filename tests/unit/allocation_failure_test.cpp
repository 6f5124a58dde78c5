// Makes each allocation of a transaction fail in turn. For that, this file replaces `operator new` in the
// whole test program; it behaves as usual while no failure is due.
#include <atomic>
#include <cstdlib>

#include "host/files.h"
#include "host/ledger/deployment.h"
#include "tests/unit/catch.h"

namespace {

/// The allocation that brings this to zero fails.
std::atomic<long>& countdown() {
  static std::atomic<long> left = 0;
  return left;
}

}  // namespace

void* operator new(size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return countdown() > 0 && --countdown() == 0 ? nullptr : std::malloc(size == 0 ? 1 : size);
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

}  // namespace
}  // namespace cvm
