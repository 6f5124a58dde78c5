// The parser limits how deeply a type nests, and so how deeply this recurses.
#include "host/ledger/type_speller.h"

#include "host/support/joined.h"
#include "runtime/number/format.h"

namespace cvm {

TypeSpeller::TypeSpeller(const ProgramNode& program, std::string_view contract) : contract_(contract) {
  for (const Stmt* statement : program.statements) {
    if (const auto* import = statement->tryAs<ImportDecl>()) noteImport(*import);
  }
}

std::string TypeSpeller::spell(const TypeNode* node) const {
  if (node == nullptr) return "Void";
  switch (node->kind) {
    case TypeNodeKind::Named: return spellName(node->as<NamedTypeNode>());
    case TypeNodeKind::Optional: return "(" + spell(node->as<OptionalTypeNode>().element) + ")?";
    case TypeNodeKind::Array: return spellArray(node->as<ArrayTypeNode>());
    case TypeNodeKind::Dictionary: {
      const auto& dictionary = node->as<DictionaryTypeNode>();
      return "{" + spell(dictionary.key) + ": " + spell(dictionary.value) + "}";
    }
    case TypeNodeKind::Function: {
      const auto& function = node->as<FunctionTypeNode>();
      return (function.isView ? "view fun(" : "fun(") + spellAll(function.parameters) +
             "): " + spell(function.result.node);
    }
    case TypeNodeKind::Reference: return spellReference(node->as<ReferenceTypeNode>());
    case TypeNodeKind::Intersection:
      return "{" + spellNames(node->as<IntersectionTypeNode>().interfaces, ", ") + "}";
    case TypeNodeKind::Instantiation: {
      const auto& instantiation = node->as<InstantiationTypeNode>();
      return spell(instantiation.generic) + "<" + spellAll(instantiation.arguments) + ">";
    }
  }
  return {};
}

void TypeSpeller::noteImport(const ImportDecl& import) {
  const bool isAddress = import.origin == ImportDecl::Origin::Address;
  const std::string origin = isAddress ? addressToString(import.address) + "." : "";
  for (const ImportDecl::Item& item : import.items) {
    const std::string_view local = item.alias.text.empty() ? item.name.text : item.alias.text;
    imported_[std::string(local)] = origin + std::string(item.name.text);
  }
}

std::string TypeSpeller::spellName(const NamedTypeNode& name) const {
  std::span<const Identifier> path = name.path;
  if (path.size() > 1 && path.front().text == contract_) path = path.subspan(1);
  std::string text(path.front().text);
  if (const auto found = imported_.find(text); found != imported_.end()) text = found->second;
  for (const Identifier& part : path.subspan(1)) text.append(".").append(part.text);
  return text;
}

std::string TypeSpeller::spellArray(const ArrayTypeNode& array) const {
  if (array.size == nullptr) return "[" + spell(array.element) + "]";
  const uint64_t size = std::strtoull(std::string(array.size->digits).c_str(), nullptr, array.size->radix);
  return "[" + spell(array.element) + "; " + std::to_string(size) + "]";
}

std::string TypeSpeller::spellReference(const ReferenceTypeNode& reference) const {
  const EntitlementList& authorization = reference.authorization;
  if (authorization.names.empty()) return "&" + spell(reference.referenced);
  return (authorization.isMapping ? "auth(mapping " : "auth(") +
         spellNames(authorization.names, authorization.isDisjunction ? " | " : ", ") + ") &" +
         spell(reference.referenced);
}

std::string TypeSpeller::spellNames(std::span<NamedTypeNode* const> names, std::string_view separator) const {
  return joined(names, separator, [this](const NamedTypeNode* name) { return spellName(*name); });
}

std::string TypeSpeller::spellAll(std::span<const TypeAnnotation> types) const {
  return joined(types, ", ", [this](const TypeAnnotation& type) { return spell(type.node); });
}

}  // namespace cvm
