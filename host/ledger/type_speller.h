// Spells the types that one version of a contract writes, so that two are spelled alike only if they are the
// same. A name counts with the place that it is imported from, and with or without the contract's own in
// front.
#pragma once

#include <map>
#include <string>

#include "compiler/syntax/ast.h"

namespace cvm {

class TypeSpeller {
 public:
  TypeSpeller(const ProgramNode& program, std::string_view contract);

  /// Null is a result type that was left out.
  std::string spell(const TypeNode* node) const;

 private:
  void noteImport(const ImportDecl& import);
  std::string spellName(const NamedTypeNode& name) const;
  std::string spellArray(const ArrayTypeNode& array) const;
  std::string spellReference(const ReferenceTypeNode& reference) const;
  std::string spellNames(std::span<NamedTypeNode* const> names, std::string_view separator) const;
  std::string spellAll(std::span<const TypeAnnotation> types) const;

  std::string_view contract_;
  std::map<std::string, std::string> imported_;  // By the local name.
};

}  // namespace cvm
