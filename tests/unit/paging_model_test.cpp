// Random changes to nested stored containers, with tiny pages, beside a plain model of them. The rounds go
// through commits, aborts, snapshots and new engines. CVM_TRANSACTIONS sets how many there are in memory.
#include <cstdlib>
#include <random>

#include "host/ledger/deployment.h"
#include "host/ledger/ledger.h"
#include "host/ledger/memory_store.h"
#include "host/ledger/paging/page_changes.h"
#include "host/support/files.h"
#include "tests/unit/catch.h"
#include "tests/unit/temporary_folder.h"

namespace cvm {
namespace {

// The model, which mirrors tests/ledgers/Trees.cdc.

enum Action : uint8_t {
  kSet,
  kAppend,
  kInsert,
  kRemove,
  kPut,
  kErase,
  kChurn,
  kTake,
  kGive,
  kAddBytes,
  kDropBytes,
  kActions
};

int64_t mixed(int64_t digest, int64_t number) { return (digest * 31 + number) % 1'000'000'007; }

struct Tree {
  int64_t n = 0;
  int64_t key = 0;  // In its parent's table.
  std::vector<Tree> list;
  std::vector<Tree> table;
  std::vector<uint8_t> bytes;

  auto find(int64_t wanted) { return std::ranges::find(table, wanted, &Tree::key); }

  /// These two give the number of trees that they have dropped.
  size_t erase(int64_t wanted) {
    const auto found = find(wanted);
    if (found == table.end()) return 0;
    const size_t dropped = found->count();
    table.erase(found);
    return dropped;
  }
  size_t put(int64_t wanted, Tree tree) {
    tree.key = wanted;
    if (const auto found = find(wanted); found != table.end())
      return std::exchange(*found, std::move(tree)).count();
    table.push_back(std::move(tree));
    return 0;
  }

  size_t count() const {
    size_t total = 1;
    for (const auto* children : {&list, &table}) {
      for (const Tree& child : *children) total += child.count();
    }
    return total;
  }
  int64_t digest() const {
    int64_t digest = n;
    for (const Tree& child : list) digest = mixed(digest, child.digest());
    for (const Tree& child : table) digest = mixed(digest + 1, child.digest());
    for (const uint8_t byte : bytes) digest = mixed(digest, byte);
    return digest;
  }
};

struct World {
  std::array<Tree, 4> roots;
  Tree copied;
  std::vector<Tree> taken;

  int64_t digest() const {
    int64_t digest = copied.digest();
    for (const Tree& root : roots) digest = mixed(digest, root.digest());
    for (const Tree& crate : taken) digest = mixed(digest, crate.digest());
    return digest;
  }

  /// Gives the number of trees that it has dropped.
  size_t act(Tree& tree, bool isResource, Action action, int64_t a, int64_t b) {
    size_t dropped = 0;
    const bool isRepeated =
        action == kAppend || (action >= kRemove && action <= kErase) || action >= kAddBytes;
    for (int64_t i = 0; i <= (!isRepeated ? 0 : action >= kAddBytes ? 8 * b : b); ++i)
      dropped += actOnce(tree, isResource, action, a, b, i);
    return dropped;
  }

 private:
  size_t actOnce(Tree& tree, bool isResource, Action action, int64_t a, int64_t b, int64_t i) {
    const auto length = static_cast<int64_t>(tree.list.size());
    switch (action) {
      case kSet: tree.n = a; break;
      case kAppend: tree.list.push_back({a + i}); break;
      case kInsert: tree.list.insert(tree.list.begin() + a % (length + 1), {b}); break;
      case kRemove: return length != 0 ? removeAt(tree.list, a % length) : 0;
      case kPut: return tree.put(a + i, {i});
      case kErase: return tree.erase(a + i);
      case kChurn: return churn(tree, a, b);
      case kTake: isResource ? take(tree, a) : void(copied = tree); break;
      case kGive: return isResource ? give(tree, a) : tree.put(a, copied);
      case kAddBytes: tree.bytes.push_back(static_cast<uint8_t>(a + i)); break;
      default:
        if (tree.bytes.empty()) break;
        tree.n = tree.bytes.front();
        tree.bytes.erase(tree.bytes.begin());
    }
    return 0;
  }

  static size_t removeAt(std::vector<Tree>& list, int64_t index) {
    const size_t dropped = list[index].count();
    list.erase(list.begin() + index);
    return dropped;
  }

  static size_t churn(Tree& tree, int64_t a, int64_t b) {
    std::vector<int64_t> keys;
    keys.reserve(tree.table.size());
    for (const Tree& child : tree.table) keys.push_back(child.key);
    size_t dropped = 0;
    int64_t seen = 0;
    for (const int64_t key : keys) {
      seen = mixed(seen, tree.find(key) != tree.table.end() ? tree.find(key)->n : 7);
      dropped += tree.erase(seen % 60);
      if (seen % 5 == 0) dropped += tree.put(a, {b});
    }
    tree.n = seen;
    return dropped;
  }

  void take(Tree& tree, int64_t key) {
    if (tree.find(key) == tree.table.end()) return;
    taken.push_back(*tree.find(key));
    tree.erase(key);
  }

  size_t give(Tree& tree, int64_t key) {
    if (taken.empty()) return 0;
    const size_t dropped = tree.put(key, std::move(taken.back()));
    taken.pop_back();
    return dropped;
  }
};

// The trial.

constexpr const char* kObey = R"(
  import Trees from 0x1
  transaction(orders: [[Int]], fails: Bool) {
    prepare(first: auth(Storage) &Account, second: auth(Storage) &Account) {
      for order in orders {
        log(Trees.obey(order, [first, second]))
        if order[2] % 8 == 0 { assert(first.storage.used > 0) }
      }
      log(second.storage.used)
      assert(!fails)
    }
  })";
constexpr const char* kLook = R"(
  import Trees from 0x1
  fun main(isThorough: Bool) {
    let accounts = [getAuthAccount<auth(Storage) &Account>(0x1), getAuthAccount<auth(Storage) &Account>(0x2)]
    log(accounts[1].storage.used)
    if isThorough { log(Trees.digest(accounts)) }
  })";
constexpr const char* kPlant = R"(
  import Trees from 0x1
  transaction { prepare(account: auth(Storage) &Account) { Trees.plant(account) } })";

