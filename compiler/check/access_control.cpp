// Reading follows the member's modifier. Writing is for the declaring type alone, unless relaxed access
// lets the modifier be left out.
#include "compiler/check/access_control.h"

#include "compiler/check/entitlement_advice.h"
#include "compiler/check/entitlements.h"
#include "compiler/check/type_resolver.h"
#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

bool isMemberOf(const Unit& unit, CompositeKind kind) {
  return unit.composite != nullptr && unit.composite->kind() == kind;
}

void checkEntitledAccess(Unit& unit, const Decl& declaration, const Access& access, const Type* type) {
  const bool isInData = type != nullptr && (isMemberOf(unit, CompositeKind::Struct) ||
                                            isMemberOf(unit, CompositeKind::Resource));
  if (access.kind == AccessKind::Entitlements) {
    if (!isInData && (type == nullptr || !isMemberOf(unit, CompositeKind::Attachment))) {
      unit.report(declaration.range, kMisplacedEntitlements);
    }
  } else if (!isInData) {
    unit.report(declaration.range, kMisplacedMapping);
  } else if (referenceWithin(type) != nullptr || withoutOptionals(type)->is(TypeKind::AnyStruct)) {
    unit.report(declaration.range, kMappedMemberType, type)
        .help("mapped access is for fields that own their value, and so cannot hold a reference");
  }
}

/// The contract that the declaration is, or is in; null if there is none.
const Type* contractAround(const CompositeInfo* info) {
  while (info != nullptr && info->kind() != CompositeKind::Contract) info = info->parent;
  return info == nullptr ? nullptr : info->type;
}

bool isInSameAccount(const Unit& unit, const CheckedProgram& other) {
  if (unit.program.location == other.location) return true;
  return unit.options.inSameAccount && unit.options.inSameAccount(unit.program, other);
}

/// Whether this place is outside the scope that `access` gives to a member of `owner`.
bool isOutOfScope(const Unit& unit, AccessKind access, const Type* owner) {
  if (access < AccessKind::Self || access >= AccessKind::All || unit.isInside(owner)) return false;
  const CompositeInfo* info = unit.universe.infoOf(owner);
  if (access == AccessKind::Contract) return !unit.isInside(contractAround(info));
  return access == AccessKind::Self || info == nullptr || !isInSameAccount(unit, *info->program);
}

}  // namespace

Access declareAccess(Unit& unit, const Decl& declaration, const Type* type) {
  const AccessKind written = declaration.access.kind;
  if (unit.function != nullptr || unit.blockDepth > 0) {
    if (written != AccessKind::Unspecified) {
      unit.report(declaration.range, kInvalidAccessModifier, "local declarations have none");
    }
    return {};
  }
  if (written == AccessKind::Unspecified && !unit.options.relaxedAccess) {
    unit.report(declaration.range, kMissingAccess, declaration.name.text)
        .help("write `access(all)` before it, or pass `--relaxed-access`");
    return {};
  }
  const Access access = resolveAccess(unit, declaration.access);
  if (access.kind >= AccessKind::Entitlements) {
    checkEntitledAccess(unit, declaration, access, type);
  } else if (type == nullptr && access.kind != AccessKind::All && access.kind != AccessKind::Unspecified) {
    unit.report(declaration.range, kInvalidAccessModifier, "types must be `access(all)`");
  } else if (access.kind == AccessKind::Self && unit.composite != nullptr && unit.composite->isInterface()) {
    unit.report(declaration.range, kInvalidAccessModifier, "an interface cannot require a private member");
  }
  return access;
}

void checkReadable(Unit& unit, const MemberExpr& expr, const Type* holder) {
  if (unit.options.askedIn != nullptr) return;
  const Member& member = *expr.member;
  const AccessKind kind = member.access.kind;
  if (kind == AccessKind::Entitlements) {
    const Type* reference = referenceWithin(holder);
    if (reference == nullptr || permits(reference->authorization, member.access.entitlements)) return;
    DiagnosticBuilder builder =
        unit.report(expr.range, kNotEntitled, member.name, describeAccess(member.access), reference);
    adviseOnEntitlements(unit, builder, *expr.receiver, member.access.entitlements);
    labelDeclaration(builder, member, "declared here");
  } else if (isOutOfScope(unit, kind, member.ownerType)) {
    const std::string_view name = member.kind == MemberKind::NestedType ? "init" : member.name;
    DiagnosticBuilder builder = unit.report(expr.range, kInaccessible, name, describeAccess(member.access));
    labelDeclaration(builder, member, "declared here");
  }
}

void checkConstructible(Unit& unit, const IdentifierExpr& name) {
  const Symbol& constructor = *name.symbol;
  if (!isOutOfScope(unit, constructor.access, constructor.composite->type)) return;
  DiagnosticBuilder builder =
      unit.report(name.range, kInaccessible, "init", describeAccess({constructor.access}));
  labelDeclaration(builder, constructor.program, constructor.composite->initializer.body->name.range,
                   "declared here");
}

void checkWritable(Unit& unit, const MemberExpr& expr) {
  const Member& member = *expr.member;
  if (member.access.kind == AccessKind::Unspecified || unit.isInside(member.ownerType)) return;
  DiagnosticBuilder builder = unit.report(expr.name.range, kNotWritable, member.name, member.ownerType);
  if (member.kind == MemberKind::Field && !member.isConstant) builder.help("add a function that sets it");
  labelDeclaration(builder, member, "declared here");
}

bool isSameAccess(const Access& a, const Access& b) {
  const auto effective = [](AccessKind kind) {
    return kind == AccessKind::Unspecified ? AccessKind::All : kind;
  };
  return effective(a.kind) == effective(b.kind) && a.mapping == b.mapping &&
         isSameAuthorization(a.entitlements, b.entitlements);
}

std::string describeAccess(const Access& access) {
  switch (access.kind) {
    case AccessKind::Self: return "access(self)";
    case AccessKind::Contract: return "access(contract)";
    case AccessKind::Account: return "access(account)";
    case AccessKind::Entitlements: return "access(" + describeAuthorization(access.entitlements) + ")";
    case AccessKind::Mapping: return "access(mapping " + displayName(access.mapping) + ")";
    default: return "access(all)";
  }
}

}  // namespace cvm::checking
