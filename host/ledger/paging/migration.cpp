#include "host/ledger/paging/migration.h"

#include "host/ledger/paging/record_writer.h"
#include "runtime/abort.h"

namespace cvm {
namespace {

struct NoDeclaredTypes final : StoredTypes {
  const Type* loadType(std::string_view /*id*/) override { return nullptr; }
};

}  // namespace

std::vector<Change> pagedFormOf(Store& store, const RecordKey& key, std::string_view record) try {
  Runtime runtime;
  runtime.heap.setLimit(Heap::kLargestLimit);
  NoDeclaredTypes types;
  Pager pager(store, types);
  pager.begin(runtime);
  const Value value = decodeValue(runtime, types, record);
  ValueEncoder encoder;
  RecordWriter writer(pager, encoder, {});
  std::vector<Change> changes{{OwnedKey(key), writer.encode(key, value.word())}};
  writer.pages().noteRecord({}, changes.front().bytes);
  writer.pages().finish(changes);
  return changes;
} catch (const MalformedRecord&) {
  return {};  // It stays as it is, and is refused when it is used. That must not lock the rest of the ledger.
} catch (const Abort& abort) {
  if (abort.code == AbortCode::MemoryLimit) throw;
  return {};
}

}  // namespace cvm
