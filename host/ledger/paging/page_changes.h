// The pages that one commit adds and deletes.
//
// A page is kept for as long as a record or another page links to it. Nearly every page has one such
// *holder*; only where a stored struct container was copied do some have more, and then a record says how
// many. So the commit counts the links that come and go, and a page whose count reaches zero is deleted,
// which takes away its own links in turn. New pages that turn out not to be needed are never written.
#pragma once

#include <map>

#include "host/ledger/record_format.h"
#include "host/ledger/store.h"
#include "runtime/heap.h"

namespace cvm {

class PageChanges {
 public:
  /// The new pages must fit within the limit of `heap`.
  PageChanges(Store& store, const Heap& heap) : store_(store), heap_(heap) {}

  /// Gives a page its number, which is higher than that of any other.
  PageLink add(std::string page);
  /// Of a page that `add` was given, without those below it.
  size_t sizeOf(const PageLink& link) const { return added_[link.page - firstAdded_].size(); }

  /// Counts the links of a record whose bytes change. Either may be empty.
  void noteRecord(std::string_view before, std::string_view after);
  /// Adds what follows from all that.
  void finish(std::vector<Change>& changes);

 private:
  void countLinks(std::string_view record, int64_t change);
  void settle(uint64_t page, int64_t change, std::vector<Change>& changes);

  Store& store_;
  const Heap& heap_;
  size_t addedBytes_ = 0;
  uint64_t firstAdded_ = 0;
  std::vector<std::string> added_;
  std::map<uint64_t, int64_t> holderChanges_;
};

/// Reads every record and page, and throws FileError unless each page has exactly the holders that it should.
void auditPages(Store& store);

}  // namespace cvm
