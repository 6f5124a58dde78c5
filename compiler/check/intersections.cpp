// The interfaces must be distinct and of one kind, and must agree on the type of any member that they share.
#include "compiler/check/intersections.h"

#include <algorithm>

#include "compiler/check/type_resolver.h"
#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

/// The declared interfaces of an intersection, inherited ones too, each with the name that brought it in.
class IntersectedInterfaces {
 public:
  explicit IntersectedInterfaces(Unit& unit) : unit_(unit) {}

  void add(const Type* interface, SourceRange name) {
    addOne(interface, name);
    for (const Type* inherited : interface->nominal->conformances) addOne(inherited, name);
  }

  /// Reports members that have another type in an earlier interface.
  void checkClashes(const Type* intersection, SourceRange range) const {
    if (parts_.size() < 2) return;
    // A signature may name the intersection before its interfaces have all their members.
    size_t& knownToAgree = unit_.universe.agreeingMembers[intersection];
    if (knownToAgree == memberCount_) return;
    unit_.chargeInheritance(memberCount_, range);
    const size_t errors = unit_.diagnostics.errorCount();
    NameTable<const Member*> firsts;
    for (const Part& part : parts_) {
      for (const Member* member : part.info->members) checkMember(*member, firsts, part.name);
    }
    if (unit_.diagnostics.errorCount() == errors) knownToAgree = memberCount_;
  }

 private:
  struct Part {
    const CompositeInfo* info;
    SourceRange name;
  };

  void addOne(const Type* interface, SourceRange name) {
    const CompositeInfo* info = unit_.universe.infoOf(interface);
    if (info == nullptr || std::ranges::find(parts_, info, &Part::info) != parts_.end()) return;
    parts_.push_back({info, name});
    memberCount_ += info->members.size();
    checkInterfaceCount(unit_, parts_.size(), name);
  }

  void checkMember(const Member& member, NameTable<const Member*>& firsts, SourceRange name) const {
    const auto* earlier = firsts.find(member.name);
    if (earlier == nullptr) return firsts.bind(member.name, &member);
    const Member& first = *earlier->value;
    if (member.kind == MemberKind::NestedType || areEquivalent(first.type, member.type)) return;
    if (!isInvalid(first.type) && !isInvalid(member.type))
      unit_.report(name, kIntersectionClash, member.name, first.ownerType, member.ownerType);
  }

  Unit& unit_;
  std::vector<Part> parts_;
  size_t memberCount_ = 0;
};

}  // namespace

const Type* resolveIntersection(Unit& unit, const IntersectionTypeNode& node) {
  if (node.interfaces.empty()) {
    unit.report(node.range, kEmptyIntersection).help("use `AnyStruct` or `@AnyResource` for any value");
    return kInvalidType;
  }
  std::vector<const Type*> interfaces;
  IntersectedInterfaces withInherited(unit);
  bool isValid = true;
  for (const NamedTypeNode* name : node.interfaces) {
    const Type* type = resolveNamedType(unit, *name);
    if (!type->is(TypeKind::Interface)) {
      if (!isInvalid(type)) unit.report(name->range, kIntersectedNonInterface, type);
      isValid = false;
    } else if (std::ranges::find(interfaces, type) != interfaces.end()) {
      unit.report(name->range, kIntersectionDuplicate, type);
    } else if (!interfaces.empty() && type->nominal->kind != interfaces[0]->nominal->kind) {
      unit.report(name->range, kIntersectionKinds, describeKind(interfaces[0]), interfaces[0],
                  describeKind(type), type);
      isValid = false;
    } else {
      interfaces.push_back(type);
      if (node.interfaces.size() > 1 || !type->nominal->conformances.empty())
        withInherited.add(type, name->range);
    }
  }
  const Type* intersection = unit.types.intersection(interfaces);
  withInherited.checkClashes(intersection, node.range);
  return isValid ? intersection : kInvalidType;
}

void checkInterfaceCount(Unit& unit, size_t count, SourceRange range) {
  if (count > TypeTable::kMaxSetSize) unit.refuse(range, kTooManyInterfaces, TypeTable::kMaxSetSize);
}

}  // namespace cvm::checking
