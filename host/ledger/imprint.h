// Tells whether a value has changed since it was loaded, without encoding it and without any help from the
// code that writes. A store to a field stays one instruction, whether or not the value is in an account.
//
// An imprint is a copy of the words of each container in the value, parents before their children:
//
//   Collection { items: [a, b] }      (collection: nil items)  (items: a b)  (a: nil 7 "x")  (b: nil 8 "y")
//
// Comparing goes in the same order and stops at the first difference. So it only looks at a container that a
// live parent still points at, though the imprint does not count containers. It does count the immutable
// objects, whose addresses then stand for their contents.
//
// It may see a change where there is none, as when a struct has been replaced by its copy, but never misses
// one. It does not look into a paged container, whose leaves have imprints of their own.
#pragma once

#include <vector>

#include "runtime/object.h"

namespace cvm {

class Imprint {
 public:
  Imprint() = default;
  /// Of a word in any form.
  explicit Imprint(Word value);

  /// `value` may be another object than the one that it was taken of, such as a clone.
  bool matches(Word value) const;

  /// Only while it matches.
  std::span<Container* const> pagedParts() const { return paged_; }

 private:
  void note(Word word, std::vector<const Object*>& pending);

  /// For each mutable object: its word, its type, a number of bytes, and those bytes in whole words.
  std::vector<Word> words_;
  std::vector<Value> immutables_;
  std::vector<Container*> paged_;
  Word value_ = kAbsent;
};

/// Whether anything but `root` itself may lead into the value that it points at: a register, a reference, or
/// a copy that shares a part. Of a value with pages, that is always assumed.
bool isHeldElsewhere(const Reference& root);

}  // namespace cvm
