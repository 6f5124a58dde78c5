// A member meets a requirement if it has the same kind, access, labels and types, but that a function may
// promise more: a narrower result, or `view`.
#include "compiler/check/conformance.h"

#include <algorithm>

#include "compiler/check/access_control.h"
#include "compiler/check/members.h"
#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

bool isDefault(const Member& member) {
  return member.function != nullptr && member.function->hasStatements();
}

/// The faults below complete a sentence whose subject is the member. Empty means that there is none.
using Fault = std::string_view;

Fault faultInShape(const Member& member, const Member& required) {
  if (member.isField() != required.isField() || member.isFunction() != required.isFunction()) {
    return required.isField() ? "must be a field" : "must be a function";
  }
  if (!isSameAccess(member.access, required.access)) return "must have the same access modifier";
  if (member.isField() && !required.acceptsAnyMutability &&
      (member.isConstant != required.isConstant || member.acceptsAnyMutability)) {
    return required.isConstant ? "must be declared with `let`" : "must be declared with `var`";
  }
  if (isInvalid(member.type) || isInvalid(required.type)) return {};
  if (member.isField()) return areEquivalent(member.type, required.type) ? "" : "must have the same type";
  if (!std::ranges::equal(member.type->types, required.type->types, areEquivalent))
    return "must have the same parameter types";
  return std::ranges::equal(member.shape->labels, required.shape->labels)
             ? ""
             : "must have the same argument labels";
}

Fault faultInResult(const Member& member, const Member& required) {
  if (member.isField() || isInvalid(member.type) || isInvalid(required.type)) return {};
  return isSubtype(member.type->element, required.type->element) ? ""
                                                                 : "must return the same type, or a subtype";
}

Fault faultInPurity(const Member& member, const Member& required) {
  return member.isFunction() && required.type->isView && !member.type->isView ? "must be `view`" : "";
}

Fault faultAgainst(const Member& member, const Member& required) {
  for (const auto test : {faultInShape, faultInResult, faultInPurity}) {
    if (const Fault fault = test(member, required); !fault.empty()) return fault;
  }
  return {};
}

/// For two members that an interface inherits. Neither is below the other, so either may promise more,
/// unless one is the implementation of both.
Fault faultBetweenSiblings(const Member& member, const Member& other) {
  if (const Fault fault = faultInShape(member, other); !fault.empty()) return fault;
  if (isDefault(member) && isDefault(other)) return "has an implementation in both";
  if (isDefault(member)) return faultAgainst(member, other);
  if (isDefault(other)) return faultAgainst(other, member);
  return faultInResult(other, member).empty() ? "" : faultInResult(member, other);
}

Fault faultInOverride(const Member& member, const Member& inherited) {
  if (const Fault fault = faultAgainst(member, inherited); !fault.empty() || !isDefault(inherited))
    return fault;
  if (isDefault(member)) return "cannot replace a default implementation";
  return member.function->hasConditions() ? "" : "can only be declared again to add conditions";
}

/// Calls `visit` with each field and function that an interface itself declares.
template <class Visit>
void forEachRequirement(Unit& unit, const Type* interface, Visit visit) {
  if (const CompositeInfo* info = unit.universe.infoOf(interface)) {
    for (const Member* member : info->members) {
      if (member->kind != MemberKind::NestedType) visit(*member);
    }
    return;
  }
  for (const std::string_view name : unit.universe.builtins.ownMemberNames(interface)) {
    visit(*findMember(unit.universe, interface, name));
  }
}

class ConformanceChecker {
 public:
  ConformanceChecker(Unit& unit, CompositeInfo& composite)
      : unit_(unit), composite_(composite), range_(composite.declaration->name.range) {}

  void run() {
    for (const Member* member : composite_.members) {
      if (member->kind == MemberKind::Method) addMethod(*member);
    }
    for (const Type* interface : composite_.type->nominal->conformances) {
      forEachRequirement(unit_, interface, [&](const Member& required) { checkRequirement(required); });
    }
    for (const CompositeInfo* interface : composite_.interfaces) {
      if (interface->initializer.body != nullptr) checkInitializer(*interface, *interface->initializer.body);
    }
    composite_.methodsByName = {
        composite_.methods, [](const Implementation& method) {
          return NameIndex<const Implementation>::Entry{method.body->name.text, &method};
        }};
  }

