// The store in memory beside a plain map, with accounts on both sides of the size at which they are unpacked.
#include "host/ledger/memory_store.h"

#include <random>

#include "tests/unit/catch.h"

namespace cvm {
namespace {

constexpr uint64_t kAccounts = 40;
using Model = std::map<std::pair<uint64_t, std::string>, std::string>;

void requireSame(MemoryStore& store, const Model& model) {
  for (uint64_t address = 0; address < kAccounts; ++address) {
    std::vector<std::string> names;
    uint64_t used = 0;
    for (auto record = model.lower_bound({address, ""}); record != model.lower_bound({address + 1, ""});
         ++record) {
      names.push_back(record->first.second);
      used += names.back().size() + record->second.size();
      REQUIRE(store.read({address, Domain::Code, names.back()}) == record->second);
    }
    REQUIRE(store.names({address, Domain::Code, ""}) == names);
    REQUIRE(store.firstName({address, Domain::Code, ""}).value_or("") ==
            (names.empty() ? "" : names.front()));
    REQUIRE(store.read({address, Domain::Code, "absent"}).empty());
    REQUIRE(store.bytesUsed(address) == used);
  }
}

}  // namespace

TEST_CASE("the store in memory agrees with a map, across commits and snapshots") {
  std::mt19937_64 random(7);
  MemoryStore store;
  Model model;
  std::vector<std::pair<MemoryStore::Snapshot, Model>> snapshots;
  for (int round = 0; round < 300; ++round) {
    Model written;
    for (int count = 0; count < 12; ++count) {
      const uint64_t address = random() % kAccounts;
      const size_t size = random() % 3 == 0 ? 0 : random() % (4 + 8 * address);
      written[{address, std::string(1 + random() % 8, 'n')}] = std::string(size, static_cast<char>(random()));
    }
    std::vector<Change> changes;
    for (const auto& [key, bytes] : written) {
      changes.push_back({OwnedKey({key.first, Domain::Code, key.second}), bytes});
      model.erase(key);
      if (!bytes.empty()) model.emplace(key, bytes);
    }
    store.commit(changes);
    if (round > 100 && round % 10 == 0) snapshots.emplace_back(store.snapshot(), model);
    if (round > 150 && round % 17 == 0) {
      const auto& [snapshot, earlier] = snapshots[random() % snapshots.size()];
      store.restore(snapshot);
      model = earlier;
    }
    requireSame(store, model);
  }
}

TEST_CASE("keys are in the order of their bytes, whatever their lengths", "[ledger]") {
  std::mt19937_64 random(1);
  const auto name = [&] {
    std::string text(random() % 27, 'k');
    if (!text.empty()) text[random() % text.size()] = "\0k\x7f\x80\xff"[random() % 5];
    return text;
  };
  for (int round = 0; round < 20'000; ++round) {
    const std::string left = name();
    const std::string right = name();
    REQUIRE(KeyOrder()({1, Domain::Storage, left}, {1, Domain::Storage, right}) == (left < right));
  }
}

}  // namespace cvm
