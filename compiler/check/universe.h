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

/// The top-level names of an interactive session, up to the input that was checked last.
struct SessionScope {
  NameTable<Symbol*> values;
  NameTable<const Type*> types;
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
  std::unordered_map<const Type*, size_t> agreeingMembers;  // Of an intersection: how many have no clash.
  std::unordered_map<const Type*, const Expr*>
      origins;                        // Of a type that `isOneOfAKind`; see `CallExpr::origin`.
  std::vector<uint8_t> provenTraits;  // By `Type::index`; see type_rules.cpp.

  SessionScope session;
};

}  // namespace cvm::checking
