// An input that is not continued leaves its names in the tables, and the next input drops them.
#include "compiler/check/session.h"

#include "compiler/check/expressions.h"
#include "compiler/check/members.h"
#include "compiler/diagnostics/spelling.h"

namespace cvm::checking {
namespace {

/// Passes on the names that the top level can read on a receiver.
class ReadableMembers final : public NameCandidates {
 public:
  ReadableMembers(Universe& universe, const Type* receiver, NameCandidates& names)
      : universe_(universe), receiver_(receiver), names_(names) {}

  void consider(std::string_view candidate) override {
    const Member* member = findMember(universe_, receiver_, candidate);
    if (member == nullptr) return;
    const AccessKind access = member->access.kind;
    if (access != AccessKind::Self && access != AccessKind::Contract) names_.consider(candidate);
  }

 private:
  Universe& universe_;
  const Type* receiver_;
  NameCandidates& names_;
};

}  // namespace

SessionLoan::SessionLoan(Unit& unit) : unit_(unit) {
  const CheckedProgram* previous = unit.options.previous;
  if (previous == nullptr) return;
  exchangeTables();
  unit.inheritedValues = previous->sessionValues;
  unit.inheritedTypes = previous->sessionTypes;
  unit.values.truncate(unit.inheritedValues);
  unit.typeNames.truncate(unit.inheritedTypes);
}

SessionLoan::~SessionLoan() {
  if (!unit_.options.interactive) return;
  unit_.program.sessionValues = unit_.values.size();
  unit_.program.sessionTypes = unit_.typeNames.size();
  exchangeTables();
}

void SessionLoan::exchangeTables() {
  std::swap(unit_.values, unit_.universe.session.values);
  std::swap(unit_.typeNames, unit_.universe.session.types);
}

void considerSessionNames(const Universe& universe, NameCandidates& names) {
  for (const auto& binding : universe.session.values.bindings()) names.consider(binding.name);
  for (const auto& binding : universe.session.types.bindings()) names.consider(binding.name);
  universe.builtins.considerGlobals(names);
  BuiltinLibrary::considerTypes(names);
}

void considerMembersOf(Universe& universe, const Expr& receiver, bool isChained, NameCandidates& names) {
  const Symbol* name = namedBy(receiver);
  if (name != nullptr && name->kind == SymbolKind::BuiltinType) {
    universe.builtins.considerMembers(names, name->namedType, Placement::Static);
  } else if (name != nullptr && name->kind == SymbolKind::Enum) {
    for (const Member* each : name->composite->cases) names.consider(each->name);
  } else {
    const Type* holder =
        isChained && receiver.type->is(TypeKind::Optional) ? receiver.type->element : receiver.type;
    ReadableMembers readable(universe, holder, names);
    considerMembers(universe, holder, readable);
  }
}

}  // namespace cvm::checking
