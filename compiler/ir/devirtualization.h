// Calls a method directly where its receiver was widened to an interface from a composite of this module.
#pragma once

#include <deque>
#include <unordered_map>

#include "compiler/ir/ir.h"
#include "compiler/ir/pools.h"

namespace cvm::ir {

class Devirtualizer {
 public:
  Devirtualizer(const std::deque<Function>& functions, const Module& module, const Pools& pools);

  void run(Function& function) const;

 private:
  void callDirectly(Function& function, Instruction& call, Register receiver) const;

  const std::deque<Function>& functions_;
  const Pools& pools_;
  std::unordered_map<const Type*, const TypeDefinition*> definitions_;
};

}  // namespace cvm::ir
