#include "host/debugging/value_parts.h"

#include <algorithm>

#include "runtime/array.h"
#include "runtime/composite.h"
#include "runtime/entry_cursor.h"
#include "runtime/reference.h"

namespace cvm {
namespace {

// A dictionary has no index by position, so a later stretch costs a walk past those before it.
std::vector<ValuePart> entriesOf(Runtime& runtime, Dictionary& dictionary, size_t first, size_t end) {
  std::vector<ValuePart> parts;
  const Value owner = makeEntryCursor(runtime, dictionary);
  auto& cursor = owner.as<EntryCursor>();
  for (size_t index = 0; index < end && advanceCursor(cursor); ++index) {
    if (index < first) continue;
    const Dictionary::Entry& entry = *entryAt(cursor);
    parts.push_back({.key = keyOf(runtime, dictionary, entry),
                     .value = valueOf(runtime, dictionary, entry),
                     .type = dictionary.type->element});
  }
  return parts;
}

ValuePart memberOf(Runtime& runtime, const Composite& composite, size_t index) {
  const std::vector<Layout::Field>& fields = composite.layout().fields;
  if (index >= fields.size()) {
    const Word attachment = attachmentsOf(composite)[index - fields.size()];
    const Type* type = toObject(attachment)->type;
    return {.name = "[" + displayName(type) + "]", .value = Value::share(attachment), .type = type};
  }
  const Layout::Field& field = fields[index];
  if (!isSet(composite, field)) return {.name = field.name, .type = field.type};
  return {.name = field.name, .value = fieldOf(runtime, composite, field), .type = field.type};
}

}  // namespace

Word contentOf(Runtime& runtime, Word any) {
  any = withoutSomes(any);
  if (!isObjectOf(any, ObjectKind::Reference)) return any;
  auto& reference = *toObject<Reference>(any);
  return reference.isDead() ? kAbsent : withoutSomes(dereference(runtime, reference));
}

size_t partCountOf(Word content) {
  if (isObjectOf(content, ObjectKind::Array)) return lengthOf(*toObject<Array>(content));
  if (isObjectOf(content, ObjectKind::Dictionary)) return toObject<Dictionary>(content)->length;
  if (!isObjectOf(content, ObjectKind::Composite)) return 0;
  const auto& composite = *toObject<Composite>(content);
  return composite.layout().fields.size() + attachmentsOf(composite).size();
}

std::vector<ValuePart> partsOf(Runtime& runtime, Word content, size_t first, size_t count) {
  const size_t total = partCountOf(content);
  if (first >= total) return {};
  const size_t end = first + std::min(count, total - first);
  if (isObjectOf(content, ObjectKind::Dictionary))
    return entriesOf(runtime, *toObject<Dictionary>(content), first, end);
  std::vector<ValuePart> parts;
  for (size_t index = first; index < end; ++index) {
    if (isObjectOf(content, ObjectKind::Array)) {
      const auto& array = *toObject<Array>(content);
      parts.push_back({.value = elementAt(runtime, array, index), .type = array.type->element});
    } else {
      parts.push_back(memberOf(runtime, *toObject<Composite>(content), index));
    }
  }
  return parts;
}

}  // namespace cvm
