// What the programs of one CheckContext share: their types, and what each type declares.
#pragma once

#include <deque>
#include <unordered_map>

#include "compiler/check/builtin_library.h"
#include "compiler/check/name_table.h"
#include "compiler/check/symbols.h"
#include "runtime/type_table.h"

namespace cvm::checking {

struct NameInType {
  const Type* type;
  std::string_view name;

  bool operator==(const NameInType&) const = default;

  struct Hash {
    size_t operator()(const NameInType& key) const { return hashName(key.name) + key.type->index; }
  };
};

/// The names in scope at the end of an interactive input, which the next one starts with.
struct SessionScope {
  std::vector<NameTable<Symbol*>::Binding> values;
  std::vector<NameTable<const Type*>::Binding> types;
};

struct Universe {
  explicit Universe(const BuiltinCatalog& catalog) : builtins(*this, catalog) {}

  const CompositeInfo* infoOf(const Type* type) const {
    return type->index < infoByType.size() ? infoByType[type->index] : nullptr;
  }

  /// A member that the type itself declares, or null.
  const Member* declaredMember(const Type* type, std::string_view name) const {
    const auto found = declaredMembers.find({type, name});
    return found == declaredMembers.end() ? nullptr : found->second;
  }

  TypeTable types;
  BuiltinLibrary builtins;
  std::deque<CheckedProgram> programs;
  std::deque<CompositeInfo> infos;
  std::vector<const CompositeInfo*> infoByType;
  std::unordered_map<NameInType, const Member*, NameInType::Hash> declaredMembers;
  std::unordered_map<NameInType, const Member*, NameInType::Hash> enumCases;
  /// Remembers lookups, whether they led to a declared, an inherited or a built-in member.
  std::unordered_map<NameInType, const Member*, NameInType::Hash> foundMembers;
  std::unordered_map<NameInType, const Type*, NameInType::Hash> nestedTypes;
  std::unordered_map<const Type*, Authorization> supportedEntitlements;
  std::unordered_map<const CheckedProgram*, SessionScope> sessionScopes;
};

}  // namespace cvm::checking
