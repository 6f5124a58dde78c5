// The tables of a module that instructions index, each entry made once.
#pragma once

#include <string_view>
#include <unordered_map>

#include "vm/bytecode/module.h"

namespace cvm::ir {

class Pools {
 public:
  explicit Pools(Module& module) : module_(module) {}

  TypeIndex type(const Type* type);
  uint32_t name(std::string_view text);
  uint32_t builtin(std::string_view owner, std::string_view name, const Type* ownerType,
                   std::span<const Type* const> typeArguments);
  uint32_t position(const CodePosition& position);

  uint32_t constant(const Type* type, uint64_t bits, std::string_view bytes = {});
  /// A small value of a number type.
  uint32_t number(const Type* type, int64_t value);

  const Type* typeAt(TypeIndex index) const { return types_[index]; }
  const Constant& constantAt(uint32_t index) const { return module_.constants[index]; }
  const CodePosition& positionAt(uint32_t index) const { return module_.positions[index]; }
  std::string_view nameAt(uint32_t index) const { return module_.names[index]; }

 private:
  TypeEntry describe(const Type* type);

  Module& module_;
  std::vector<const Type*> types_;
  std::vector<TypeIndex> typeIndices_;  // By Type::index.
  std::unordered_map<std::string, uint32_t> names_;
  std::unordered_map<std::string, uint32_t> constants_;
  std::unordered_map<std::string, uint32_t> builtins_;
  std::string key_;  // Reused, so that finding an entry allocates nothing.
};

}  // namespace cvm::ir
