// Turns a value into the bytes of a record, or some items of a container into those of a page.
#pragma once

#include <string>
#include <vector>

#include "host/ledger/record_format.h"
#include "runtime/runtime.h"

namespace cvm {

struct Composite;

/// The ledger keeps keys and controllers as built-in composites, but programs may not store those.
enum class BuiltinComposites : bool { Refuse, Allow };

/// Says which containers are in pages.
class PagedForms {
 public:
  virtual ~PagedForms() = default;

  /// Null for one that is to be written where it stands.
  virtual const StoredContainer* find(const Container& container) const = 0;
};

class ValueEncoder {
 public:
  /// What is exported may be an event or hold references, each of which stands for what it points at.
  enum class Purpose : bool { Store, Export };

  explicit ValueEncoder(Purpose purpose = Purpose::Store) : exports_(purpose == Purpose::Export) {}

  /// The record for a word in any form, valid until the next call. Aborts if it cannot be stored. Without
  /// `forms`, it holds everything and links to no page.
  const std::string& encode(Runtime& runtime, Word any, BuiltinComposites builtins,
                            const PagedForms* forms = nullptr);

  // For pages: `prepare`, and then for each `beginPage`, its items or links, and `finishPage`.
  void prepare(Runtime& runtime, BuiltinComposites builtins, const PagedForms* forms);
  void beginPage();
  /// The element or the entry at a position of a flat container.
  void addItem(const Container& container, size_t position);
  void addLink(const PageLink& link) { links_.push_back(link); }
  /// So far, apart from the names of types and fields, which each page spells once however few items it has.
  size_t contentBytes() const { return out_.size() - spelledBytes_ + links_.size() * (kPageNumberBytes + 2); }
  const std::string& finishPage(Encoding encoding);

 private:
  /// A flat container whose contents are being written.
  struct Frame {
    Value container;
    size_t next = 0;
  };
  /// What the record has said of a type so far.
  struct Mention {
    uint32_t position = 0;  // One more than its place among the record's types; zero for none.
    const Layout* lastShape =
        nullptr;  // Of the value whose fields were named last: its remnant's, or its own.
  };

  void writeWhole(Word any);
  /// A container's contents are left to `writeNextContent`.
  void writeValue(Word any);
  Word withoutReference(Word any);
  void writeNumber(TypeKind kind, Word boxed);
  void writePaged(const Type* type, const StoredContainer& stored);
  void openArray(Word word);
  void openComposite(Word word);
  const Composite* keptRemnant(const Composite& composite) const;
  Value partOf(const Composite& composite, size_t index) const;
  /// Writes the next content of the innermost container, if it has any more.
  bool writeNextContent();
  void writeType(const Type* type, unsigned depth = 0);
  void spellType(const Type* type, unsigned depth);
  void writeTypes(std::span<const Type* const> types, unsigned depth);
  void writeTag(Tag tag) { out_.push_back(static_cast<char>(tag)); }
  void chargeForGrowth();

  bool exports_;
  Runtime* runtime_ = nullptr;
  BuiltinComposites builtins_ = BuiltinComposites::Refuse;
  const PagedForms* forms_ = nullptr;
  std::string out_;  // Without its head, until it is finished.
  std::vector<PageLink> links_;
  size_t spelledBytes_ = 0;
  size_t chargedBytes_ = 0;
  std::vector<Frame> frames_;
  std::vector<Mention> mentions_;    // By `Type::index`.
  std::vector<uint32_t> mentioned_;  // The indices of those that are set, in order.
};

}  // namespace cvm
