#include "host/ledger/account_shelf.h"

namespace cvm {
namespace {

constexpr size_t kMostPackedBytes = 1024;
constexpr size_t kCacheLineBytes = 64;

/// Of a packed record. `std::swap_ranges` would go a byte at a time.
void swapBytes(char* left, char* right, size_t size) {
  char spare[kMostPackedBytes];
  std::memcpy(spare, left, size);
  std::memcpy(left, right, size);
  std::memcpy(right, spare, size);
}

}  // namespace

AccountShelf::Packed AccountShelf::packedAt(size_t offset) const {
  Header header{};
  std::memcpy(&header, &packed_[offset], sizeof(Header));
  const char* name = &packed_[offset + sizeof(Header)];
  return {header.domain, {name, header.nameSize}, {name + header.nameSize, header.byteCount}};
}

size_t AccountShelf::lowerBound(const RecordKey& key) const {
  // Each record says where the next is, so without this the misses of the cache would come one after another.
  for (size_t line = 0; line < packed_.size(); line += kCacheLineBytes) __builtin_prefetch(&packed_[line]);
  size_t offset = 0;
  while (offset < packed_.size() && KeyOrder()(packedAt(offset).key(key.address), key))
    offset += packedAt(offset).size();
  return offset;
}

std::string_view AccountShelf::bytesIfAt(size_t offset, const RecordKey& key) const {
  if (offset == packed_.size()) return {};
  const Packed record = packedAt(offset);
  return record.domain == key.domain && record.name == key.name ? record.bytes : std::string_view();
}

std::string_view AccountShelf::find(const RecordKey& key) const {
  if (tree_ == nullptr) return bytesIfAt(lowerBound(key), key);
  const auto found = tree_->find(key);
  return found != tree_->end() ? found->second : std::string_view();
}

void AccountShelf::unpack(uint64_t address) {
  auto tree = std::make_unique<Tree>();
  for (size_t offset = 0; offset < packed_.size(); offset += packedAt(offset).size())
    tree->emplace(OwnedKey(packedAt(offset).key(address)), packedAt(offset).bytes);
  tree_ = std::move(tree);
  std::string().swap(packed_);
}

void AccountShelf::makeRoom(Change& change) {
  if (tree_ != nullptr) return;
  const size_t formerSize = find(change.key).size();
  if (formerSize == change.bytes.size()) return;
  const size_t growth = promised_ + sizeof(Header) + change.key.name.size() + change.bytes.size();
  if (packed_.size() + growth > kMostPackedBytes) return unpack(change.key.address);
  promised_ = static_cast<uint32_t>(growth);
  packed_.reserve(packed_.size() + promised_);
  change.bytes.reserve(change.bytes.size() + formerSize);
}

void AccountShelf::makePlace(const OwnedKey& key) {
  if (tree_ != nullptr) tree_->try_emplace(key);
}

void AccountShelf::exchange(Change& change) noexcept {
  auto& [key, bytes] = change;
  bytesUsed_ += footprintOf(key, bytes);
  if (tree_ == nullptr) {
    exchangePacked(key, bytes);
  } else {
    const auto place = tree_->find(key);
    place->second.swap(bytes);
    if (place->second.empty()) tree_->erase(place);
  }
  bytesUsed_ -= footprintOf(key, bytes);
}

void AccountShelf::exchangePacked(const RecordKey& key, std::string& bytes) {
  promised_ = 0;
  const size_t offset = lowerBound(key);
  const std::string_view former = bytesIfAt(offset, key);
  const size_t size = bytes.size();
  const size_t start = offset + sizeof(Header) + key.name.size();
  if (former.size() == size) {
    if (size != 0) swapBytes(bytes.data(), &packed_[start], size);
    return;
  }
  bytes += former;
  if (!former.empty()) packed_.erase(offset, start - offset + former.size());
  if (size != 0) {
    const Header header{key.domain, static_cast<uint16_t>(key.name.size()), static_cast<uint16_t>(size)};
    packed_.insert(offset, start - offset + size, '\0');
    std::memcpy(&packed_[offset], &header, sizeof(Header));
    key.name.copy(&packed_[offset + sizeof(Header)], key.name.size());
    bytes.copy(&packed_[start], size);
  }
  bytes.erase(0, size);
}

}  // namespace cvm
