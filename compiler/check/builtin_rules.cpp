// Members that would copy resources or compare the incomparable, and limits on type arguments.
#include "compiler/check/builtin_rules.h"

#include <algorithm>
#include <array>

#include "compiler/check/literals.h"
#include "compiler/check/type_rules.h"
#include "vm/bytecode/builtin.h"

namespace cvm::checking {
namespace {

constexpr std::array<std::string_view, 10> kCopyingArrayMembers = {
    "appendAll", "concat",  "contains", "filter",          "firstIndex",
    "map",       "reverse", "slice",    "toConstantSized", "toVariableSized",
};

/// What the type argument should have been, or nothing if it is allowed.
std::string_view typeArgumentFault(const Builtin& row, const Type* owner, const Type* argument) {
  if (row.name == "toConstantSized") {
    const bool fits = argument->is(TypeKind::ConstantArray) && argument->element == owner->element;
    return fits ? "" : "use a fixed-size array with the same element type";
  }
  if (row.name == "revertibleRandom" || (row.owner == "InclusiveRange" && row.name == "init")) {
    const bool isAbstract = argument->is(TypeKind::Never) || isKindOf(argument, TypeKind::Integer);
    return isAbstract && !isConcreteNumber(argument->kind) ? "use a concrete type such as `UInt64`" : "";
  }
  const bool isCapabilityLookup = row.owner == "Account.Capabilities" && row.name == "get";
  return isCapabilityLookup && argument->is(TypeKind::Never) ? "use a reference type" : "";
}

}  // namespace

void checkBuiltinMember(Unit& unit, const Member& member, SourceRange receiver) {
  const Type* owner = member.ownerType;
  if (owner->is(TypeKind::Dictionary) && member.name == "values" && isResource(owner->element)) {
    unit.report(receiver, kResourceDictionaryMember, member.name)
        .help("go through `keys`, and take references");
  }
  if (!owner->isArray() || member.isField()) return;
  // Through a reference, `filter` and `map` hand out references instead of copies.
  const bool takesReferences = (member.name == "filter" || member.name == "map") &&
                               referenceWithin(member.type->types[0]->types[0]) != nullptr;
  if (isResource(owner) && !takesReferences &&
      std::ranges::binary_search(kCopyingArrayMembers, member.name)) {
    unit.report(receiver, kResourceArrayMember, member.name);
  } else if ((member.name == "contains" || member.name == "firstIndex") && !isEquatable(owner->element)) {
    unit.report(receiver, kNotEquatable, owner->element);
  }
}

void checkBuiltinCall(Unit& unit, const CallExpr& call, const Builtin& row, const Type* owner) {
  if (row.name == "init" && !call.arguments.empty())
    checkConvertedLiteral(unit, *call.arguments[0].value, owner);
  const Type* argument = call.typeArguments.empty() ? nullptr : call.typeArguments[0];
  if (argument == nullptr || isInvalid(argument)) return;
  const std::string_view advice = typeArgumentFault(row, owner, argument);
  if (advice.empty()) return;
  const SourceRange range = call.typeAnnotations.empty() ? call.range : call.typeAnnotations[0].range;
  unit.report(range, kInvalidTypeArgument, argument, row.name == "init" ? row.owner : row.name)
      .help("{0}", advice);
}

}  // namespace cvm::checking
