// An escape lasts as long as its runtime. The limit on memory ends a run long before the reserved words do.
#include "runtime/raw_optional.h"

#include "runtime/heap.h"

namespace cvm {

Word EscapeTable::escape(Heap& heap, Word payload) {
  constexpr size_t kBytesPerEscape = 64;
  if (const auto known = escapes_.find(payload); known != escapes_.end()) return known->second;
  heap.require(kBytesPerEscape);
  heap.holdForever(kBytesPerEscape);
  payloads_.push_back(payload);
  return escapes_[payload] = kFirstEscape + payloads_.size() - 1;
}

}  // namespace cvm
