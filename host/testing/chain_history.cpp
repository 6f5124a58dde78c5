#include "host/testing/chain_history.h"

#include <utility>

namespace cvm {
namespace {

size_t bytesHeldBy(const ExportedValue& event) {
  constexpr size_t kInIndices = 2 * sizeof(void*);
  return sizeof(event) + kInIndices + event.type.size() + event.record.size();
}

}  // namespace

void ChainHistory::addEvent(ExportedValue event) {
  bytesHeld_ += bytesHeldBy(event);
  pending_.push_back(std::move(event));
}

void ChainHistory::seal(MemoryStore::Snapshot state) {
  Block& block = blocks_.emplace_back(Block{branch_.empty() ? 0 : latest(), state});
  block.events.assign(std::move_iterator(pending_.begin()), std::move_iterator(pending_.end()));
  pending_.clear();
  bytesHeld_ += sizeof(Block);
  extendBranch(blocks_.size() - 1);
}

ChainHistory::Events ChainHistory::eventsOfType(std::string_view type) const {
  const auto found = eventsByType_.find(type);
  return found != eventsByType_.end() ? Events(found->second) : Events();
}

// Of two different blocks, the one with the higher number cannot be an ancestor of the other.
void ChainHistory::moveTo(BlockId target) {
  for (const ExportedValue& event : pending_) bytesHeld_ -= bytesHeldBy(event);
  pending_.clear();
  std::vector<BlockId> descent;
  while (latest() != target) {
    if (latest() > target) {
      shortenBranch();
    } else {
      descent.push_back(std::exchange(target, blocks_[target].parent));
    }
  }
  for (; !descent.empty(); descent.pop_back()) extendBranch(descent.back());
}

void ChainHistory::freeFrom(BlockId first) {
  for (; blocks_.size() > first; blocks_.pop_back()) {
    bytesHeld_ -= sizeof(Block);
    for (const ExportedValue& event : blocks_.back().events) bytesHeld_ -= bytesHeldBy(event);
  }
}

void ChainHistory::extendBranch(BlockId block) {
  branch_.push_back(block);
  for (const ExportedValue& event : blocks_[block].events) {
    events_.push_back(&event);
    eventsByType_[event.type].push_back(&event);
  }
}

void ChainHistory::shortenBranch() {
  for (const ExportedValue& event : blocks_[latest()].events) {
    events_.pop_back();
    eventsByType_.at(event.type).pop_back();
  }
  branch_.pop_back();
}

}  // namespace cvm
