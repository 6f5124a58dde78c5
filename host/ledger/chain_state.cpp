#include "host/ledger/chain_state.h"

#include <xxhash.h>

#include <algorithm>
#include <ctime>
#include <random>

#include "host/ledger/record_format.h"
#include "host/support/files.h"
#include "stdlib/crypto/keccak.h"

namespace cvm {
namespace {

constexpr std::string_view kStateName = "state";

/// Blocks take turns in a fixed number of records, so that the ledger does not grow with each.
std::string blockName(uint64_t height) {
  return "block" + orderedNumber(height % ChainState::kRememberedBlocks);
}

Change recordOfNumbers(std::string_view name, std::initializer_list<uint64_t> numbers) {
  Change change{OwnedKey({0, Domain::Chain, name}), {}};
  for (const uint64_t number : numbers) appendNumber(change.bytes, number);
  return change;
}

}  // namespace

uint64_t LedgerHooks::now() { return static_cast<uint64_t>(std::time(nullptr)); }

bool ChainState::readNumbers(std::string_view name, std::initializer_list<uint64_t*> numbers) {
  const std::string bytes = store_.read({0, Domain::Chain, name});
  if (bytes.empty()) return false;
  try {
    RecordReader reader(bytes);
    for (uint64_t* number : numbers) *number = reader.number();
  } catch (const MalformedRecord&) {
    throw FileError("cannot use " + store_.name() + ": it is damaged (its record of blocks is cut short)");
  }
  return true;
}

void ChainState::load(LedgerHooks& hooks, bool extendsChain) {
  hooks_ = &hooks;
  extendsChain_ = extendsChain;
  nextTimestamp_.reset();
  pretendedHeight_.reset();
  draws_ = 0;
  Record& record = record_;
  if (!readNumbers(kStateName, {&record.latest.height, &record.latest.timestamp, &record.transactionIndex,
                                &record.uuidCount, &record.lastAddress, &record.codeStamp})) {
    record = {{0, hooks.now()}};
  }
}

void ChainState::followLatestBlock() {
  readNumbers(kStateName, {&record_.latest.height, &record_.latest.timestamp});
}

void ChainState::seal(std::vector<Change>& changes) {
  const BlockHeader previous = std::exchange(record_.latest, currentBlock());
  changes.push_back(recordOfNumbers(blockName(previous.height), {previous.height, previous.timestamp}));
  record_.transactionIndex = 0;
}

void ChainState::save(std::vector<Change>& changes) const {
  changes.push_back(
      recordOfNumbers(kStateName, {record_.latest.height, record_.latest.timestamp, record_.transactionIndex,
                                   record_.uuidCount, record_.lastAddress, record_.codeStamp}));
}

uint64_t ChainState::nextAddress(uint64_t first) {
  record_.lastAddress = std::max(record_.lastAddress + 1, first);
  return record_.lastAddress;
}

void ChainState::noteCodeChange(const RecordKey& key, std::string_view code) {
  const std::string change = orderedNumber(key.address) + std::string(key.name) + '\0' + std::string(code);
  record_.codeStamp = XXH3_64bits_withSeed(change.data(), change.size(), record_.codeStamp);
}

BlockHeader ChainState::currentBlock() {
  if (pretendedHeight_) return {*pretendedHeight_, record_.latest.timestamp};
  if (!extendsChain_) return record_.latest;
  if (!nextTimestamp_) nextTimestamp_ = hooks_->now();
  return {record_.latest.height + 1, *nextTimestamp_};
}

std::optional<BlockHeader> ChainState::blockAt(uint64_t height) {
  if (height == currentBlock().height) return currentBlock();
  if (height == record_.latest.height) return record_.latest;
  BlockHeader header;
  const bool isKnown = readNumbers(blockName(height), {&header.height, &header.timestamp});
  return isKnown && header.height == height ? std::optional(header) : std::nullopt;
}

std::array<uint8_t, 32> ChainState::nextRandomBytes() {
  if (!seed_) {
    std::random_device device;
    seed_ = uint64_t{device()} << 32 | device();
  }
  const uint64_t height = record_.latest.height + (extendsChain_ ? 1 : 0);
  std::string input;
  for (const uint64_t number : {*seed_, height, record_.transactionIndex, draws_++})
    appendNumber(input, number);
  return sha3Hash(asBytes(input));
}

}  // namespace cvm