class Trial {
 public:
  Trial(uint64_t seed, std::string statePath) : random_(seed), statePath_(std::move(statePath)) {
    reopen();
    const std::string path = CVM_SOURCE_DIR "/tests/ledgers/Trees.cdc";
    REQUIRE(deployContract(*engine_, 1, path, readFile(path)).succeeded());
    for (const uint64_t signer : {1, 2}) REQUIRE(run(kPlant, {.signers = {signer}}).succeeded());
  }

  void play(size_t transactions) {
    for (size_t turn = 0; turn < transactions; ++turn) {
      transact();
      if (below(10) == 0) requireAllAsModelled();
      if (below(60) == 0) reopen();
      if (memory_ != nullptr && below(30) == 0) snapshots_.emplace_back(memory_->snapshot(), world_);
      if (!snapshots_.empty() && below(100) == 0) restore();
    }
    requireAllAsModelled();
    CHECK(mostPages_ > 50);
  }

 private:
  static constexpr size_t kLargestRoot = 250;

  int64_t below(size_t bound) { return static_cast<int64_t>(random_() % bound); }

  Report run(const char* source, const Invocation& invocation) {
    return engine_->run(engine_->open("program.cdc", source), invocation);
  }

  void reopen() {
    const size_t pageBytes = std::array<size_t, 4>{8, 24, 48, 100}[below(4)];
    engine_.reset();
    engine_.emplace(
        EngineOptions{.compiler = {.relaxedAccess = true},
                      .environment = {.statePath = statePath_, .store = memory_, .pageBytes = pageBytes}});
  }

  void restore() {
    const auto& [snapshot, world] = snapshots_[below(snapshots_.size())];
    memory_->restore(snapshot);
    world_ = world;
  }

