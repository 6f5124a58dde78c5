// What stands behind a paged array or dictionary (runtime/paged.h): its trees, as they are in one run.
#pragma once

#include "host/ledger/paging/pager.h"
#include "runtime/paged.h"

namespace cvm {

/// What the two kinds have in common. It is on the pager's list for as long as it lives.
class OpenContainer {
 public:
  OpenContainer(const OpenContainer& other);
  OpenContainer& operator=(const OpenContainer&) = delete;
  virtual ~OpenContainer();

  static OpenContainer& of(const Container& paged) { return dynamic_cast<OpenContainer&>(pagesOf(paged)); }

  Container& container() const { return *container_; }
  /// As it was when it was loaded.
  const StoredContainer& stored() const { return stored_; }
  PageTree& items() { return items_; }

 protected:
  OpenContainer(Pager& pager, Encoding leaves, const Type* type, const StoredContainer& stored);

  Runtime& runtime() const { return pager_.runtime(); }
  /// Joins `pages`, which is this very object, and the container that has just taken it over.
  Value join(Pages& pages, Value container);
  void visitLeaves(const std::function<void(Word&)>& visit);
  /// The flat container of a loaded leaf.
  Word itemsOf(Leaf& leaf, Lookup lookup) const;

  Pager& pager_;
  PageTree items_;

 private:
  StoredContainer stored_;
  Container* container_ = nullptr;
  std::list<OpenContainer*>::iterator place_;
};

class OpenArray final : public ArrayPages, public OpenContainer {
 public:
  static Value make(Pager& pager, const Type* type, const StoredContainer& stored);

  Value copy() const override;
  void forEachLeaf(const std::function<void(Word&)>& visit) override { visitLeaves(visit); }
  size_t length() const override { return items_.root().stored.count; }
  ElementPlace find(size_t index, Lookup lookup) override;
  void noteResize(int change) noexcept override;

 private:
  using OpenContainer::OpenContainer;
  OpenArray(const OpenArray& other) : ArrayPages(other), OpenContainer(other) {}  // Without the path.
  static Value wrap(OpenArray* pages);

  // The way to the leaf that was found last, since the next element is usually there too.
  std::vector<PageNode*> path_;
  size_t leafStart_ = 0;
};

class OpenDictionary final : public DictionaryPages, public OpenContainer {
 public:
  static Value make(Pager& pager, const Type* type, const StoredContainer& stored);

  /// It stays as it was stored until the commit: a removed key is found, and then seen to be gone.
  const PageTree& index() const { return *index_; }

  Value copy() const override;
  void forEachLeaf(const std::function<void(Word&)>& visit) override;
  Dictionary::Entry* findStored(Word key, Lookup lookup) override;
  Word removeStored(Word key) override;
  StoredPosition start() const override { return {firstLive_ - 1, removals_}; }
  bool advance(StoredPosition& position) override;
  const Dictionary::Entry* entryAt(const StoredPosition& position) override;

 private:
  struct Place {
    Leaf* leaf = nullptr;
    size_t position = 0;
  };

  OpenDictionary(Pager& pager, const Type* type, const StoredContainer& stored);
  OpenDictionary(const OpenDictionary& other) = default;
  static Value wrap(OpenDictionary* pages, size_t length);

  /// Of the entry with this key, if it was stored and has not been removed.
  Place locate(Word key);
  Dictionary::Entry& entryIn(Place place, Lookup lookup);

  std::shared_ptr<PageTree> index_;
  uint32_t removals_ = 0;
  uint64_t firstLive_ = 1;  // No entry with a lower number is left, so a queue is read in constant time.
};

/// What the index has for a key that is in the form of `type`. State files hold these, so it never changes.
uint64_t fingerprintOf(Runtime& runtime, Word key, const Type* type);

}  // namespace cvm
