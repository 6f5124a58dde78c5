// Visits a value and everything in it, in order, without recursion. Printing and exporting are built on it.
//
// A value is written out in full wherever it is shared, so the text can be exponentially larger than the
// value. A walk that turns out to be long therefore measures what lies ahead, in time linear in the value's
// own size, and aborts at once if that cannot fit in memory.
#pragma once

#include "runtime/composite.h"

namespace cvm {

/// Where a part stands in the value that holds it.
struct PartPlace {
  size_t index;  // Among the parts that are visited. A dictionary's keys and values alternate.
  /// The name of a field. Empty for anything else, an attachment included.
  std::string_view name;
};

class ValueVisitor {
 public:
  virtual ~ValueVisitor() = default;

  /// Sees a word in any form, and says whether to visit its parts. Only a container, a Some, a range and a
  /// reference have parts.
  virtual bool enter(Word any) = 0;
  virtual void beforePart(const Object& whole, PartPlace place, Word part) = 0;
  /// Ends an object whose parts have been visited.
  virtual void leave(const Object& whole, size_t partCount) = 0;
  /// Takes the place of `enter` for a reference inside its own target.
  virtual void cycle() = 0;
  /// Whether a field that an initialiser has yet to set is visited, as `kAbsent`, or left out.
  virtual bool seesUnsetFields() const { return false; }
};

void walkValue(Runtime& runtime, Word any, ValueVisitor& visitor);

/// A lower bound on the text of `any`, with all sharing undone: its strings and limbs, three bytes for each
/// element, and two for each other object.
size_t expandedBytes(Runtime& runtime, Word any);

}  // namespace cvm
