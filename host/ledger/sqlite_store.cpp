#include "host/ledger/sqlite_store.h"

#include <xxhash.h>

#include <algorithm>
#include <map>

#include "host/ledger/database.h"
#include "host/ledger/paging/migration.h"
#include "runtime/abort.h"
#include "runtime/number/format.h"

namespace cvm {
namespace {

constexpr uint64_t kFormatVersion = 2;

// Places in the header of a SQLite file.
constexpr std::string_view kSqliteMagic = "SQLite format 3";
constexpr size_t kVersionOffset = 60;
constexpr size_t kApplicationOffset = 68;
constexpr std::string_view kApplicationId = "cvmL";

/// A file up to this size is read in full each time that it is opened. In a larger one, that would make
/// every run slower as the ledger grows, so each record is checked as it is read.
constexpr uint64_t kAlwaysVerifiedBytes = 512 << 10;

constexpr const char* kSchema =
    "CREATE TABLE records (address INTEGER NOT NULL, domain INTEGER NOT NULL, name BLOB NOT NULL, "
    "checksum INTEGER NOT NULL, value BLOB NOT NULL, UNIQUE (address, domain, name))";

/// What ANALYZE and `PRAGMA optimize` add. They hold only numbers for the query planner.
constexpr std::string_view kStatisticsTables[] = {
    "CREATE TABLE sqlite_stat1(tbl,idx,stat)",
    "CREATE TABLE sqlite_stat3(tbl,idx,neq,nlt,ndlt,sample)",
    "CREATE TABLE sqlite_stat4(tbl,idx,neq,nlt,ndlt,sample)",
};

uint64_t checksumOf(const RecordKey& key, std::string_view bytes) {
  const std::string place =
      orderedNumber(key.address) + static_cast<char>(key.domain) + std::string(key.name);
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), XXH3_64bits(place.data(), place.size()));
}

RecordKey usageKey(uint64_t address) { return {address, Domain::Usage, "used"}; }

Query& bindKey(Query& query, const RecordKey& key) {
  return query.bind(key.address).bind(static_cast<uint64_t>(key.domain)).bind(key.name);
}

class SqliteStore final : public Store {
 public:
  SqliteStore(const std::string& path, const std::atomic<bool>* interrupt, MigrationObserver observer)
      : database_(path, interrupt), interrupt_(interrupt), observer_(std::move(observer)) {
    requireOurHeader();
    database_.execute("PRAGMA cell_size_check = ON");
    // Removing the journal is the commit, and only EXTRA syncs the folder after that. On macOS, only
    // `fullfsync` gets past the drive's cache.
    database_.execute("PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON");
    if (numberFrom("PRAGMA page_count") == 0) create();
    requireOurSchema();
    if (numberFrom("PRAGMA page_count") * numberFrom("PRAGMA page_size") <= kAlwaysVerifiedBytes) verify();
  }

  void begin(Intent intent) override {
    Query(intent == Intent::Write ? beginWriting_ : beginReading_).step();
    if (intent == Intent::Read || isOfThisFormat()) return;
    migrate();
    Query(commit_).step();
    begin(intent);
  }

  void commit(std::span<Change> changes) override {
    std::map<uint64_t, uint64_t> growth;  // By account. It may wrap around.
    for (const auto& [key, bytes] : changes) {
      if (key.domain < Domain::Page)
        growth[key.address] += footprintOf(key, bytes) - footprintOf(key, read(key));
      write(key, bytes);
    }
    for (const auto& [address, bytes] : growth) {
      if (bytes != 0) writeUsage(address, bytesUsed(address) + bytes);
    }
    Query(commit_).step();
  }

  void end() noexcept override { database_.rollback(); }

  std::string read(const RecordKey& key) override {
    Query query(read_);
    if (!bindKey(query, key).step()) return {};
    requireIntact(key, query.number(0), query.bytes(1));
    return std::string(query.bytes(1));
  }

  std::vector<std::string> names(const RecordKey& prefix) override {
    Query query(names_);
    bindKey(query, prefix);
    std::vector<std::string> names;
    while (query.step() && query.bytes(0).starts_with(prefix.name)) names.emplace_back(query.bytes(0));
    return names;
  }

  std::optional<std::string> firstName(const RecordKey& from) override {
    Query query(names_);
    return bindKey(query, from).step() ? std::optional(std::string(query.bytes(0))) : std::nullopt;
  }

  std::vector<uint64_t> addresses() override {
    Statement statement(database_, "SELECT DISTINCT address FROM records");
    std::vector<uint64_t> addresses;
    for (Query query(statement); query.step();) addresses.push_back(query.number(0));
    std::sort(addresses.begin(), addresses.end());
    return addresses;
  }

  uint64_t bytesUsed(uint64_t address) override {
    if (isOfThisFormat()) return trailingNumber(read(usageKey(address)));
    Query query(oldBytesUsed_);
    return query.bind(address).step() ? query.number(0) : 0;
  }

  void verify() override {
    Statement structure(database_, "PRAGMA integrity_check(1)");
    if (Query query(structure); !query.step() || query.bytes(0) != "ok") {
      database_.refuseAsDamaged("its pages do not fit together");
    }
    Statement records(database_, "SELECT address, domain, name, checksum, value FROM records");
    for (Query query(records); query.step();) {
      const RecordKey key{query.number(0), static_cast<Domain>(query.number(1)), query.bytes(2)};
      requireIntact(key, query.number(3), query.bytes(4));
    }
  }

  std::string name() const override { return "the ledger '" + database_.path() + "'"; }

 private:
  uint64_t numberFrom(const char* sql) {
    Statement statement(database_, sql);
    Query query(statement);
    return query.step() ? query.number(0) : 0;
  }

