// Named types, where they may be nested, and what they inherit or include.
#include "compiler/check/type_declarations.h"

#include <algorithm>
#include <unordered_set>

#include "compiler/check/access_control.h"
#include "compiler/check/attachments.h"
#include "compiler/check/intersections.h"
#include "compiler/check/mappings.h"
#include "compiler/check/type_resolver.h"
#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

/// Of two types with one name, the error is at the one that comes later in this order, as on Flow.
enum class Rank : uint8_t { Entitlement, Mapping, Interface, Composite, Attachment, NoType };

Rank rankOf(const Stmt* statement) {
  if (statement->is<EntitlementDecl>()) return Rank::Entitlement;
  if (statement->is<MappingDecl>()) return Rank::Mapping;
  const auto* composite = statement->tryAs<CompositeDecl>();
  if (composite == nullptr) return Rank::NoType;
  if (composite->isInterface) return Rank::Interface;
  return composite->compositeKind == CompositeKind::Attachment ? Rank::Attachment : Rank::Composite;
}

const Type* makeNamedType(Unit& unit, TypeKind kind, std::string_view name) {
  if (unit.composite == nullptr) return unit.types.declare(kind, unit.program.location, name);
  return unit.types.declare(kind, unit.program.location,
                            unit.composite->type->nominal->qualifiedName + "." + std::string(name));
}

bool declaresDestroyEvent(const CompositeInfo& composite) {
  return std::ranges::any_of(composite.declaration->members, [](const Decl* member) {
    const auto* nested = member->tryAs<CompositeDecl>();
    return nested != nullptr && nested->compositeKind == CompositeKind::Event &&
           nested->name.text == kDestroyEventName;
  });
}

/// Outside contracts, Flow looks no further than the structs, resources, enums and events if there are any.
/// So `ResourceDestroyed` opens a resource to every other kind of type, and deployed contracts rely on that.
bool mayStandBesideDestroyEvent(const Type* type) {
  return !type->is(TypeKind::Composite) || type->isComposite(CompositeKind::Attachment);
}

bool mayBeNested(const Type* type, const CompositeInfo& outer) {
  if (type->isComposite(CompositeKind::Event) && simpleName(type) == kDestroyEventName) return true;
  if (outer.kind() != CompositeKind::Contract)
    return mayStandBesideDestroyEvent(type) && declaresDestroyEvent(outer);
  if (type->is(TypeKind::Entitlement) || type->is(TypeKind::EntitlementMapping)) return true;
  const CompositeKind kind = type->nominal->kind;
  if (kind == CompositeKind::Contract) return false;
  return !outer.isInterface() || type->is(TypeKind::Interface) || kind == CompositeKind::Event;
}

class TypeDeclarer {
 public:
  explicit TypeDeclarer(Unit& unit) : unit_(unit) {}

  void run() {
    nameTypes();
    for (Stmt* statement : unit_.program.syntax.statements) relate(*statement);
    for (CompositeInfo* info : unit_.program.composites) inherit(*info);
    for (const CompositeInfo* info : unit_.program.composites) chargeFor(*info);
    mappings_.resolveInclusions();
  }

 private:
  void nameTypes() {
    const Override naming(unit_.isNamingTypes, true);
    declareAll(unit_.program.syntax.statements, unit_.program.types);
  }

  template <class Node>
  void declareAll(std::span<Node*> nodes, std::vector<const Type*>& declared) {
    std::vector<Node*> ordered;
    std::ranges::copy_if(nodes, std::back_inserter(ordered),
                         [](Node* node) { return rankOf(node) != Rank::NoType; });
    std::ranges::stable_sort(ordered, {}, rankOf);
    for (Node* node : ordered) declared.push_back(declare(static_cast<Decl&>(*node)));
  }

