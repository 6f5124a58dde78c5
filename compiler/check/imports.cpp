// A program exports its own top-level values and types, never what it imports itself.
#include "compiler/check/imports.h"

#include <set>
#include <unordered_map>

#include "compiler/check/access_control.h"
#include "compiler/diagnostics/spelling.h"

namespace cvm::checking {
namespace {

bool isPublic(const Symbol& symbol) {
  return symbol.access == AccessKind::All || symbol.access == AccessKind::Unspecified;
}

/// What a program declares, by name.
struct Exports {
  explicit Exports(const CheckedProgram& program)
      : types(program.types,
              [](const Type* type) {
                return NameIndex<const Type>::Entry{simpleName(type), type};
              }),
        values(program.globals, [](Symbol* symbol) {
          return NameIndex<Symbol>::Entry{symbol->name, symbol};
        }) {}

  NameIndex<const Type> types;
  NameIndex<Symbol> values;
};

class Importer {
 public:
  explicit Importer(Unit& unit) : unit_(unit) {}

  bool run() {
    for (const Stmt* statement : unit_.program.syntax.statements) {
      const auto* declaration = statement->tryAs<ImportDecl>();
      if (declaration == nullptr) continue;
      if (declaration->items.empty()) importEverything(*declaration);
      for (const ImportDecl::Item& item : declaration->items) importItem(*declaration, item);
    }
    return isComplete_;
  }

 private:
  using Failure = ImportResolver::Result::Failure;

  /// `name` has empty text for a declaration that lists none.
  ImportResolver::Result load(const ImportDecl& declaration, Identifier name) {
    ImportResolver::Result result;
    if (unit_.options.imports != nullptr)
      result = unit_.options.imports->resolve(declaration, name.text, unit_.program);
    if (result.program == nullptr || result.program->hasErrors) {
      reportFailure(declaration, name, result.program == nullptr ? result.failure : Failure::HasErrors,
                    result.explanation);
      return {};
    }
    if (exports_.try_emplace(result.program, *result.program).second)
      unit_.program.imports.push_back(result.program);
    return result;
  }

  void reportFailure(const ImportDecl& declaration, Identifier name, Failure failure,
                     std::string_view explanation) {
    isComplete_ = false;
    // Every address is an account, so there it is the name that is missing.
    const bool isNameMissing =
        failure == Failure::NotFound && declaration.origin == ImportDecl::Origin::Address;
    const auto& kind = failure == Failure::Cycle       ? kCyclicImport
                       : failure == Failure::HasErrors ? kImportHasErrors
                                                       : kUnresolvedImport;
    DiagnosticBuilder builder =
        isNameMissing ? reportNotExported(declaration, name) : unit_.report(declaration.locationRange, kind);
    if (!explanation.empty()) builder.help("{0}", explanation);
  }

  DiagnosticBuilder reportNotExported(const ImportDecl& declaration, Identifier name) {
    return unit_.report(name.range, kNotExported, name.text,
                        unit_.program.source->text(declaration.locationRange));
  }

  void importEverything(const ImportDecl& declaration) {
    const SourceRange range = declaration.locationRange;
    if (declaration.origin == ImportDecl::Origin::Address) {
      unit_.report(range, kWildcardImport)
          .help("write `import Name from {0}`", unit_.program.source->text(range));
      isComplete_ = false;
      return;
    }
    const ImportResolver::Result found = load(declaration, {});
    const CheckedProgram* program = found.program;
    if (program == nullptr) return;
    if (!found.canonical.empty())
      return bindItem(declaration, *program, {found.canonical, range}, {declaration.location, range});
    for (const Type* type : program->types) unit_.declareType({simpleName(type), range}, type);
    for (Symbol* symbol : program->globals) {
      if (isPublic(*symbol)) unit_.declareValue({symbol->name, range}, symbol, Shadowing::Forbidden);
    }
  }

  void importItem(const ImportDecl& declaration, const ImportDecl::Item& item) {
    const ImportResolver::Result found = load(declaration, item.name);
    const CheckedProgram* program = found.program;
    if (program == nullptr) return;
    const Identifier exported =
        found.canonical.empty() ? item.name : Identifier{found.canonical, item.name.range};
    const bool hasAlias = !item.alias.text.empty();
    if (hasAlias && !aliases_.insert(item.alias.text).second) {
      unit_.report(item.alias.range, kDuplicateImportAlias, item.alias.text);
    } else if (!imported_.emplace(program->location, item.name.text).second) {
      unit_.report(item.name.range, kDuplicateImport, item.name.text);
    } else {
      bindItem(declaration, *program, exported, hasAlias ? item.alias : item.name);
    }
  }

  void bindItem(const ImportDecl& declaration, const CheckedProgram& program, Identifier name,
                Identifier localName) {
    const Exports& exports = exports_.at(&program);
    const Type* type = exports.types.find(name.text);
    if (type != nullptr) unit_.declareType(localName, type);
    if (Symbol* value = exports.values.find(name.text)) {
      if (!isPublic(*value))
        unit_.report(name.range, kInaccessible, name.text, describeAccess({value->access}));
      unit_.declareValue(localName, value, Shadowing::Forbidden);
    } else if (type == nullptr) {
      ClosestName closest(name.text);
      for (const Symbol* symbol : program.globals) closest.consider(symbol->name);
      for (const Type* other : program.types) closest.consider(simpleName(other));
      reportNotExported(declaration, name).suggest(closest.best());
      isComplete_ = false;
    }
  }

  Unit& unit_;
  std::unordered_map<const CheckedProgram*, Exports> exports_;
  std::set<std::pair<std::string_view, std::string_view>> imported_;
  std::set<std::string_view> aliases_;
  bool isComplete_ = true;
};

}  // namespace

bool declareImports(Unit& unit) {
  const bool isComplete = Importer(unit).run();
  for (const auto& binding : unit.values.bindings().subspan(unit.inheritedValues))
    unit.program.importedValues.emplace_back(binding.name, binding.value);
  for (const auto& binding : unit.typeNames.bindings().subspan(unit.inheritedTypes))
    unit.program.importedTypes.emplace_back(binding.name, binding.value);
  return isComplete;
}

}  // namespace cvm::checking
