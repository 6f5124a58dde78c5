// The work of a comparison follows the size of the two identifiers, so that is what it is charged.
#include "vm/bytecode/verify/type_relations.h"

#include "runtime/boxing.h"
#include "vm/bytecode/verify/passes.h"

namespace cvm {
namespace {

/// Smaller pairs are quicker to compare again than to remember.
constexpr size_t kLargestFreePair = 256;
constexpr size_t kBytesPerModule = size_t{64} << 20;
constexpr size_t kBytesPerInstruction = 1024;

}  // namespace

TypeRelations::TypeRelations(const Module& module, TypeTable& table)
    : table_(table), bytesLeft_(kBytesPerModule) {
  for (const Function& function : module.functions) bytesLeft_ += kBytesPerInstruction * function.code.size();
}

bool TypeRelations::isBelow(const Type* sub, const Type* super) {
  const size_t bytes = sub->id.size() + super->id.size();
  if (sub == super || bytes <= kLargestFreePair) return isSubtype(sub, super);
  const auto [answer, isNew] = answers_.try_emplace(uint64_t{sub->index} << 32 | super->index);
  if (!isNew) return answer->second;
  require(bytes <= bytesLeft_, Fault::TooComplex, "too many large types are compared");
  bytesLeft_ -= bytes;
  return answer->second = isSubtype(sub, super);
}

bool TypeRelations::fits(const Type* from, const Type* to) {
  return from == to || (!from->is(TypeKind::Cell) && isBelow(from, to) && haveSameForm(from, to));
}

const Type* TypeRelations::withoutEntitlements(const Type* outer) {
  const bool mayHoldReferences = outer->is(TypeKind::Reference) || outer->is(TypeKind::Optional) ||
                                 outer->isArray() || outer->is(TypeKind::Dictionary);
  if (!mayHoldReferences) return outer;
  if (const auto known = unentitled_.find(outer); known != unentitled_.end()) return known->second;
  const Type* element = withoutEntitlements(outer->element);
  return unentitled_[outer] =
             outer->is(TypeKind::Reference) ? table_.reference(element) : table_.withElement(outer, element);
}

}  // namespace cvm
