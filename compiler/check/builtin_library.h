// The catalog of built-ins as the checker sees it. Start-up only indexes the rows by name; a row's
// declaration is parsed and resolved when a program first uses it.
#pragma once

#include <memory>

#include "compiler/check/checker.h"
#include "compiler/check/name_table.h"

namespace cvm {
class NameCandidates;
}

namespace cvm::checking {

struct Universe;

enum class Placement : bool { Instance, Static };

class BuiltinLibrary {
 public:
  BuiltinLibrary(Universe& universe, const BuiltinCatalog& catalog);
  ~BuiltinLibrary();
  BuiltinLibrary(const BuiltinLibrary&) = delete;
  BuiltinLibrary& operator=(const BuiltinLibrary&) = delete;

  /// The built-in type that a program can name so, or null.
  const Type* findType(std::string_view name);

  bool hasGlobal(std::string_view name, ProgramKind kind) const;
  /// A global that exists.
  Symbol* global(std::string_view name);
  Symbol* before() { return &before_; }

  /// The row for a member of the type, or null.
  const Builtin* findRow(const Type* owner, std::string_view name, Placement placement) const;
  /// A row as a member of `owner`, with `element` in the place of `Element`.
  const Member* instantiate(const Builtin& row, const Type* owner, const Type* element);

  /// The members that rows give to this very type, and not to a family that it is in.
  std::vector<std::string_view> ownMemberNames(const Type* owner) const;

  void considerGlobals(NameCandidates& names, ProgramKind kind = ProgramKind::Script) const;
  void considerMembers(NameCandidates& names, const Type* owner, Placement placement) const;
  static void considerTypes(NameCandidates& names);

 private:
  struct Global {
    const Builtin* row;  // Null for the name of a type that has static members.
    Symbol* symbol;      // Null until first used.
  };
  class RowReader;

  void indexStaticOwner(std::string_view owner);
  Symbol* makeGlobal(std::string_view name, const Builtin* row);

  Universe& universe_;
  NameTable<const Builtin*> memberRows_;
  NameTable<Global> globals_;
  NameTable<const Type*> types_;
  std::unique_ptr<RowReader> reader_;
  Arena arena_;
  Symbol before_{.kind = SymbolKind::Before, .name = "before"};
};

}  // namespace cvm::checking
