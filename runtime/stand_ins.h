// Types for stored values whose own types are gone, as when their contract has been removed.
//
// One such value must not lock the collection that holds it. So it is loaded as a composite of a *stand-in*:
// a type with the old identifier, and a field of the type `Any` for each that was stored. It can be moved and
// written back whole. It can only be where the static type is abstract, so any other use goes through general
// code, which aborts.
//
// The fields that an update has removed from a type are kept in the same way, as a value's *remnant*.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "runtime/type_table.h"

namespace cvm {

class StandIns {
 public:
  explicit StandIns(TypeTable& types);
  ~StandIns();
  StandIns(const StandIns&) = delete;
  StandIns& operator=(const StandIns&) = delete;

  /// For the mention of a type. It has no values. `id` has a location.
  const Type* named(TypeKind kind, std::string_view id);
  /// For the values of `type` that were stored with these fields. `reason` completes "the type `T`".
  const Type* shaped(const Type* type, CompositeKind kind, std::span<const std::string_view> fields,
                     std::string_view reason);

  bool isEmpty() const { return made_.empty(); }
  /// The first stand-in that is part of `type`, or null.
  const Type* partOf(const Type* type) const;

 private:
  TypeTable& types_;
  std::map<std::string, const Type*> made_;  // By all that tells them apart.
  std::vector<std::unique_ptr<Layout>> layouts_;
};

inline bool isStandIn(const Type* type) {
  return type->nominal != nullptr && !type->nominal->whyMissing.empty();
}

[[noreturn, gnu::cold]] void raiseMissing(const Type* standIn);

}  // namespace cvm