  const Type* declare(Decl& declaration) {
    auto* composite = declaration.tryAs<CompositeDecl>();
    const Type* type = nullptr;
    if (composite != nullptr) {
      composite->info =
          &makeComposite(unit_, composite->isInterface ? TypeKind::Interface : TypeKind::Composite,
                         composite->compositeKind, declaration.name.text);
      composite->info->declaration = composite;
      type = composite->info->type;
    } else if (auto* mapping = declaration.tryAs<MappingDecl>()) {
      type = mapping->type = makeNamedType(unit_, TypeKind::EntitlementMapping, declaration.name.text);
    } else {
      type = declaration.as<EntitlementDecl>().type =
          makeNamedType(unit_, TypeKind::Entitlement, declaration.name.text);
    }
    unit_.declareType(declaration.name, type);
    if (const CompositeInfo* outer = unit_.composite) {
      const bool isSecond = !unit_.universe.nestedTypes.add(outer->type, declaration.name.text, type);
      if (!mayBeNested(type, *outer) || (isSecond && outer->kind() != CompositeKind::Contract)) {
        unit_.report(declaration.name.range, kNestedDeclaration, describeKind(type),
                     describeKind(outer->type), outer->type);
      }
    }
    if (const auto* mapping = declaration.tryAs<MappingDecl>()) mappings_.addRelations(*mapping);
    if (composite != nullptr && isChecked(*composite->info)) declareInside(*composite);
    return type;
  }

  /// A concrete composite's head can name only types that come before it in the order of `Rank`.
  void declareInside(const CompositeDecl& declaration) {
    if (declaration.compositeKind == CompositeKind::Attachment) {
      declareAttachmentBase(unit_, *declaration.info);
    } else if (!declaration.isInterface && declaration.compositeKind != CompositeKind::Enum) {
      resolveConformances(declaration);
    }
    const CompositeScope scope(unit_, *declaration.info);
    declareAll(declaration.members, declaration.info->nestedTypes);
  }

  /// Resolves what may name any type of the program.
  void relate(Stmt& statement) {
    if (rankOf(&statement) == Rank::NoType) return;
    declareAccess(unit_, statement.as<Decl>(), nullptr);
    if (const auto* mapping = statement.tryAs<MappingDecl>()) mappings_.addInclusions(*mapping);
    const auto* composite = statement.tryAs<CompositeDecl>();
    if (composite == nullptr || !isChecked(*composite->info)) return;

    if (composite->isInterface) {
      if (composite->compositeKind > CompositeKind::Contract) unit_.report(composite->range, kInterfaceKind);
      resolveConformances(*composite);
    } else if (composite->compositeKind == CompositeKind::Enum) {
      composite->info->type->nominal->base = resolveRawType(*composite);
    }
    const CompositeScope scope(unit_, *composite->info);
    for (Decl* member : composite->members) relate(*member);
  }

  const Type* resolveRawType(const CompositeDecl& declaration) {
    if (declaration.conformances.empty()) {
      unit_.report(declaration.name.range, kMissingRawType, declaration.info->type)
          .help("write `{0}: UInt8`", declaration.name.text);
      return kInvalidType;
    }
    if (declaration.conformances.size() > 1)
      unit_.report(declaration.conformances[1]->range, kEnumConformance);
    const Type* raw = resolveNamedType(unit_, *declaration.conformances[0]);
    if (isInvalid(raw) || isKindOf(raw, TypeKind::Integer)) return raw;
    unit_.report(declaration.conformances[0]->range, kInvalidRawType, raw);
    return kInvalidType;
  }

  /// Leaves the direct conformances in the type, for `inherit` to complete.
  void resolveConformances(const CompositeDecl& declaration) {
    const Type* type = declaration.info->type;
    std::vector<const Type*>& direct = type->nominal->conformances;
    for (const NamedTypeNode* name : declaration.conformances) {
      const Type* interface = resolveNamedType(unit_, *name);
      if (!interface->is(TypeKind::Interface)) {
        if (!isInvalid(interface)) unit_.report(name->range, kConformsToNonInterface, interface);
      } else if (std::ranges::find(direct, interface) != direct.end()) {
        unit_.report(name->range, kDuplicateConformance, interface);
      } else {
        if (interface->nominal->kind != type->nominal->kind) {
          unit_.report(name->range, kConformanceKind, describeKind(type), type, describeKind(interface),
                       interface);
        }
        direct.push_back(interface);
        checkInterfaceCount(unit_, direct.size(), name->range);
      }
    }
  }