  /// Does one order in the model, notes what it should give, and spells it.
  std::string nextOrder(std::vector<std::string>& answers, size_t& destroyed) {
    const int64_t root = below(4);
    const bool isResource = root >= 2;
    const bool isFull =
        world_.roots[root].count() + (isResource ? 10 * world_.taken.size() : 0) > kLargestRoot;
    Tree* tree = &world_.roots[root];
    std::string steps;
    while (below(isFull ? 4 : 2) == 0 && !(tree->list.empty() && tree->table.empty())) {
      const bool isEntry = tree->list.empty() || (!tree->table.empty() && below(2) == 0);
      std::vector<Tree>& children = isEntry ? tree->table : tree->list;
      // The first few are favoured, so that some children grow large too.
      const int64_t index = below(below(2) == 0 ? children.size() : std::min<size_t>(children.size(), 2));
      tree = &children[index];
      steps += "," + std::to_string(isEntry ? 2 * tree->key + 1 : 2 * index);
    }
    const auto action = isFull ? std::array{kRemove, kErase, kChurn, kGive}[below(isResource ? 4 : 3)]
                               : static_cast<Action>(below(isResource ? kAddBytes : kActions));
    const int64_t a = below(60);
    const int64_t b = below(below(3) == 0 ? 40 : 4);
    const size_t dropped = world_.act(*tree, isResource, action, a, b);
    destroyed += isResource ? dropped : 0;
    const int64_t first = tree->table.empty() ? 0 : tree->table.front().n;
    const int64_t lengths =
        mixed(static_cast<int64_t>(tree->list.size()), static_cast<int64_t>(tree->table.size()));
    answers.push_back(std::to_string(mixed(lengths, first + (tree->find(a) != tree->table.end() ? 1 : 0))));
    return "[" + std::to_string(root) + "," + std::to_string(action) + "," + std::to_string(a) + "," +
           std::to_string(b) + steps + "]";
  }

  void transact() {
    const bool fails = below(10) == 0;
    const std::optional<World> before = fails ? std::optional(world_) : std::nullopt;
    std::vector<std::string> answers;
    size_t destroyed = 0;
    std::string orders = nextOrder(answers, destroyed);
    while (below(3) != 0) orders += "," + nextOrder(answers, destroyed);
    Report report =
        run(kObey, {.literals = {"[" + orders + "]", fails ? "true" : "false"}, .signers = {1, 2}});
    INFO(orders << (report.failure ? report.failure->diagnostic.message : ""));
    REQUIRE(report.logs.size() == answers.size() + 1);
    const std::string used = report.logs.back();
    report.logs.pop_back();
    REQUIRE(report.logs == answers);
    REQUIRE(report.succeeded() != fails);
    if (before) {
      world_ = *before;
      return;
    }
    REQUIRE(report.events.size() == destroyed);
    REQUIRE(run(kLook, {.literals = {"false"}}).logs == std::vector{used});
  }

  void requireAllAsModelled() {
    const Report report = run(kLook, {.literals = {"true"}});
    REQUIRE(report.succeeded());
    REQUIRE(report.logs.back() == std::to_string(world_.digest()));
    Store& store = Ledger::of(*engine_).store();
    auditPages(store);
    mostPages_ = std::max(mostPages_, store.names({0, Domain::Page, {}}).size());
  }

  std::mt19937_64 random_;
  std::string statePath_;
  std::shared_ptr<MemoryStore> memory_ = statePath_.empty() ? std::make_shared<MemoryStore>() : nullptr;
  std::optional<Engine> engine_;
  World world_;
  std::vector<std::pair<MemoryStore::Snapshot, World>> snapshots_;
  size_t mostPages_ = 0;
};

TEST_CASE("paged containers in memory agree with a plain model, and leave no page over") {
  constexpr size_t kRound = 1000;
  const char* wanted = std::getenv("CVM_TRANSACTIONS");  // NOLINT(concurrency-mt-unsafe)
  const size_t rounds = wanted != nullptr ? std::stoul(wanted) / kRound : 2;
  for (size_t seed = 0; seed < rounds; ++seed) {
    INFO("seed " << seed);
    Trial(seed, {}).play(kRound);
  }
}

TEST_CASE("paged containers in a state file agree with a plain model") {
  const TemporaryFolder folder;
  Trial(1000, folder.file("ledger.db")).play(200);
}

}  // namespace
}  // namespace cvm
