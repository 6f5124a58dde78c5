// Turns a module's type entries and definitions into the types of a table, refusing any that is ill-formed.
#include <algorithm>

#include "runtime/abort.h"
#include "runtime/text/unicode.h"
#include "vm/bytecode/verify/passes.h"

namespace cvm {
namespace {

/// Each instruction that names a field compares that name.
constexpr size_t kLongestFieldName = 1024;

bool allAre(TypeList types, TypeKind kind) {
  return std::all_of(types.begin(), types.end(), [kind](const Type* type) { return type->is(kind); });
}

class TypeResolver {
 public:
  TypeResolver(const Module& module, TypeTable& table)
      : module_(module), table_(table), isDefined_(module.types.size()) {}

  ResolvedTypes run() {
    for (const TypeDefinition& definition : module_.definitions) claim(definition.type);
    resolved_.types.reserve(module_.types.size());
    for (const TypeEntry& entry : module_.types) {
      resolved_.types.push_back(isDefined_[resolved_.types.size()] ? declare(entry) : resolve(entry));
    }
    // Whether a type is a resource depends on the definitions of others, so those are all read first.
    for (const TypeDefinition& definition : module_.definitions) describe(definition);
    for (const TypeDefinition& definition : module_.definitions) complete(definition);
    return std::move(resolved_);
  }

 private:
  static bool isNamed(TypeKind kind) {
    return kind >= TypeKind::Composite && kind <= TypeKind::EntitlementMapping;
  }

  /// While entries are being resolved, only earlier ones exist. A cell is never part of another value.
  const Type* part(TypeIndex index) const {
    const Type* type = checkedItem(resolved_.types, index, "earlier type");
    require(!type->is(TypeKind::Cell), Fault::TypeEntry, "a cell is part of another type");
    return type;
  }

  const Type* partOfKind(TypeIndex index, TypeKind kind) const {
    require(part(index)->is(kind), Fault::Definition, "it names a type of the wrong kind");
    return part(index);
  }

  void claim(TypeIndex index) {
    const TypeEntry& entry = checkedItem(module_.types, index, "type");
    require(isNamed(entry.kind) && !isDefined_[index], Fault::Definition,
            "a type is unnamed or defined twice");
    const bool isOwn =
        module_.location == entry.location || module_.location.starts_with(entry.location + ".");
    require(!entry.location.empty() && isOwn, Fault::Definition, "a module defines a type of another");
    isDefined_[index] = true;
  }

  const Type* declare(const TypeEntry& entry) {
    require(isValidUtf8(entry.location) && isValidUtf8(entry.qualifiedName), Fault::TypeEntry,
            "its name is not UTF-8");
    return table_.declare(entry.kind, entry.location, entry.qualifiedName);
  }

  const Type* find(const TypeEntry& entry) {
    const std::string id = (entry.location.empty() ? "" : entry.location + ".") + entry.qualifiedName;
    const Type* type = table_.find(id);
    if (type == nullptr || !type->is(entry.kind)) refuse(Fault::TypeEntry, "`" + id + "` is unknown");
    return type;
  }

  const Type* resolve(const TypeEntry& entry) {
    if (entry.kind < TypeKind::Invalid) return primitive(entry.kind);
    if (isNamed(entry.kind)) return find(entry);
    parts_.clear();
    for (const TypeIndex index : entry.parts) parts_.push_back(part(index));
    const Type* type = compose(entry, parts_);
    require(type != nullptr, Fault::TypeEntry, "its kind is unknown, or does not go with its parts");
    return type;
  }

  /// Null if the parts do not suit the kind.
  const Type* compose(const TypeEntry& entry, TypeList parts) {
    const Type* element = parts.empty() ? nullptr : parts.front();
    if (entry.kind == TypeKind::Capability && parts.size() <= 1) return table_.capability(element);
    if (entry.kind == TypeKind::InclusiveRange && parts.size() <= 1) return table_.inclusiveRange(element);
    if (entry.kind == TypeKind::Intersection && allAre(parts, TypeKind::Interface)) {
      return table_.intersection(parts);
    }
    if (element == nullptr) return nullptr;
    const TypeList rest = parts.subspan(1);
    switch (entry.kind) {
      case TypeKind::Optional: return rest.empty() ? table_.optional(element) : nullptr;
      case TypeKind::VariableArray: return rest.empty() ? table_.array(element) : nullptr;
      case TypeKind::ConstantArray: return rest.empty() ? table_.constantArray(element, entry.size) : nullptr;
      case TypeKind::Cell: return rest.empty() ? table_.cell(element) : nullptr;
      case TypeKind::Dictionary: return rest.size() == 1 ? table_.dictionary(rest.front(), element) : nullptr;
      case TypeKind::Reference:
        return allAre(rest, TypeKind::Entitlement) ? table_.reference(element, {rest, entry.flag}) : nullptr;
      case TypeKind::Function: {
        const Type* function = table_.function(rest, element, entry.flag);
        return entry.size != 0 ? table_.constructor(function) : function;
      }
      default: return nullptr;
    }
  }

