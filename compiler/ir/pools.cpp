// Entries are found by a key of their bytes, and types by their index. Positions are only appended.
#include "compiler/ir/pools.h"

namespace cvm::ir {
namespace {

template <class T>
void appendBits(std::string& key, T value) {
  key.append(reinterpret_cast<const char*>(&value), sizeof value);
}

/// The index of the entry with this key, which `make` gives if it is new.
template <class Entry, class Make>
uint32_t intern(std::unordered_map<std::string, uint32_t>& indices, const std::string& key,
                std::vector<Entry>& entries, Make make) {
  const auto [found, isNew] = indices.try_emplace(key, static_cast<uint32_t>(entries.size()));
  if (isNew) entries.push_back(make());
  return found->second;
}

}  // namespace

TypeIndex Pools::type(const Type* type) {
  if (type->index < typeIndices_.size() && typeIndices_[type->index] != kNoIndex)
    return typeIndices_[type->index];
  TypeEntry entry = describe(type);
  module_.types.push_back(std::move(entry));
  types_.push_back(type);
  if (type->index >= typeIndices_.size()) typeIndices_.resize(type->index + 1, kNoIndex);
  return typeIndices_[type->index] = static_cast<TypeIndex>(types_.size() - 1);
}

TypeEntry Pools::describe(const Type* described) {
  // A generic built-in that is used as a value takes and gives anything, and is checked when it runs.
  if (described->is(TypeKind::Parameter)) return {.kind = TypeKind::Any};
  TypeEntry entry{.kind = described->kind,
                  .flag = described->isView || described->authorization.isDisjunction,
                  .size = described->isConstructor ? 1 : described->size};
  if (described->nominal != nullptr) {
    entry.location = described->nominal->location;
    entry.qualifiedName = described->nominal->qualifiedName;
    return entry;
  }
  if (described->element != nullptr) entry.parts.push_back(type(described->element));
  if (described->key != nullptr) entry.parts.push_back(type(described->key));
  for (const Type* part : described->types) entry.parts.push_back(type(part));
  for (const Type* part : described->authorization.entitlements) entry.parts.push_back(type(part));
  return entry;
}

uint32_t Pools::name(std::string_view text) {
  key_.assign(text);
  return intern(names_, key_, module_.names, [text] { return std::string(text); });
}

uint32_t Pools::builtin(std::string_view owner, std::string_view name, const Type* ownerType,
                        std::span<const Type* const> typeArguments) {
  const TypeIndex ownerIndex = ownerType != nullptr ? type(ownerType) : kNoIndex;
  std::vector<TypeIndex> arguments;
  for (const Type* argument : typeArguments) {
    if (argument != nullptr) arguments.push_back(type(argument));
  }
  key_.assign(owner).append(1, ' ').append(name).append(1, ' ');
  appendBits(key_, ownerIndex);
  for (const TypeIndex argument : arguments) appendBits(key_, argument);
  return intern(builtins_, key_, module_.builtins, [&] {
    return BuiltinUse{std::string(owner), std::string(name), ownerIndex, arguments};
  });
}

uint32_t Pools::position(const CodePosition& position) {
  module_.positions.push_back(position);
  return static_cast<uint32_t>(module_.positions.size() - 1);
}

uint32_t Pools::constant(const Type* constantType, uint64_t bits, std::string_view bytes) {
  const TypeIndex index = type(constantType);
  key_.clear();
  appendBits(key_, index);
  appendBits(key_, bits);
  key_.append(bytes);
  return intern(constants_, key_, module_.constants, [&] {
    return Constant{index, bits, std::string(bytes)};
  });
}

uint32_t Pools::number(const Type* numberType, int64_t value) {
  if (numberType->form == Form::Raw) return constant(numberType, static_cast<uint64_t>(value));
  std::string magnitude;
  auto rest = static_cast<uint64_t>(value < 0 ? -value : value);
  for (; rest != 0; rest >>= 8) magnitude.push_back(static_cast<char>(rest));
  return constant(numberType, value < 0 ? 1 : 0, magnitude);
}

}  // namespace cvm::ir
