// Gives entitlement mappings their relations, also those of the mappings that they include.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

class MappingResolver {
 public:
  explicit MappingResolver(Unit& unit) : unit_(unit) {}

  /// Each resolves some of the names in a mapping that is declared at the current place.
  void addRelations(const MappingDecl& declaration);
  void addInclusions(const MappingDecl& declaration);
  /// Call once, after all mappings are added.
  void resolveInclusions();

 private:
  struct Inclusion {
    const Type* mapping;
    SourceRange range;
  };

  const Type* resolveEntitlement(const NamedTypeNode& name);
  void addInclusion(const Type* mapping, const NamedTypeNode& name);
  /// Adds the relations of all that can be reached from a mapping to `merged`.
  void collect(const MappingDecl& declaration, Nominal& merged);
  void checkRuleCount(const MappingDecl& declaration, size_t count);

  Unit& unit_;
  std::vector<const MappingDecl*> declared_;
  std::unordered_map<const Type*, std::vector<Inclusion>> inclusions_;
};

}  // namespace cvm::checking
