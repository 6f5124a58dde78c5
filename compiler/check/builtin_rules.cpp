// Applies the flags and the rule for the type argument in a built-in's row.
#include "compiler/check/builtin_rules.h"

#include "compiler/check/literals.h"
#include "compiler/check/members.h"
#include "compiler/check/type_rules.h"
#include "vm/bytecode/builtin.h"

namespace cvm::checking {
namespace {

void reportCopiedResources(Unit& unit, const Member& member, SourceRange receiver) {
  if (member.ownerType->is(TypeKind::Optional)) {
    unit.report(receiver, kResourceOptionalMember, member.name).help("unwrap it with `if let`");
  } else if (member.ownerType->is(TypeKind::Dictionary)) {
    unit.report(receiver, kResourceDictionaryMember, member.name)
        .help("go through `keys`, and take references");
  } else {
    unit.report(receiver, kResourceArrayMember, member.name);
  }
}

bool hasName(const Type* type) { return isPrimitive(type->kind) || type->nominal != nullptr; }

/// What the type argument should have been, or nothing if it is allowed.
std::string_view typeArgumentFault(const Builtin& row, const Type* owner, const Type* argument) {
  switch (row.typeArgument) {
    case Builtin::TypeArgument::Free: break;
    case Builtin::TypeArgument::Inhabited: return argument->is(TypeKind::Never) ? "use a reference type" : "";
    case Builtin::TypeArgument::ConcreteInteger: {
      const bool isInteger = argument->is(TypeKind::Never) || isKindOf(argument, TypeKind::Integer);
      return isInteger && !isConcreteNumber(argument->kind) ? "use a concrete type such as `UInt64`" : "";
    }
    case Builtin::TypeArgument::SizedReceiver: {
      const bool fits = argument->is(TypeKind::ConstantArray) && argument->element == owner->element;
      return fits ? "" : "use a fixed-size array with the same element type";
    }
  }
  return {};
}

}  // namespace

void checkBuiltinMember(Unit& unit, const Member& member, const Type* holder, SourceRange receiver) {
  const Builtin& row = *member.builtin;
  const Type* element = member.ownerType->element;
  const bool holdsResources = element != nullptr && isResource(member.ownerType);
  if (holdsResources && !row.has(Builtin::kConserves)) {
    if (!lendsElements(holder, row)) return reportCopiedResources(unit, member, receiver);
    unit.report(receiver, kFlowResourceArrayMember, member.name).help("loop over the reference with `for`");
  } else if (row.has(Builtin::kComparesElements) && !isEquatable(element)) {
    unit.report(receiver, kNotEquatable, element);
  }
}

void checkBuiltinCall(Unit& unit, const CallExpr& call, const Builtin& row, const Type* owner) {
  if (row.name == "init" && !call.arguments.empty())
    checkConvertedLiteral(unit, *call.arguments[0].value, owner);
  const Type* argument = call.typeArguments.empty() ? nullptr : call.typeArguments[0];
  if (argument == nullptr || isInvalid(argument)) return;
  const std::string_view advice = typeArgumentFault(row, owner, argument);
  const SourceRange range = call.typeAnnotations.empty() ? call.range : call.typeAnnotations[0].range;
  if (!advice.empty()) {
    unit.report(range, kInvalidTypeArgument, argument, row.name == "init" ? row.owner : row.name)
        .help("{0}", advice);
  } else if (row.typeArgument == Builtin::TypeArgument::SizedReceiver && !hasName(owner->element)) {
    unit.report(range, kFlowConstantSized, row.name, owner->element).help("write the array as a literal");
  }
}

}  // namespace cvm::checking
