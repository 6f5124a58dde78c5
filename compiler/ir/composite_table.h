// What the passes need to know about the composites that the module itself declares.
#pragma once

#include <unordered_map>

#include "compiler/ir/pools.h"

namespace cvm::ir {

class CompositeTable {
 public:
  struct Shape {
    std::vector<const Type*> fieldTypes;                    // In order of declaration.
    std::unordered_map<std::string_view, uint32_t> byName;  // Positions in that order.
    bool isDestroyedSilently =
        true;  // It has no destruction event, and holds no resource that could have one.
  };

  CompositeTable(const Module& module, const Pools& pools) : module_(module), pools_(pools) {
    for (const TypeDefinition& each : module.definitions)
      definitions_.emplace(pools.typeAt(each.type), &each);
  }

  /// Null unless `type` is a struct, resource or event of this module.
  const Shape* shapeOf(const Type* type);

  /// The position of the field that a Name operand names.
  uint32_t fieldOf(const Shape& shape, uint32_t name) const { return shape.byName.at(module_.names[name]); }

 private:
  const Module& module_;
  const Pools& pools_;
  std::unordered_map<const Type*, const TypeDefinition*> definitions_;
  std::unordered_map<const Type*, Shape> shapes_;
};

}  // namespace cvm::ir
