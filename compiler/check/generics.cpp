// Inference goes one way, from arguments to parameters, and the first argument to speak decides.
#include "compiler/check/generics.h"

#include <algorithm>

namespace cvm::checking {

bool isGeneric(const Type* type) {
  if (type->is(TypeKind::Parameter)) return true;
  if (type->element == nullptr) return false;
  return isGeneric(type->element) || (type->key != nullptr && isGeneric(type->key)) ||
         std::ranges::any_of(type->types, isGeneric);
}

const Type** TypeBindings::placeOf(const Type* parameter) const {
  const auto found = std::ranges::find(parameters_, parameter);
  return found == parameters_.end() ? nullptr : &arguments_[static_cast<size_t>(found - parameters_.begin())];
}

void TypeBindings::match(const Type* pattern, const Type* actual) {
  if (const Type** place = placeOf(pattern)) {
    if (*place == nullptr) *place = actual;
    return;
  }
  if (pattern->kind != actual->kind || pattern->element == nullptr || actual->element == nullptr) return;
  if (pattern->types.size() != actual->types.size()) return;
  for (size_t i = 0; i < pattern->types.size(); ++i) match(pattern->types[i], actual->types[i]);
  if (pattern->key != nullptr) match(pattern->key, actual->key);
  match(pattern->element, actual->element);
}

const Type* TypeBindings::apply(TypeTable& table, const Type* pattern) const {
  if (parameters_.empty() || !isGeneric(pattern)) return pattern;
  if (pattern->is(TypeKind::Parameter)) {
    const Type** place = placeOf(pattern);
    return place == nullptr || *place == nullptr ? pattern : *place;
  }
  const Type* element = apply(table, pattern->element);
  if (pattern->is(TypeKind::Dictionary)) return table.dictionary(apply(table, pattern->key), element);
  if (!pattern->is(TypeKind::Function)) return table.withElement(pattern, element);
  std::vector<const Type*> parameters;
  for (const Type* parameter : pattern->types) parameters.push_back(apply(table, parameter));
  return table.function(parameters, element, pattern->isView);
}

}  // namespace cvm::checking
