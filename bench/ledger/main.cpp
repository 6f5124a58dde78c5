// Times whole transactions: arguments, the run, its events as text, and the commit.
//
//   ledger_benchmark transfer ACCOUNTS COUNT [STATE_FILE]   transfers between accounts picked at random
//   ledger_benchmark shelf ENTRIES COUNT [STATE_FILE]       changes to one entry of a stored dictionary
//
// Prints the seconds that one transaction takes: of CPU time in memory, and of waiting too with a file.
#include <cstdio>
#include <ctime>
#include <random>

#include "host/ledger/deployment.h"
#include "host/ledger/ledger_hooks.h"
#include "host/support/files.h"
#include "runtime/number/format.h"

namespace cvm {
namespace {

constexpr uint64_t kTokenAccount = 1;
constexpr uint64_t kAccountsPerTransaction = 1000;
constexpr uint64_t kOpeningBalance = 1000;

class Benchmark {
 public:
  explicit Benchmark(const std::string& statePath)
      : engine_({.environment = {.statePath = statePath}}),
        clock_(statePath.empty() ? CLOCK_PROCESS_CPUTIME_ID : CLOCK_MONOTONIC) {
    const std::string path = CVM_SOURCE_DIR "/bench/token/Token.cdc";
    requireSuccess(deployContract(engine_, kTokenAccount, path, readFile(path)));
  }

  double transfer(uint64_t accounts, uint64_t count) {
    Program& populate = open("populate.cdc");
    for (uint64_t made = 0; made < accounts; made += kAccountsPerTransaction) {
      run(populate, {std::to_string(std::min(kAccountsPerTransaction, accounts - made))}, {kTokenAccount});
    }
    const uint64_t first = LedgerHooks().firstCreatedAddress();
    std::vector<uint64_t> expected(accounts, kOpeningBalance);
    Program& program = open("transfer.cdc");
    const double seconds = timeEach(count, [&] {
      const uint64_t from = random_() % accounts;
      const uint64_t to = random_() % accounts;
      if (run(program, {"1.0", addressToString(first + to)}, {first + from}).events.size() != 2) {
        throw std::runtime_error("a transfer did not emit its two events");
      }
      --expected[from];
      ++expected[to];
    });
    Program& balance = open("balance.cdc");
    for (uint64_t account = 0; account < accounts; ++account) {
      if (run(balance, {addressToString(first + account)}, {}).result !=
          std::to_string(expected[account]) + ".00000000") {
        throw std::runtime_error("a balance is wrong");
      }
    }
    return seconds;
  }

  double shelf(uint64_t entries, uint64_t count) {
    run(open("fill_shelf.cdc"), {std::to_string(entries)}, {kTokenAccount});
    Program& program = open("touch_shelf.cdc");
    return timeEach(count, [&] { run(program, {std::to_string(random_() % entries + 1)}, {kTokenAccount}); });
  }

 private:
  static void requireSuccess(const Report& report) {
    if (report.succeeded()) return;
    throw std::runtime_error(report.failure ? report.failure->diagnostic.message
                                            : report.diagnostics[0].message);
  }

  Program& open(const std::string& name) { return engine_.open(CVM_SOURCE_DIR "/bench/token/" + name); }

  Report run(Program& program, std::vector<std::string> arguments, std::vector<uint64_t> signers) {
    Report report = engine_.run(program, {.literals = std::move(arguments), .signers = std::move(signers)});
    requireSuccess(report);
    return report;
  }

  double now() const {
    timespec time{};
    clock_gettime(clock_, &time);
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
  }

  /// The first turn compiles and links, and is not counted.
  template <class Work>
  double timeEach(uint64_t count, Work work) {
    work();
    const double start = now();
    for (uint64_t turn = 0; turn < count; ++turn) work();
    return (now() - start) / static_cast<double>(count);
  }

  Engine engine_;
  clockid_t clock_;
  std::mt19937_64 random_;
};

}  // namespace
}  // namespace cvm

int main(int count, char** words) try {
  const std::string job = count > 3 ? words[1] : "";
  const uint64_t size = count > 3 ? std::strtoull(words[2], nullptr, 10) : 0;
  const uint64_t turns = count > 3 ? std::strtoull(words[3], nullptr, 10) : 0;
  if ((job != "transfer" && job != "shelf") || size == 0 || turns == 0) {
    throw std::runtime_error("usage: ledger_benchmark transfer|shelf SIZE COUNT [STATE_FILE]");
  }
  cvm::Benchmark benchmark(count > 4 ? words[4] : "");
  std::printf("%.9f\n", job == "transfer" ? benchmark.transfer(size, turns) : benchmark.shelf(size, turns));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
