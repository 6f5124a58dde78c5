// Declaring and finding names, with advice where one is missing.
#include "compiler/check/unit.h"

#include <algorithm>
#include <array>

#include "compiler/diagnostics/input_limits.h"
#include "compiler/diagnostics/spelling.h"

namespace cvm::checking {
namespace {

struct Advice {
  std::string_view name;
  std::string_view help;
};

constexpr std::array kAdvice = {
    Advice{"AuthAccount",
           "since Cadence 1.0, write an authorized reference such as `auth(Storage) &Account`"},
    Advice{"PublicAccount", "since Cadence 1.0, write `&Account`"},
    Advice{"unsafeRandom", "since Cadence 1.0, write `revertibleRandom<UInt64>()`"},
    Advice{"getAuthAccount", "only scripts can use `getAuthAccount`; take the account in `prepare`"},
    Advice{"before", "`before(value)` can only be used in a post-condition"},
    Advice{"self", "`self` exists only in the functions of a composite or transaction"},
    Advice{"null", "the absent value is written `nil`"},
    Advice{"print", "use `log` to print a value"},
};

bool advise(DiagnosticBuilder& builder, std::string_view name) {
  for (const Advice& advice : kAdvice) {
    if (advice.name != name) continue;
    builder.help("{0}", advice.help);
    return true;
  }
  return false;
}

/// Only the innermost names are candidates, so that many errors in a long program stay cheap.
template <class T>
void considerNames(const NameTable<T>& table, ClosestName& closest) {
  constexpr size_t kMaxNamesConsidered = 2'000;
  const auto bindings = table.bindings();
  for (const auto& binding : bindings.last(std::min(bindings.size(), kMaxNamesConsidered)))
    closest.consider(binding.name);
}

void reportUnknownValue(Unit& unit, Identifier name) {
  DiagnosticBuilder builder = unit.report(name.range, kNotDeclared, "the value", name.text);
  if (advise(builder, name.text)) return;
  if (unit.composite != nullptr && unit.universe.declaredMember(unit.composite->type, name.text) != nullptr) {
    builder.suggest("self." + std::string(name.text));
    return;
  }
  ClosestName closest(name.text);
  considerNames(unit.values, closest);
  unit.universe.builtins.considerGlobals(closest, unit.programKind);
  if (closest.best() != name.text) builder.suggest(closest.best());
}

void reportUnknownType(Unit& unit, Identifier name) {
  DiagnosticBuilder builder = unit.report(name.range, kNotDeclared, "the type", name.text);
  if (advise(builder, name.text)) return;
  ClosestName closest(name.text);
  considerNames(unit.typeNames, closest);
  BuiltinLibrary::considerTypes(closest);
  builder.suggest(closest.best());
}

}  // namespace

Unit::Unit(Universe& shared, CheckedProgram& checked, const CheckOptions& chosen, Diagnostics& sink)
    : universe(shared),
      types(shared.types),
      program(checked),
      options(chosen),
      diagnostics(sink),
      programKind(chosen.kind) {}

void Unit::refuse(SourceRange range, const DiagnosticKind<argument::Count>& kind, size_t limit) {
  report(range, kind, limit);
  throw CheckingStopped{};
}

void Unit::chargeInheritance(size_t bytes, SourceRange heir) {
  inheritedBytes += bytes;
  if (inheritedBytes > kMaxInheritedBytes) refuse(heir, kTooMuchInherited, kMaxInheritedBytes >> 20);
}

Symbol* Unit::makeSymbol(SymbolKind kind, Identifier name, const Type* type) {
  return program.arena.make<Symbol>(Symbol{.kind = kind,
                                           .index = program.symbolCount++,
                                           .name = name.text,
                                           .range = name.range,
                                           .type = type,
                                           .program = &program,
                                           .owner = function});
}

void Unit::reportRedeclaration(Identifier name, SourceRange first) {
  // A composite's name is taken twice over: as a type, and as a value.
  if (!redeclaredAt.insert(name.range.begin).second) return;
  DiagnosticBuilder builder = report(name.range, kRedeclaration, name.text);
  if (first.empty()) {
    builder.help("it is the name of a built-in");
  } else {
    builder.label(first, "also declared here");
  }
}

void Unit::declareValue(Identifier name, Symbol* symbol, Shadowing shadowing) {
  if (const auto* existing = values.find(name.text)) {
    const bool isOwn = values.positionOf(*existing) >= inheritedValues;
    if (isOwn && (shadowing == Shadowing::Forbidden || values.isInCurrentScope(*existing))) {
      reportRedeclaration(name, existing->range);
    }
  } else if (shadowing != Shadowing::Anything && universe.builtins.hasGlobal(name.text, programKind)) {
    reportRedeclaration(name, {});
  }
  values.bind(name.text, symbol, name.range);
}

void Unit::declareType(Identifier name, const Type* type) {
  if (const auto* existing = typeNames.find(name.text)) {
    if (typeNames.positionOf(*existing) >= inheritedTypes) reportRedeclaration(name, existing->range);
  } else if (universe.builtins.findType(name.text) != nullptr) {
    reportRedeclaration(name, {});
  }
  typeNames.bind(name.text, type, name.range);
}

Symbol* Unit::resolveValue(Identifier name) {
  const auto* binding = values.find(name.text);
  while (binding != nullptr && values.positionOf(*binding) >= visibleValues)
    binding = values.hiddenBy(*binding);
  if (binding != nullptr) return binding->value;
  if (universe.builtins.hasGlobal(name.text, programKind)) return universe.builtins.global(name.text);
  reportUnknownValue(*this, name);
  return nullptr;
}

const Type* Unit::resolveTypeName(Identifier name) {
  if (const auto* binding = typeNames.find(name.text)) return binding->value;
  if (const Type* builtin = universe.builtins.findType(name.text)) return builtin;
  reportUnknownType(*this, name);
  return kInvalidType;
}

bool Unit::isInside(const Type* type) const {
  for (const CompositeInfo* info = composite; info != nullptr; info = info->parent) {
    if (info->type == type) return true;
  }
  return false;
}

void labelDeclaration(DiagnosticBuilder& builder, const CheckedProgram* program, SourceRange range,
                      std::string_view message) {
  if (program != nullptr && !range.empty()) builder.label(*program->source, range, "{0}", message);
}

void labelDeclaration(DiagnosticBuilder& builder, const Member& member, std::string_view message) {
  if (member.owner != nullptr) labelDeclaration(builder, member.owner->program, member.range, message);
}

std::string_view describeKind(const Type* named) {
  if (named->is(TypeKind::Entitlement)) return "entitlement";
  if (named->is(TypeKind::EntitlementMapping)) return "entitlement mapping";
  const bool isInterface = named->is(TypeKind::Interface);
  switch (named->nominal->kind) {
    case CompositeKind::Struct: return isInterface ? "struct interface" : "struct";
    case CompositeKind::Resource: return isInterface ? "resource interface" : "resource";
    case CompositeKind::Contract: return isInterface ? "contract interface" : "contract";
    case CompositeKind::Event: return "event";
    case CompositeKind::Enum: return "enum";
    case CompositeKind::Attachment: return "attachment";
    case CompositeKind::Transaction: break;
  }
  return "transaction";
}

std::string_view simpleName(const Type* named) {
  const std::string_view name = named->nominal->qualifiedName;
  return name.substr(name.rfind('.') + 1);
}

}  // namespace cvm::checking
