// What is inside a value. Nothing else in the debugger knows how a container holds its contents, and this
// reads only the stretch that is asked for, so a stored container of any size can be looked at.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/runtime.h"

namespace cvm {

/// An element, an entry, a field or an attachment. Values are aliases in any form.
struct ValuePart {
  std::string name;            // Of a field or an attachment.
  std::optional<Value> key;    // Of an entry.
  std::optional<Value> value;  // Nothing for a field that has not been set.
  const Type* type;            // As declared.
};

/// The value inside all optionals and behind a reference, borrowed from `any`; `kAbsent` behind a dead
/// reference. May abort, as may the others.
Word contentOf(Runtime& runtime, Word any);

/// These two take what `contentOf` gives. Anything but a container has no parts.
size_t partCountOf(Word content);
/// Fewer than `count` at the end.
std::vector<ValuePart> partsOf(Runtime& runtime, Word content, size_t first, size_t count);

}  // namespace cvm
