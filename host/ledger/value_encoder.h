// Turns a value into the bytes of a record. Equal values give equal bytes, which is how the ledger tells
// whether a value has changed.
#pragma once

#include <string>
#include <vector>

#include "host/ledger/record_format.h"
#include "runtime/runtime.h"

namespace cvm {

struct Composite;

/// The ledger keeps keys and controllers as built-in composites, but programs may not store those.
enum class BuiltinComposites : bool { Refuse, Allow };

class ValueEncoder {
 public:
  /// What is exported may be an event or hold references, each of which stands for what it points at.
  enum class Purpose : bool { Store, Export };

  explicit ValueEncoder(Purpose purpose = Purpose::Store) : exports_(purpose == Purpose::Export) {}

  /// The record for a word in any form, valid until the next call. Aborts if it cannot be stored.
  const std::string& encode(Runtime& runtime, Word any, BuiltinComposites builtins);

 private:
  /// A container whose contents are being written.
  struct Frame {
    Word container;
    size_t next = 0;
  };
  /// What the record has said of a type so far.
  struct Mention {
    uint32_t position = 0;  // One more than its place among the record's types; zero for none.
    bool hasFieldNames = false;
  };

  void writeValue(Word any);
  Word withoutReference(Word any);
  void writeNumber(TypeKind kind, Word boxed);
  void openArray(Word word);
  void openComposite(Word word);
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
  std::string out_;
  size_t chargedBytes_ = 0;
  std::vector<Frame> frames_;
  std::vector<Mention> mentions_;    // By `Type::index`.
  std::vector<uint32_t> mentioned_;  // The indices of those that are set, in order.
};

}  // namespace cvm
