// A shape is worked out when it is first asked for.
#include "compiler/ir/composite_table.h"

namespace cvm::ir {

const CompositeTable::Shape* CompositeTable::shapeOf(const Type* type) {
  const bool isPlain = type->isComposite(CompositeKind::Struct) ||
                       type->isComposite(CompositeKind::Resource) || type->isComposite(CompositeKind::Event);
  const auto definition = isPlain ? definitions_.find(type) : definitions_.end();
  if (definition == definitions_.end()) return nullptr;
  const auto [found, isNew] = shapes_.try_emplace(type);
  Shape& shape = found->second;
  if (!isNew) return &shape;
  for (const TypeDefinition::Field& field : definition->second->fields) {
    shape.byName.emplace(field.name, static_cast<uint32_t>(shape.fieldTypes.size()));
    shape.fieldTypes.push_back(pools_.typeAt(field.type));
    if (isResource(shape.fieldTypes.back())) shape.isDestroyedSilently = false;
  }
  for (const TypeDefinition::Method& method : definition->second->methods) {
    if (method.name == kDestroyEventsName) shape.isDestroyedSilently = false;
  }
  return &shape;
}

}  // namespace cvm::ir
