// The type parameters of one call, and what they have been found to stand for.
#pragma once

#include <span>

#include "runtime/type_table.h"

namespace cvm::checking {

/// Whether a type parameter occurs anywhere in the type.
bool isGeneric(const Type* type);

class TypeBindings {
 public:
  /// `arguments` has a place for each parameter, which is null until it is bound.
  TypeBindings(std::span<const Type* const> parameters, std::span<const Type*> arguments)
      : parameters_(parameters), arguments_(arguments) {}

  /// Binds the free parameters in `pattern` to the parts of `actual` that stand in their places.
  void match(const Type* pattern, const Type* actual);

  /// `pattern` with the bound parameters filled in.
  const Type* apply(TypeTable& table, const Type* pattern) const;

 private:
  const Type** placeOf(const Type* parameter) const;

  std::span<const Type* const> parameters_;
  std::span<const Type*> arguments_;
};

}  // namespace cvm::checking
