// Compares the types of one module, at a cost that does not grow with the number of times that it is asked.
#pragma once

#include <unordered_map>

#include "runtime/type_table.h"
#include "vm/bytecode/module.h"

namespace cvm {

class TypeRelations {
 public:
  TypeRelations(const Module& module, TypeTable& table);

  TypeTable& table() const { return table_; }

  /// As `isSubtype`. Throws LoadError if the module compares too many large types.
  bool isBelow(const Type* sub, const Type* super);
  /// Whether a word of type `from` is, as it stands, a value of type `to`.
  bool fits(const Type* from, const Type* to);
  const Type* withoutEntitlements(const Type* outer);

 private:
  TypeTable& table_;
  size_t bytesLeft_;
  std::unordered_map<uint64_t, bool> answers_;  // By the indices of both types.
  std::unordered_map<const Type*, const Type*> unentitled_;
};

}  // namespace cvm
