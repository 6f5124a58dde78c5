#include "stdlib/evm/abi_type.h"

#include <algorithm>

#include "runtime/composite.h"
#include "runtime/number/traits.h"

namespace cvm::solidity {
namespace {

using Kind = AbiType::Kind;

/// Bounds the recursion here and in the coders.
constexpr unsigned kMaxDepth = 256;
constexpr uint64_t kLargestHead = uint64_t{1} << 60;

struct Wrapper {
  std::string_view suffix;
  Kind kind;
};

/// The structs of the EVM contract that stand for a primitive. Each has one field, an array of bytes.
constexpr Wrapper kWrappers[] = {{".EVMAddress", Kind::Address},
                                 {".EVMBytes", Kind::Bytes},
                                 {".EVMBytes4", Kind::FixedBytes},
                                 {".EVMBytes32", Kind::FixedBytes}};

bool hasAbiWidth(TypeKind kind) { return isIntegerNumber(kind) && !primitive(kind)->id.starts_with("Word"); }

bool wrapsBytes(const Layout& layout, Kind kind) {
  if (layout.fields.size() != 1) return false;
  const Type* field = layout.fields.front().type;
  if (!field->isArray() || !field->element->is(TypeKind::UInt8)) return false;
  return kind == Kind::Bytes ? field->is(TypeKind::VariableArray)
                             : field->is(TypeKind::ConstantArray) && field->size <= kWordSize;
}

}  // namespace

TypeKind wordKindOf(TypeKind integer) {
  return isSignedNumber(integer) ? TypeKind::Int256 : TypeKind::UInt256;
}

const AbiType* AbiTypes::find(const Type* type, unsigned depth) {
  // The entry is empty while its parts are described, so a type that holds itself has no description.
  const auto [entry, isNew] = known_.try_emplace(type);
  std::optional<AbiType>& description = entry->second;
  if (isNew && depth < kMaxDepth) description = describe(type, depth + 1);
  return description ? &*description : nullptr;
}

std::optional<AbiType> AbiTypes::describe(const Type* type, unsigned depth) {
  if (type->is(TypeKind::Bool)) return AbiType{Kind::Bool, type};
  if (hasAbiWidth(type->kind)) return AbiType{Kind::Integer, type};
  if (type->is(TypeKind::String)) return AbiType{Kind::String, type, {}, true};
  if (!type->isArray()) return describeStruct(type, depth);
  const AbiType* element = find(type->element, depth);
  if (element == nullptr) return std::nullopt;
  if (type->is(TypeKind::VariableArray)) return AbiType{Kind::Array, type, {element}, true};
  if (element->isDynamic) return AbiType{Kind::FixedArray, type, {element}, true};
  const bool isHuge = element->headSize != 0 && type->size > kLargestHead / element->headSize;
  return AbiType{
      Kind::FixedArray, type, {element}, false, isHuge ? kLargestHead : type->size * element->headSize};
}

std::optional<AbiType> AbiTypes::describeStruct(const Type* type, unsigned depth) {
  const bool isValue = type->isComposite(CompositeKind::Struct) || type->isComposite(CompositeKind::Enum);
  if (!isValue || type->nominal->location.empty() || type->nominal->layout == nullptr) return std::nullopt;
  const Layout& layout = *type->nominal->layout;
  for (const auto& [suffix, kind] : kWrappers) {
    if (type->id == std::string(evm_->id).append(suffix) && wrapsBytes(layout, kind))
      return AbiType{kind, type, {}, kind == Kind::Bytes};
  }
  AbiType tuple{Kind::Tuple, type, {}, false, 0};
  for (const Layout::Field& field : layout.fields) {
    const AbiType* part = find(field.type, depth);
    if (part == nullptr) return std::nullopt;
    tuple.parts.push_back(part);
    tuple.isDynamic |= part->isDynamic;
    tuple.headSize = std::min(tuple.headSize + part->headSize, kLargestHead);
  }
  if (tuple.isDynamic) tuple.headSize = kWordSize;
  return tuple;
}

}  // namespace cvm::solidity
