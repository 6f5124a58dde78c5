// The blocks of a test chain with their events, and the way back to any of them.
//
// Blocks form a tree, since a test may return to one and go on from there. A snapshot is just a block. The
// branch that leads to the latest block is also laid out by height, with its events by type, so that a
// question costs what it returns. Moving to another block costs the blocks and events between the two.
#pragma once

#include <deque>
#include <map>

#include "host/ledger/memory_store.h"

namespace cvm {

/// A value that has left the chain's machine, which may be replaced between any two runs.
struct ExportedValue {
  std::string type;    // Its identifier.
  std::string record;  // For `decodeValue`.
};

class ChainHistory {
 public:
  /// Blocks are numbered as they are sealed, so a parent's is the lower.
  using BlockId = size_t;
  using Events = std::span<const ExportedValue* const>;

  /// Adds to the next block.
  void addEvent(ExportedValue event);
  const std::deque<ExportedValue>& pendingEvents() const { return pending_; }
  /// The first block is at height zero.
  void seal(MemoryStore::Snapshot state);

  uint64_t blockCount() const { return branch_.size(); }
  BlockId blockAt(uint64_t height) const { return branch_.at(height); }
  BlockId latest() const { return branch_.back(); }
  MemoryStore::Snapshot latestState() const { return blocks_[latest()].state; }

  /// Those of the blocks up to the latest, in order.
  Events events() const { return events_; }
  Events eventsOfType(std::string_view type) const;

  /// Makes a block the latest, and drops the pending events.
  void moveTo(BlockId target);

  /// The identifier that the next block will have.
  BlockId nextId() const { return blocks_.size(); }
  /// Frees the blocks from this one on, none of which may lead to the latest.
  void freeFrom(BlockId first);

  size_t bytesHeld() const { return bytesHeld_; }

 private:
  struct Block {
    BlockId parent;
    MemoryStore::Snapshot state;
    std::vector<ExportedValue> events;
  };

  void extendBranch(BlockId block);
  void shortenBranch();

  std::deque<Block> blocks_;
  std::deque<ExportedValue> pending_;
  std::vector<BlockId> branch_;  // By height.
  std::vector<const ExportedValue*> events_;
  std::map<std::string, std::vector<const ExportedValue*>, std::less<>> eventsByType_;
  size_t bytesHeld_ = 0;
};

}  // namespace cvm
