// What the programs of one CheckContext share: their types, and what each type declares.
#pragma once

#include <deque>
#include <unordered_map>

#include "compiler/check/builtin_library.h"
#include "compiler/check/member_table.h"
#include "compiler/check/name_table.h"
#include "compiler/check/symbols.h"
#include "runtime/type_table.h"

namespace cvm::checking {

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
    return declaredMembers.find(type, name);
  }

  TypeTable types;
  BuiltinLibrary builtins;
  std::deque<CheckedProgram> programs;
  std::deque<CompositeInfo> infos;
  std::vector<const CompositeInfo*> infoByType;
  MemberTable<Member> declaredMembers;
  MemberTable<Member> enumCases;
  MemberTable<Type> nestedTypes;
  // Results of earlier lookups.
  MemberTable<Member> foundMembers;  // Declared, inherited or built in.
  MemberTable<Member> foundStaticMembers;
  MemberTable<Type> fieldsThroughReferences;
  std::unordered_map<const Type*, Authorization> supportedEntitlements;
  std::unordered_map<const CheckedProgram*, SessionScope> sessionScopes;
};

}  // namespace cvm::checking
