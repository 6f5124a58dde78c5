// Calls a method directly where its receiver was widened to an interface from a composite of this module.
#pragma once

#include <deque>
#include <unordered_map>

#include "compiler/ir/ir.h"
#include "compiler/ir/pools.h"
#include "runtime/name_index.h"

namespace cvm::ir {

class Devirtualizer {
 public:
  Devirtualizer(const std::deque<Function>& functions, const Module& module, const Pools& pools);

  void run(Function& function);

 private:
  using Methods = NameIndex<const TypeDefinition::Method>;

  /// Returns whether it could.
  bool callDirectly(Function& function, Instruction& call, Register receiver, const Type* composite);
  /// Null if this module does not define it.
  const TypeDefinition::Method* findMethod(const Type* composite, std::string_view name);

  const std::deque<Function>& functions_;
  const Pools& pools_;
  std::unordered_map<const Type*, const TypeDefinition*> definitions_;
  std::unordered_map<const Type*, Methods> methods_;  // Of those that have been asked for.
};

}  // namespace cvm::ir
