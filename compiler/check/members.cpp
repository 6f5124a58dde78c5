// Member lookup. A reference has the members of what it refers to, and a constructor has the types
// nested in its own.
#include "compiler/check/members.h"

#include "compiler/check/entitlements.h"
#include "compiler/diagnostics/spelling.h"
#include "vm/bytecode/builtin.h"

namespace cvm::checking {
namespace {

const Member* findBuiltin(Universe& universe, const Type* owner, std::string_view name, const Type* element) {
  const Builtin* row = universe.builtins.findRow(owner, name, Placement::Instance);
  return row == nullptr ? nullptr : universe.builtins.instantiate(*row, owner, element);
}

bool belongsToName(const Member& member) { return member.kind == MemberKind::NestedType; }

/// Only a contract is both a value and a name for what is nested in it.
bool belongsToValue(const Member& member) {
  return !belongsToName(member) || member.owner->kind() == CompositeKind::Contract;
}

const Member* findInNamedType(Universe& universe, const Type* type, std::string_view name) {
  const Member* own = universe.declaredMember(type, name);
  if (own != nullptr && belongsToValue(*own)) return own;
  // A composite declares what its interfaces require, and inherits only their default functions.
  const bool inheritsAll = type->is(TypeKind::Interface);
  for (const Type* interface : type->nominal->conformances) {
    const Member* member = universe.declaredMember(interface, name);
    if (member == nullptr || belongsToName(*member)) continue;
    if (inheritsAll || (member->function != nullptr && member->function->hasStatements())) return member;
  }
  if (const Member* builtin = findBuiltin(universe, type, name, nullptr)) return builtin;
  for (const Type* interface : type->nominal->conformances) {
    if (!inheritsAll || universe.infoOf(interface) != nullptr) continue;
    if (const Member* builtin = findBuiltin(universe, interface, name, nullptr)) return builtin;
  }
  return nullptr;
}

const Member* findThroughReference(Universe& universe, const Type* reference, std::string_view name) {
  const Member* member = findMember(universe, reference->element, name);
  if (member == nullptr || member->builtin == nullptr) return member;
  const Type* element = member->ownerType->element;
  if (lendsElements(reference, *member->builtin)) {
    element = seenThroughReference(universe.types, element, reference->authorization);
  } else if (!member->type->isOneOfAKind) {
    return member;
  }
  // A type that is one of a kind also tells how the function holds its receiver, so this gets its own.
  return universe.builtins.instantiate(*member->builtin, member->ownerType, element);
}

const Member* search(Universe& universe, const Type* receiver, std::string_view name) {
  if (receiver->is(TypeKind::Reference)) return findThroughReference(universe, receiver, name);
  if (receiver->is(TypeKind::Composite) || receiver->is(TypeKind::Interface)) {
    return findInNamedType(universe, receiver, name);
  }
  if (receiver->is(TypeKind::Intersection)) {
    for (const Type* interface : receiver->types) {
      if (const Member* member = findMember(universe, interface, name)) return member;
    }
  }
  if (const CompositeInfo* named = enumNamedBy(universe, receiver)) {
    if (const Member* member = universe.enumCases.find(named->type, name)) return member;
  }
  if (receiver->isConstructor) {
    const Member* member = universe.declaredMember(receiver->element, name);
    if (member != nullptr && belongsToName(*member)) return member;
  }
  return findBuiltin(universe, receiver, name, receiver->element);
}

void considerDeclared(const Universe& universe, const Type* type, NameCandidates& names) {
  const CompositeInfo* info = universe.infoOf(type);
  if (info == nullptr) return;
  for (const Member* member : info->members) names.consider(member->name);
}

}  // namespace

const Member* findMember(Universe& universe, const Type* receiver, std::string_view name) {
  return universe.foundMembers.remember(receiver, name, [&] { return search(universe, receiver, name); });
}

const CompositeInfo* enumNamedBy(const Universe& universe, const Type* type) {
  const CompositeInfo* info = type->isOneOfAKind ? universe.infoOf(withoutOptionals(type->element)) : nullptr;
  return info != nullptr && info->symbol != nullptr && info->symbol->type == type ? info : nullptr;
}

const Member* findStaticMember(Universe& universe, const Type* named, std::string_view name) {
  return universe.foundStaticMembers.remember(named, name, [&]() -> const Member* {
    const Builtin* row = name == "init" ? nullptr : universe.builtins.findRow(named, name, Placement::Static);
    return row == nullptr ? nullptr : universe.builtins.instantiate(*row, named, nullptr);
  });
}

bool lendsElements(const Type* receiver, const Builtin& row) {
  return row.has(Builtin::kLendsElements) && receiver->is(TypeKind::Reference) &&
         isReachedByReference(receiver->element->element);
}

void considerMembers(const Universe& universe, const Type* receiver, NameCandidates& names) {
  if (receiver->is(TypeKind::Reference)) receiver = receiver->element;
  if (receiver->isConstructor) considerDeclared(universe, receiver->element, names);
  if (receiver->is(TypeKind::Intersection)) {
    for (const Type* interface : receiver->types) considerMembers(universe, interface, names);
  }
  if (receiver->nominal != nullptr) {
    considerDeclared(universe, receiver, names);
    for (const Type* interface : receiver->nominal->conformances)
      considerDeclared(universe, interface, names);
  }
  universe.builtins.considerMembers(names, receiver, Placement::Instance);
}

}  // namespace cvm::checking
