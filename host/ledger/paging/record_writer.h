// Turns values into records, and the large containers in them into pages.
//
// It first walks a value from the bottom up. Each array or dictionary that is too large to stay in its
// parent's record, with what is inside it already decided, is written as pages there and then. Encoding the
// parent finds only a link. So nothing is encoded twice, and no depth of nesting makes anything recurse.
//
// Of a container that is paged already, the walk sees only the loaded leaves that have changed. It changes
// nothing in memory, so it also serves to ask how large a record would be.
#pragma once

#include <unordered_map>

#include "host/ledger/paging/open_containers.h"
#include "host/ledger/paging/page_changes.h"
#include "host/ledger/value_encoder.h"

namespace cvm {

class RecordWriter final : private PagedForms {
 public:
  /// The values must not change while this lives.
  RecordWriter(Pager& pager, ValueEncoder& encoder, PageSizes sizes)
      : pager_(pager), encoder_(encoder), sizes_(sizes), pages_(pager.store(), pager.runtime().heap) {}

  /// Whether the value differs from what `imprint` was taken of, in its own words or in its pages.
  bool hasChanged(Word value, const Imprint& imprint);
  /// The record, valid until the next call. Aborts if the value cannot be stored.
  const std::string& encode(const RecordKey& key, Word value);

  PageChanges& pages() { return pages_; }

 private:
  /// What has been decided for a container.
  struct Plan {
    size_t bytes;  // Roughly what it adds to its parent.
    std::optional<StoredContainer> paged;
    bool isChanged = true;
  };
  struct Frame {
    Container* container;
    size_t firstPart;  // Of `parts_`, which holds those that are still to be planned.
    size_t bytes;
  };

  const StoredContainer* find(const Container& container) const override;

  void plan(Word value);
  void open(Container& container);
  /// Adds to the innermost frame.
  void addContents(Container& flat);
  void addPart(Word word);
  Plan close(const Frame& frame);
  Plan closePaged(const Frame& frame);
  bool hasChangedPages(const Imprint& imprint) const;
  bool isChanged(const Leaf& leaf) const;

  StoredContainer writeArray(PageTree& items, size_t length);
  /// `added` may be nil.
  StoredContainer writeDictionary(PageTree& items, PageTree& index, StoredContainer stored,
                                  const Value& added);
  StoredTree writeTree(PageTree& tree);

  Pager& pager_;
  ValueEncoder& encoder_;
  PageSizes sizes_;
  PageChanges pages_;
  std::unordered_map<const Container*, Plan> plans_;  // Of those that are paged, or may be met again.
  std::vector<Frame> frames_;
  std::vector<Container*> parts_;
};

}  // namespace cvm
