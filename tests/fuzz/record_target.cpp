// Damages one record or page of a ledger at a time, and runs a transaction that uses it.
#include <stdexcept>

#include "host/ledger/deployment.h"
#include "host/ledger/ledger.h"
#include "host/support/files.h"
#include "tests/fuzz/targets.h"

namespace cvm {
namespace {

constexpr uint64_t kAccount = 1;

class FilledLedger {
 public:
  FilledLedger() {
    for (const std::string path :
         {CVM_SOURCE_DIR "/tests/ledgers/C.cdc", CVM_SOURCE_DIR "/tests/fuzz/Vaults.cdc"})
      requireSuccess(deployContract(engine_, kAccount, path, readFile(path)));
    transaction_ = &engine_.open(CVM_SOURCE_DIR "/tests/fuzz/use_records.cdc");
    requireSuccess(use(Domain{}));
    sound_ = allRecords();
  }

  Seeds seeds() {
    Seeds seeds;
    for (const Change& record : sound_) {
      // Otherwise the fuzzer would never get past the transaction's own mistake.
      requireSuccess(use(record.key.domain));
      restore();
      seeds.push_back(static_cast<char>(seeds.size()) + record.bytes);
    }
    return seeds;
  }

  void useDamaged(size_t index, std::string_view bytes) {
    const Change& original = sound_[index % sound_.size()];
    Change damaged{original.key, std::string(bytes)};
    // A page of another size is refused unread, so most are cut or padded to get past that.
    if (original.key.domain == Domain::Page && bytes.size() % 8 != 0)
      damaged.bytes.resize(original.bytes.size());
    store().commit({&damaged, 1});
    try {
      use(original.key.domain);
    } catch (const FileError&) {  // The record was refused as damaged.
    }
    restore();
  }

 private:
  static void requireSuccess(const Report& report) {
    if (!report.succeeded()) throw std::logic_error(toJson(report));
  }

  Store& store() { return Ledger::of(engine_).store(); }

  Report use(Domain domain) {
    return runAndShow(engine_, *transaction_,
                      {.literals = {std::to_string(static_cast<int>(domain))}, .signers = {kAccount}});
  }

  /// But for the contracts' code, which the source target covers.
  std::vector<Change> allRecords() {
    std::vector<Change> records;
    const auto add = [&](uint64_t address, Domain domain) {
      for (const std::string& name : store().names({address, domain, {}}))
        records.push_back({OwnedKey({address, domain, name}), store().read({address, domain, name})});
    };
    for (int domain = 1; holdsValues(static_cast<Domain>(domain)); ++domain)
      add(kAccount, static_cast<Domain>(domain));
    for (const Domain domain : {Domain::Chain, Domain::Page, Domain::PageHolders}) add(0, domain);
    return records;
  }

  void restore() {
    std::vector<Change> erasures = allRecords();
    for (Change& erasure : erasures) erasure.bytes.clear();
    store().commit(erasures);
    std::vector<Change> records = sound_;
    store().commit(records);
  }

  static EngineOptions withSmallPages(EngineOptions options) {
    options.environment.pageBytes = 48;
    return options;
  }

  Engine engine_{withSmallPages(fuzzingOptions())};
  Program* transaction_ = nullptr;
  std::vector<Change> sound_;
};

}  // namespace

void fuzzRecord(std::string_view bytes) {
  if (!bytes.empty()) reused<FilledLedger>().useDamaged(static_cast<uint8_t>(bytes.front()), bytes.substr(1));
}

Seeds seedsOfRecord() { return FilledLedger().seeds(); }

}  // namespace cvm
