#include "host/testing/properties/shape_table.h"

#include <algorithm>

#include "runtime/composite.h"
#include "runtime/number/traits.h"

namespace cvm {

using ShapeKind = ValueShape::Kind;

ShapeTable::ShapeTable(Engine& engine, const FunctionNode& test, const Type* linked) : engine_(engine) {
  ValueShape& call = add(ShapeKind::Call, nullptr);
  call.name = test.name.text;
  for (const ParameterNode& parameter : test.parameters) {
    parameter_ = &parameter;
    const std::string_view label = parameter.label.text.empty() ? parameter.name.text : parameter.label.text;
    call.words.emplace_back(label == "_" ? "" : label);
    call.parts.push_back(shapeOf(parameter.symbol->type, linked->types[call.parts.size()]));
    requireFiniteSizes();
  }
}

ValueShape& ShapeTable::add(ShapeKind kind, const Type* type) {
  ValueShape& shape = shapes_.emplace_back();
  shape.kind = kind;
  shape.type = type;
  return shape;
}

const ValueShape* ShapeTable::shapeOf(const Type* checked, const Type* linked) {
  const auto letter = [this] { return integer(ShapeKind::Letter, nullptr, kHighestRank); };
  switch (linked->kind) {
    case TypeKind::Bool: return integer(ShapeKind::Bool, linked, 1);
    case TypeKind::Address: return integer(ShapeKind::Address, linked, UINT64_MAX);
    case TypeKind::String: return list(ShapeKind::String, linked, letter());
    case TypeKind::Character: return list(ShapeKind::Character, linked, letter(), 1);
    case TypeKind::StoragePath:
    case TypeKind::PublicPath:
    case TypeKind::PrivatePath: return list(ShapeKind::Path, linked, letter(), 1);
    case TypeKind::Optional:  // A nil at any level is the same nil.
      return list(ShapeKind::Optional, linked, shapeOf(withoutOptionals(checked), withoutOptionals(linked)),
                  0, 1);
    case TypeKind::VariableArray:
      return list(ShapeKind::Array, linked, shapeOf(checked->element, linked->element));
    case TypeKind::ConstantArray:
      return list(ShapeKind::Array, linked, shapeOf(checked->element, linked->element), linked->size,
                  linked->size);
    case TypeKind::Dictionary: {
      ValueShape& entry = add(ShapeKind::Entry, nullptr);
      entry.parts = {shapeOf(checked->key, linked->key), shapeOf(checked->element, linked->element)};
      return list(ShapeKind::Dictionary, linked, &entry);
    }
    case TypeKind::Composite:
      return linked->isComposite(CompositeKind::Enum) ? cases(checked, linked)
                                                      : construction(checked, linked);
    default: return isConcreteNumber(linked->kind) ? number(linked) : subtypesOf(linked);
  }
}

const ValueShape* ShapeTable::integer(ShapeKind kind, const Type* type, const mpz_class& highest) {
  ValueShape& shape = add(kind, type);
  shape.lowest = 0;
  shape.highest = highest;
  return &shape;
}

const ValueShape* ShapeTable::number(const Type* type) {
  const NumberTraits traits = traitsOf(type->kind);
  ValueShape& shape = add(ShapeKind::Number, type);
  if (!traits.isSigned) shape.lowest = 0;
  if (traits.bits == 0) return &shape;
  const mpz_class bound = mpz_class(1) << (traits.bits - (traits.isSigned ? 1 : 0));
  if (traits.isSigned) shape.lowest = -bound;
  shape.highest = bound - 1;
  return &shape;
}

const ValueShape* ShapeTable::list(ShapeKind kind, const Type* type, const ValueShape* element,
                                   size_t shortest, size_t longest) {
  ValueShape& shape = add(kind, type);
  shape.parts = {element};
  shape.shortest = shortest;
  shape.longest = longest;
  return &shape;
}

// Only for a supertype all of whose values can be drawn.
const ValueShape* ShapeTable::subtypesOf(const Type* type) {
  if (!isSubtype(type, primitive(TypeKind::Number)) && !isSubtype(type, primitive(TypeKind::Path)))
    refuse(type);
  ValueShape& shape = add(ShapeKind::OneOf, type);
  for (const Type& each : kPrimitiveTypes) {
    const bool isPath = each.kind >= TypeKind::StoragePath && each.kind <= TypeKind::PrivatePath;
    if ((isConcreteNumber(each.kind) || isPath) && isSubtype(&each, type))
      shape.parts.push_back(shapeOf(&each, &each));
  }
  if (shape.parts.empty()) refuse(type, "it has no values");
  return &shape;
}

const ValueShape* ShapeTable::cases(const Type* checked, const Type* linked) {
  std::vector<std::string> words;
  if (const CompositeInfo* info = engine_.compiler().context().infoOf(checked)) {
    for (const Member* each : info->cases)
      words.push_back(displayName(linked) + "." + std::string(each->name));
  } else {
    for (uint32_t raw = 1; raw <= linked->nominal->layout->caseCount; ++raw)
      words.push_back(displayName(linked) + "(rawValue: " + std::to_string(raw) + ")!");
  }
  if (words.empty()) refuse(linked, "it has no cases");
  integer(ShapeKind::Case, linked, words.size() - 1);
  shapes_.back().words = std::move(words);
  return &shapes_.back();
}

const ValueShape* ShapeTable::construction(const Type* checked, const Type* linked) {
  if (const auto known = structs_.find(linked); known != structs_.end()) return known->second;
  const CompositeInfo* info = engine_.compiler().context().infoOf(checked);
  if (info == nullptr || !linked->isComposite(CompositeKind::Struct)) refuse(linked);
  const Symbol& constructor = *info->symbol;
  if (constructor.access != AccessKind::All) refuse(linked, "its initialiser is not public");
  ValueShape& shape = add(ShapeKind::Call, linked);
  structs_.emplace(linked, &shape);
  shape.name = displayName(linked);
  for (const Type* parameter : engine_.machine().initializerParameters(linked)) {
    const size_t index = shape.parts.size();
    shape.words.emplace_back(constructor.shape->labels[index]);
    try {
      shape.parts.push_back(shapeOf(constructor.type->types[index], parameter));
    } catch (Refusal& refusal) {
      refusal.reason += ", for the initialiser of `" + shape.name + "`";
      throw;
    }
  }
  return &shape;
}

// Sizes start out as too large and fall until none changes, which also settles structs that contain
// themselves.
void ShapeTable::requireFiniteSizes() const {
  constexpr size_t kTooMany = kMostParts + 1;
  std::unordered_map<const ValueShape*, size_t> sizes;
  for (const ValueShape& shape : shapes_) sizes[&shape] = kTooMany;
  for (bool hasChanged = true; std::exchange(hasChanged, false);) {
    for (auto shape = shapes_.rbegin(); shape != shapes_.rend(); ++shape) {
      size_t inside = 0;
      for (const ValueShape* part : shape->parts) inside += sizes[part];
      if (shape->isList()) inside *= std::min(shape->shortest, kTooMany);
      const size_t size = std::min(1 + inside, kTooMany);
      hasChanged |= std::exchange(sizes[&*shape], size) != size;
    }
  }
  for (const ValueShape& shape : shapes_) {
    if (shape.type != nullptr && sizes[&shape] == kTooMany)
      refuse(shape.type,
             "even its simplest value is endless, or has over " + std::to_string(kMostParts) + " parts");
  }
}

void ShapeTable::refuse(const Type* type, std::string_view why) const {
  const std::string reason = "cannot generate a `" + displayName(type) + "`";
  throw Refusal{parameter_, why.empty() ? reason : reason + " (" + std::string(why) + ")"};
}

}  // namespace cvm