  void describe(const TypeDefinition& definition) {
    require(definition.kind <= CompositeKind::Transaction, Fault::Definition, "its kind is unknown");
    require(definition.conformances.size() <= TypeTable::kMaxSetSize, Fault::Definition,
            "it has too many interfaces");
    Nominal& nominal = *part(definition.type)->nominal;
    nominal.kind = definition.kind;
    nominal.isResource = definition.isResource;
    nominal.includesIdentity = definition.includesIdentity;
    if (definition.base != kNoIndex) nominal.base = part(definition.base);
    for (const TypeIndex index : definition.conformances) {
      nominal.conformances.push_back(partOfKind(index, TypeKind::Interface));
    }
    for (const auto& [from, to] : definition.relations) {
      nominal.relations.push_back(
          {partOfKind(from, TypeKind::Entitlement), partOfKind(to, TypeKind::Entitlement)});
    }
  }

  void complete(const TypeDefinition& definition) {
    const Type* type = part(definition.type);
    if (!type->is(TypeKind::Composite)) {
      require(definition.methods.empty(), Fault::Definition, "only a composite has methods");
      // An interface gets a layout only so that its exported type can list the fields that it requires.
      if (!type->is(TypeKind::Interface) || definition.fields.empty()) return;
    }
    for (const Type* interface : type->nominal->conformances) {
      require(isResource(interface) == isResource(type), Fault::Definition,
              "a composite conforms to an interface of another kind");
    }
    const Layout* layout = layoutOf(definition);
    checkKind(*type->nominal, layout->fields);
    type->nominal->layout = layout;
  }

  const Layout* layoutOf(const TypeDefinition& definition) {
    std::vector<Layout::Field> fields;
    fields.reserve(definition.fields.size());
    for (const TypeDefinition::Field& field : definition.fields)
      fields.push_back({field.name, part(field.type), field.mayBeReadUnset});
    const Layout& layout =
        *resolved_.layouts.emplace_back(std::make_unique<Layout>(std::move(fields), definition.caseCount));
    checkFieldNames(layout);
    return &layout;
  }

  static void checkFieldNames(const Layout& layout) {
    require(!layout.byName.repeatsAName(), Fault::Field, "two have one name");
    for (const Layout::Field& field : layout.fields) {
      require(field.name.size() <= kLongestFieldName, Fault::Field, "its name is too long");
      require(isValidUtf8(field.name), Fault::Field, "its name is not UTF-8");
    }
  }

  static void checkKind(const Nominal& nominal, const std::vector<Layout::Field>& fields) {
    const bool hasOwnField = nominal.kind == CompositeKind::Resource || nominal.kind == CompositeKind::Enum;
    require(!hasOwnField || fields.empty() || !fields.front().mayBeReadUnset, Fault::Field,
            "`uuid` and `rawValue` are never unset");
    if (nominal.kind == CompositeKind::Attachment) {
      require(nominal.base != nullptr, Fault::Definition, "an attachment has no base type");
      return;
    }
    require(nominal.isResource == (nominal.kind == CompositeKind::Resource), Fault::Definition,
            "only resources and their attachments move");
    if (nominal.kind == CompositeKind::Resource) {
      require(!fields.empty() && fields.front().name == "uuid" && fields.front().type->is(TypeKind::UInt64),
              Fault::Field, "a resource does not begin with `uuid`");
    } else if (nominal.kind == CompositeKind::Enum) {
      require(fields.size() == 1 && fields.front().name == "rawValue" &&
                  fields.front().type == nominal.base && !nominal.base->is(TypeKind::Never) &&
                  isSubtype(nominal.base, primitive(TypeKind::Integer)),
              Fault::Field, "an enum must have just an integer `rawValue`");
    }
  }

  const Module& module_;
  TypeTable& table_;
  std::vector<bool> isDefined_;
  std::vector<const Type*> parts_;
  ResolvedTypes resolved_;
};

}  // namespace

ResolvedTypes resolveTypes(const Module& module, TypeTable& table) try {
  const TypeTable::Ration ration(table);
  return TypeResolver(module, table).run();
} catch (const Abort& beyondLimits) {
  refuse(Fault::TypeEntry, beyondLimits.detail());
}

}  // namespace cvm
