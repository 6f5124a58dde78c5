// Infers one type for the elements of a literal, the branches of `?:` or the operands of `??`.
// Types of one shape are joined part by part; any others meet in a built-in supertype.
//
// The result shows in `getType()` and in exported values, so it is Flow's even where a closer one exists:
// `AnyStruct` absorbs the `?` around it, even if all the types are the same, and `AnyResource` does not.
#include <algorithm>
#include <array>

#include "compiler/check/entitlements.h"
#include "compiler/check/type_rules.h"
#include "runtime/type_table.h"

namespace cvm::checking {
namespace {

using Types = std::span<const Type* const>;

/// Each before its own supertypes.
constexpr std::array kFamilies = {
    TypeKind::SignedInteger, TypeKind::FixedSizeUnsignedInteger,
    TypeKind::Integer,       TypeKind::SignedFixedPoint,
    TypeKind::FixedPoint,    TypeKind::SignedNumber,
    TypeKind::Number,        TypeKind::CapabilityPath,
    TypeKind::Path,          TypeKind::HashableStruct,
};

bool allAreSubtypes(Types types, const Type* super) {
  return std::ranges::all_of(types, [&](const Type* type) { return isSubtype(type, super); });
}

bool allShare(Types types, auto Type::*part) {
  return std::ranges::all_of(types, [&](const Type* type) { return type->*part == types[0]->*part; });
}

bool allAreEquivalent(Types types) {
  return std::ranges::all_of(types, [&](const Type* type) { return areEquivalent(type, types[0]); });
}

const Type* topOf(Types types) {
  const auto resources = static_cast<size_t>(std::ranges::count_if(types, isResource));
  if (resources == 0) return primitive(TypeKind::AnyStruct);
  return resources == types.size() ? primitive(TypeKind::AnyResource) : nullptr;
}

const Type* joinUnrelated(Types types) {
  for (const TypeKind family : kFamilies) {
    if (allAreSubtypes(types, primitive(family))) return primitive(family);
  }
  return topOf(types);
}

class Joiner {
 public:
  explicit Joiner(TypeTable& table) : table_(table) {}

  /// Null if the types have no supertype in common.
  const Type* join(Types types) {
    if (std::ranges::any_of(types, isInvalid)) return primitive(TypeKind::Invalid);
    std::vector<const Type*> distinct(types.begin(), types.end());
    std::erase(distinct, primitive(TypeKind::Never));
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    return distinct.empty() ? primitive(TypeKind::Never) : joinInhabited(distinct);
  }

  bool wentBeyondFlow() const { return wentBeyondFlow_; }

 private:
  const Type* joinInhabited(Types types) {
    if (std::ranges::any_of(types, [](const Type* type) { return type->is(TypeKind::Optional); }))
      return joinOptionals(types);
    if (!allShare(types, &Type::kind)) return joinUnrelated(types);
    if (types[0]->isArray()) return joinArrays(types);
    if (types[0]->is(TypeKind::Dictionary)) return joinDictionaries(types);
    if (allAreEquivalent(types)) return types[0];
    if (types[0]->is(TypeKind::Reference)) return joinReferences(types);
    return types[0]->is(TypeKind::Composite) ? joinComposites(types) : topOf(types);
  }

  const Type* joinParts(Types types, const Type* Type::*part) {
    std::vector<const Type*> parts;
    for (const Type* type : types) parts.push_back(type->*part);
    return join(parts);
  }

  const Type* joinOptionals(Types types) {
    std::vector<const Type*> contents;
    unsigned depth = 0;
    for (const Type* type : types) {
      contents.push_back(withoutOptionals(type));
      depth = std::max(depth, optionalDepth(type));
    }
    const Type* joined = join(contents);
    if (joined == nullptr || joined->is(TypeKind::AnyStruct)) return joined;
    wentBeyondFlow_ |= joined->is(TypeKind::Never) && depth > 1;
    for (; depth > 0; --depth) joined = table_.optional(joined);
    return joined;
  }

  const Type* joinArrays(Types types) {
    if (!allShare(types, &Type::size)) return topOf(types);
    const Type* element = joinParts(types, &Type::element);
    return element == nullptr ? nullptr : table_.withElement(types[0], element);
  }

  const Type* joinDictionaries(Types types) {
    const Type* key = joinParts(types, &Type::key);
    const Type* value = joinParts(types, &Type::element);
    if (key == nullptr || value == nullptr) return nullptr;
    return isHashable(key) ? table_.dictionary(key, value) : topOf(types);
  }

  const Type* joinReferences(Types types) {
    Authorization shared = types[0]->authorization;
    for (const Type* type : types.subspan(1)) {
      if (!areEquivalent(type->element, types[0]->element)) return topOf(types);
      shared = impliedByBoth(table_, shared, type->authorization);
    }
    return table_.reference(types[0]->element, shared);
  }

  const Type* joinComposites(Types types) {
    std::vector<const Type*> shared = types[0]->nominal->conformances;
    bool isAnyPlain = false;
    for (const Type* type : types) {
      if (type->nominal->conformances.empty()) {
        isAnyPlain = true;
      } else {
        std::erase_if(shared, [&](const Type* interface) { return !conformsTo(type, interface); });
      }
    }
    if (shared.empty() || std::ranges::any_of(types, isHandle)) return topOf(types);
    // Flow overlooks a later type that has no interfaces, and then finds that its own answer does not fit.
    wentBeyondFlow_ |= isAnyPlain;
    return isAnyPlain ? topOf(types) : table_.intersection(shared);
  }

  TypeTable& table_;
  bool wentBeyondFlow_ = false;
};

}  // namespace

Join joinTypes(TypeTable& table, Types types) {
  if (types.empty()) return {};
  const Type* first = types[0];
  if (first->element == nullptr && std::ranges::count(types, first) == std::ssize(types)) return {first};
  Joiner joiner(table);
  const Type* joined = joiner.join(types);
  const bool holds = joined != nullptr && (isInvalid(joined) || allAreSubtypes(types, joined));
  return holds ? Join{joined, joiner.wentBeyondFlow()} : Join{};
}

const Type* commonSupertype(TypeTable& table, Types types) { return joinTypes(table, types).type; }

}  // namespace cvm::checking