  /// Another process may migrate the file at any time between transactions.
  bool isOfThisFormat() {
    isOfThisFormat_ = isOfThisFormat_ || numberFrom("PRAGMA user_version") == kFormatVersion;
    return isOfThisFormat_;
  }

  void write(const RecordKey& key, std::string_view bytes) {
    Query query(bytes.empty() ? erase_ : write_);
    bindKey(query, key);
    if (!bytes.empty()) query.bind(checksumOf(key, bytes)).bind(bytes);
    query.step();
  }

  void writeUsage(uint64_t address, uint64_t bytes) {
    write(usageKey(address), bytes != 0 ? orderedNumber(bytes) : "");
  }

  /// From format 1, inside the open transaction: pages the large records, and notes what each account uses.
  void migrate() {
    std::map<uint64_t, uint64_t> usage;
    std::vector<OwnedKey> large;
    uint64_t total = 0;
    Statement sizes(database_, "SELECT address, domain, name, length(value) FROM records");
    for (Query query(sizes); query.step();) {
      const RecordKey key{query.number(0), static_cast<Domain>(query.number(1)), query.bytes(2)};
      usage[key.address] += key.name.size() + query.number(3);
      if (!mayNeedPages(key, query.number(3))) continue;
      large.emplace_back(key);
      total += query.number(3);
    }
    uint64_t done = 0;
    for (const OwnedKey& key : large) {
      if (interrupt_ != nullptr && *interrupt_)
        raise(AbortCode::Interrupted, "the ledger is still in its old format");
      if (observer_) observer_(done, total);
      const std::string record = read(key);
      for (const auto& [changed, bytes] : pagedFormOf(*this, key, record)) {
        if (changed.domain < Domain::Page)
          usage[changed.address] += footprintOf(changed, bytes) - footprintOf(changed, read(changed));
        write(changed, bytes);
      }
      done += record.size();
    }
    for (const auto& [address, bytes] : usage) writeUsage(address, bytes);
    database_.execute(("PRAGMA user_version = " + std::to_string(kFormatVersion)).c_str());
    if (observer_) observer_(total, total);
  }

  /// Comes before SQLite reads the file, since it would replay the journal of someone else's database.
  void requireOurHeader() {
    const std::string header = database_.readHeader(kApplicationOffset + kApplicationId.size());
    if (header.empty()) return;
    if (!header.starts_with(kSqliteMagic) || !header.ends_with(kApplicationId) ||
        header.size() < kApplicationOffset + kApplicationId.size()) {
      database_.refuse("it is not a cvm ledger");
    }
    const uint64_t version = trailingNumber(header.substr(kVersionOffset, sizeof(uint32_t)));
    if (version == 0) database_.refuseAsDamaged("it has no format version");
    if (version > kFormatVersion) {
      database_.refuse("it has format version " + std::to_string(version) +
                       ", which is newer than this cvm (" + std::to_string(kFormatVersion) +
                       "); upgrade cvm");
    }
  }

  void create() {
    Query(beginWriting_).step();
    // Another process may have got there first.
    if (numberFrom("PRAGMA application_id") == 0) {
      database_.execute(
          ("PRAGMA application_id = " + std::to_string(trailingNumber(kApplicationId))).c_str());
      database_.execute(("PRAGMA user_version = " + std::to_string(kFormatVersion)).c_str());
      database_.execute(kSchema);
    }
    commit({});
  }

  /// With any other table, view or trigger, our statements could run code from the file.
  void requireOurSchema() {
    Statement statement(database_, "SELECT sql, type, name FROM sqlite_master WHERE sql IS NOT NULL");
    bool hasRecords = false;
    std::string stranger;
    for (Query query(statement); query.step();) {
      if (query.bytes(0) == kSchema) {
        hasRecords = true;
      } else if (std::ranges::count(kStatisticsTables, query.bytes(0)) == 0) {
        stranger = std::string(query.bytes(1)) + " '" + std::string(query.bytes(2)) + "'";
      }
    }
    if (!hasRecords) database_.refuseAsDamaged("its tables are not those of a ledger");
    if (!stranger.empty())
      database_.refuse("another program has added the " + stranger + "; drop that with sqlite3");
  }

  void requireIntact(const RecordKey& key, uint64_t checksum, std::string_view bytes) const {
    if (bytes.empty() || checksum != checksumOf(key, bytes)) {
      database_.refuseAsDamaged("a record of account " + addressToString(key.address) +
                                " fails its checksum");
    }
  }

  Database database_;
  const std::atomic<bool>* interrupt_;
  MigrationObserver observer_;
  bool isOfThisFormat_ = false;
  Statement beginReading_{database_, "BEGIN"};
  Statement beginWriting_{database_, "BEGIN IMMEDIATE"};
  Statement commit_{database_, "COMMIT"};
  Statement read_{database_,
                  "SELECT checksum, value FROM records WHERE address = ? AND domain = ? AND name = ?"};
  Statement names_{database_,
                   "SELECT name FROM records WHERE address = ? AND domain = ? AND name >= ? ORDER BY name"};
  Statement write_{database_,
                   "INSERT INTO records VALUES (?, ?, ?, ?, ?) ON CONFLICT (address, domain, name) "
                   "DO UPDATE SET checksum = excluded.checksum, value = excluded.value"};
  Statement erase_{database_, "DELETE FROM records WHERE address = ? AND domain = ? AND name = ?"};
  Statement oldBytesUsed_{database_,
                          "SELECT sum(length(name) + length(value)) FROM records WHERE address = ?"};
};

}  // namespace

std::unique_ptr<Store> openSqliteStore(const std::string& path, const std::atomic<bool>* interrupt,
                                       MigrationObserver observer) {
  return std::make_unique<SqliteStore>(path, interrupt, std::move(observer));
}

}  // namespace cvm