  /// Adds inherited conformances, depth first.
  void inherit(CompositeInfo& info) {
    std::vector<const Type*>& all = info.type->nominal->conformances;
    if (all.empty()) return;
    std::vector<const Type*> work(all.rbegin(), all.rend());
    std::unordered_set<const Type*> seen;
    all.clear();
    const auto add = [&](const Type* interface) {
      if (!seen.insert(interface).second) return false;
      if (interface != info.type) all.push_back(interface);
      checkInterfaceCount(unit_, all.size(), info.declaration->name.range);
      return true;
    };
    while (!work.empty()) {
      const Type* interface = work.back();
      work.pop_back();
      if (!add(interface) || interface == info.type) continue;
      const std::vector<const Type*>& inherited = interface->nominal->conformances;
      if (complete_.contains(interface)) {
        std::ranges::for_each(inherited, add);
      } else {
        work.insert(work.end(), inherited.rbegin(), inherited.rend());
      }
    }
    if (seen.contains(info.type)) unit_.report(info.declaration->name.range, kCyclicConformance, info.type);
    complete_.insert(info.type);
    for (const Type* interface : all) {
      if (const CompositeInfo* declared = unit_.universe.infoOf(interface))
        info.interfaces.push_back(declared);
    }
  }

  void chargeFor(const CompositeInfo& heir) {
    const auto charge = [&](const CompositeInfo& ancestor) {
      const SourceRange text = ancestor.declaration->range;
      unit_.chargeInheritance(text.end - text.begin, heir.declaration->name.range);
    };
    for (const CompositeInfo* interface : heir.interfaces) charge(*interface);
    if (heir.kind() != CompositeKind::Attachment) return;
    if (const CompositeInfo* base = unit_.universe.infoOf(heir.type->nominal->base)) {
      charge(*base);
      for (const CompositeInfo* interface : base->interfaces) charge(*interface);
    }
  }

  Unit& unit_;
  MappingResolver mappings_{unit_};
  std::unordered_set<const Type*> complete_;
};

}  // namespace

void declareTypes(Unit& unit) { TypeDeclarer(unit).run(); }

CompositeInfo& makeComposite(Unit& unit, TypeKind kind, CompositeKind compositeKind, std::string_view name) {
  CompositeInfo& info = unit.universe.infos.emplace_back();
  info.type = makeNamedType(unit, kind, name);
  info.type->nominal->kind = compositeKind;
  info.type->nominal->isResource = compositeKind == CompositeKind::Resource;
  if (compositeKind == CompositeKind::Attachment || compositeKind == CompositeKind::Enum)
    info.type->nominal->base = kInvalidType;
  info.program = &unit.program;
  info.parent = unit.composite;
  unit.universe.infoByType.resize(unit.types.size());
  unit.universe.infoByType[info.type->index] = &info;
  unit.program.composites.push_back(&info);
  return info;
}

bool isChecked(const CompositeInfo& info) {
  if (info.parent == nullptr || !info.parent->isInterface() || info.isInterface()) return true;
  return info.kind() == CompositeKind::Event || mayBeNested(info.type, *info.parent);
}

CompositeScope::CompositeScope(Unit& unit, const CompositeInfo& info)
    : types_(unit.typeNames), values_(unit.values), composite_(unit.composite, &info) {
  for (const Type* nested : info.nestedTypes) {
    unit.typeNames.bind(simpleName(nested), nested);
    const CompositeInfo* inner = unit.universe.infoOf(nested);
    if (inner != nullptr && inner->symbol != nullptr)
      unit.values.bind(inner->symbol->name, inner->symbol, inner->symbol->range);
  }
}

}  // namespace cvm::checking
