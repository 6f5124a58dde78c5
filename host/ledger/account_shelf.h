// The records of one account in memory, in the order of their keys.
//
// Most accounts have a few small records, and are visited too seldom to stay in the processor's cache. So
// theirs are *packed* into one string, where a tree would cost a miss for each node and each record. An
// account that outgrows that gets a tree for good.
#pragma once

#include <map>
#include <memory>

#include "host/ledger/store.h"

namespace cvm {

class AccountShelf {
 public:
  /// Empty if there is none. It is valid until the next change.
  std::string_view find(const RecordKey& key) const;

  /// Calls `visit` with each key from `from` on, for as long as it returns true.
  template <class Visit>
  void forEachFrom(const RecordKey& from, Visit visit) const {
    if (tree_ != nullptr) {
      for (auto record = tree_->lower_bound(from); record != tree_->end(); ++record) {
        if (!record->second.empty() && !visit(RecordKey(record->first))) return;
      }
      return;
    }
    for (size_t offset = lowerBound(from); offset < packed_.size(); offset += packedAt(offset).size()) {
      if (!visit(packedAt(offset).key(from.address))) return;
    }
  }

  // A commit calls each of these for all its changes, before it goes on to the next. The first two take all
  // the memory that the third needs, and change nothing that can be seen.
  void makeRoom(Change& change);
  void makePlace(const OwnedKey& key);
  /// Exchanges the bytes of a change with those of its record.
  void exchange(Change& change) noexcept;

  uint64_t bytesUsed() const { return bytesUsed_; }
  /// A shelf is blank until it is opened for an account.
  bool isBlank() const { return isBlank_; }
  void open() { isBlank_ = false; }

 private:
  /// A packed record is this, its name and its bytes.
  struct Header {
    Domain domain;
    uint16_t nameSize;
    uint16_t byteCount;
  };
  struct Packed {
    Domain domain;
    std::string_view name;
    std::string_view bytes;

    RecordKey key(uint64_t address) const { return {address, domain, name}; }
    size_t size() const { return sizeof(Header) + name.size() + bytes.size(); }
  };
  /// A commit that failed may leave empty records here, which count as none.
  using Tree = std::map<OwnedKey, std::string, KeyOrder>;

  Packed packedAt(size_t offset) const;
  /// The offset of the first packed record that does not come before `key`.
  size_t lowerBound(const RecordKey& key) const;
  std::string_view bytesIfAt(size_t offset, const RecordKey& key) const;
  void unpack(uint64_t address);
  void exchangePacked(const RecordKey& key, std::string& bytes);

  std::string packed_;
  uint32_t promised_ = 0;  // By how much the commit that is under way may lengthen that.
  bool isBlank_ = true;
  std::unique_ptr<Tree> tree_;
  uint64_t bytesUsed_ = 0;
};

}  // namespace cvm