 private:
  void addMethod(const Member& method) {
    Implementation& implementation = composite_.methods.emplace_back(Implementation{method.function});
    for (const CompositeInfo* interface : composite_.interfaces) {
      const Member* required = unit_.universe.declaredMember(interface->type, method.name);
      if (required != nullptr && required != &method && required->function != nullptr &&
          required->function->hasConditions()) {
        implementation.inheritedConditions.push_back(required->function);
      }
    }
  }

  void checkRequirement(const Member& required) {
    const Member* member = findMember(unit_.universe, composite_.type, required.name);
    if (member == &required) {
      addMethod(required);
    } else if (member == nullptr) {
      DiagnosticBuilder builder =
          unit_.report(range_, kMissingMember, composite_.type, required.ownerType, required.name);
      labelDeclaration(builder, required, "required here");
    } else if (member->owner != &composite_ && isDefault(required)) {
      DiagnosticBuilder builder = unit_.report(range_, kSeveralDefaults, composite_.type, required.name);
      labelDeclaration(builder, *member, "one is here");
      labelDeclaration(builder, required, "another is here");
      builder.help("implement it in `{0}`", composite_.type);
    } else if (const Fault fault = faultAgainst(*member, required); !fault.empty()) {
      DiagnosticBuilder builder =
          unit_.report(range_, kMemberMismatch, composite_.type, required.ownerType, required.name, fault);
      labelDeclaration(builder, *member, "declared here");
      labelDeclaration(builder, required, "required here");
    }
  }

  void checkInitializer(const CompositeInfo& interface, const FunctionNode& required) {
    if (required.hasConditions()) composite_.initializer.inheritedConditions.push_back(&required);

    const FunctionNode* own = composite_.initializer.body;
    const Type* type = own != nullptr ? own->type : unit_.types.function({}, kVoidType, true);
    if (areEquivalent(type, required.type) || isInvalid(type) || isInvalid(required.type)) return;
    const Fault fault = std::ranges::equal(type->types, required.type->types, areEquivalent)
                            ? "must be `view` in both or in neither"
                            : "must have the same parameter types";
    DiagnosticBuilder builder =
        unit_.report(range_, kMemberMismatch, composite_.type, interface.type, "init", fault);
    if (own != nullptr) builder.label(own->name.range, "declared here");
    labelDeclaration(builder, interface.program, required.name.range, "required here");
  }

  Unit& unit_;
  CompositeInfo& composite_;
  SourceRange range_;
};

void reportConflict(Unit& unit, SourceRange range, const Member& member, const Member& other, Fault fault) {
  if (fault.empty()) return;
  DiagnosticBuilder builder =
      unit.report(range, kInheritedConflict, member.name, member.ownerType, other.ownerType, fault);
  labelDeclaration(builder, other, "also declared here");
}

}  // namespace

void checkConformances(Unit& unit, CompositeInfo& composite) { ConformanceChecker(unit, composite).run(); }

void checkInheritance(Unit& unit, const CompositeInfo& interface) {
  if (interface.type->nominal->conformances.empty()) return;
  NameTable<const Member*> inherited;
  for (const Type* parent : interface.type->nominal->conformances) {
    forEachRequirement(unit, parent, [&](const Member& member) {
      for (const auto* earlier = inherited.find(member.name); earlier != nullptr;
           earlier = inherited.hiddenBy(*earlier)) {
        reportConflict(unit, interface.declaration->name.range, member, *earlier->value,
                       faultBetweenSiblings(member, *earlier->value));
      }
      inherited.bind(member.name, &member);
      if (const Member* own = unit.universe.declaredMember(interface.type, member.name)) {
        reportConflict(unit, own->range, *own, member, faultInOverride(*own, member));
      }
    });
  }
}

}  // namespace cvm::checking
