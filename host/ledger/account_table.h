// The accounts of a store in memory, by address. It is open-addressed, so that finding one misses the cache
// once: with `std::unordered_map` that took a tenth of the time of a token transfer.
#pragma once

#include <bit>
#include <utility>

#include "host/ledger/account_shelf.h"

namespace cvm {

class AccountTable {
 public:
  struct alignas(64) Entry {
    uint64_t address = 0;
    AccountShelf shelf;  // Blank in an entry that is free.
  };

  /// A blank one for an account that has never had a record.
  const AccountShelf& at(uint64_t address) const { return entries_[indexOf(address)].shelf; }

  /// It stays in place until another is added.
  AccountShelf& findOrAdd(uint64_t address) {
    if (AccountShelf& known = entries_[indexOf(address)].shelf; !known.isBlank()) return known;
    if (2 * (count_ + 1) > entries_.size()) grow();
    Entry& entry = entries_[indexOf(address)];
    entry.shelf.open();
    entry.address = address;
    ++count_;
    return entry.shelf;
  }

  std::span<const Entry> entries() const { return entries_; }

 private:
  size_t indexOf(uint64_t address) const {
    constexpr uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
    size_t index = address * kGoldenRatio >> (std::countl_zero(uint64_t{entries_.size()}) + 1);
    while (!entries_[index].shelf.isBlank() && entries_[index].address != address)
      index = (index + 1) & (entries_.size() - 1);
    return index;
  }

  void grow() {
    for (Entry& entry : std::exchange(entries_, std::vector<Entry>(2 * entries_.size()))) {
      if (!entry.shelf.isBlank()) entries_[indexOf(entry.address)] = std::move(entry);
    }
  }

  std::vector<Entry> entries_ = std::vector<Entry>(8);  // A power of two, and at most half of them in use.
  size_t count_ = 0;
};

}  // namespace cvm
