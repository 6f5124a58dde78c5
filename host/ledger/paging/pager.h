// Reads pages for the paged containers of one run, and knows which of those are still alive.
//
// A page is not trusted: it must be there, be of the kind and the size that its parent says, and link only to
// older ones. Otherwise the ledger is damaged, which is a FileError.
#pragma once

#include <list>

#include "host/ledger/paging/page_tree.h"
#include "host/ledger/store.h"
#include "host/ledger/value_decoder.h"

namespace cvm {

class OpenContainer;

[[noreturn]] void refusePage(const Store& store, uint64_t page, std::string_view problem);

class Pager final : public PageOpener {
 public:
  Pager(Store& store, StoredTypes& types) : store_(store), types_(types) {}

  void begin(Runtime& runtime) { runtime_ = &runtime; }
  Runtime& runtime() const { return *runtime_; }
  Store& store() const { return store_; }

  Value open(const Type* type, const StoredContainer& stored) override;
  std::vector<PageNode> readBranch(const Subtree& branch, bool isOrdered);
  Leaf readLeaf(const Subtree& leaf, Encoding encoding, const Type* type);

  // The next commit may delete any page, so no paged container outlives its run. One of these ends them.
  /// Makes each flat, with all of its contents. Aborts if there is no room for those.
  void loadAll();
  /// Leaves each empty. For those that only garbage holds.
  void abandonAll() noexcept;

 private:
  friend class OpenContainer;

  /// Calls `read` with the head of a page that has been checked, and a reader of the rest.
  template <class Read>
  auto readPage(const PageLink& link, Encoding encoding, Read read);

  Store& store_;
  StoredTypes& types_;
  Runtime* runtime_ = nullptr;
  std::list<OpenContainer*> open_;
  uint64_t openedCount_ = 0;
};

}  // namespace cvm
