// The passes over a program: imports, types, members and signatures, bodies, and then the flow analyses.
// Types and functions can be used before their declaration; global variables only after theirs.
#include "compiler/check/checker.h"

#include <algorithm>

#include "compiler/check/composites.h"
#include "compiler/check/flow/flow.h"
#include "compiler/check/functions.h"
#include "compiler/check/imports.h"
#include "compiler/check/pragmas.h"
#include "compiler/check/question.h"
#include "compiler/check/session.h"
#include "compiler/check/statements.h"
#include "compiler/check/transactions.h"
#include "compiler/check/type_declarations.h"
#include "compiler/check/type_rules.h"
#include "compiler/diagnostics/input_limits.h"
#include "compiler/syntax/parser.h"
#include "runtime/abort.h"

namespace cvm {
namespace checking {
namespace {

void checkPlacement(Unit& unit, const Decl& declaration) {
  if (declaration.is<ImportDecl>() || declaration.is<PragmaDecl>()) return;
  const auto* composite = declaration.tryAs<CompositeDecl>();
  if (unit.programKind == ProgramKind::Transaction && !declaration.is<TransactionDecl>() &&
      !declaration.is<FunctionDecl>()) {
    unit.report(declaration.name.range, kTopLevelDeclaration, "functions", "a transaction")
        .help("move this into a contract");
  } else if (unit.programKind == ProgramKind::Contract &&
             (composite == nullptr || composite->compositeKind != CompositeKind::Contract)) {
    unit.report(declaration.name.range, kTopLevelDeclaration, "a contract or contract interface",
                "deployed code")
        .help("move this into the contract");
  }
}

void declareValues(Unit& unit) {
  const std::span<Stmt*> statements = unit.program.syntax.statements;
  for (const bool interfaces : {true, false}) {
    for (Stmt* statement : statements) {
      auto* composite = statement->tryAs<CompositeDecl>();
      if (composite == nullptr || composite->isInterface != interfaces) continue;
      declareMembers(unit, *composite);
      if (Symbol* symbol = composite->info->symbol) {
        unit.declareValue(symbol, Shadowing::Forbidden);
        unit.program.globals.push_back(symbol);
      }
    }
  }
  for (Stmt* statement : statements) {
    if (auto* function = statement->tryAs<FunctionDecl>()) declareFunction(unit, *function);
  }
}

void checkTopLevel(Unit& unit, Stmt& statement) {
  unit.place = statement.range;
  if (statement.isDeclaration()) checkPlacement(unit, statement.as<Decl>());
  switch (statement.kind) {
    case StmtKind::FunctionDecl: checkFunctionBody(unit, statement.as<FunctionDecl>().function); break;
    case StmtKind::CompositeDecl: checkComposite(unit, statement.as<CompositeDecl>()); break;
    case StmtKind::TransactionDecl: checkTransaction(unit, statement.as<TransactionDecl>()); break;
    case StmtKind::PragmaDecl: checkPragma(unit, statement.as<PragmaDecl>()); break;
    case StmtKind::ImportDecl:
    case StmtKind::EntitlementDecl:
    case StmtKind::MappingDecl: break;
    default: checkStatement(unit, statement);
  }
}

void checkProgram(Unit& unit) {
  const std::span<Stmt*> statements = unit.program.syntax.statements;
  if (unit.programKind == ProgramKind::Script && !unit.options.relaxedAccess &&
      std::ranges::any_of(statements, &Stmt::is<TransactionDecl>)) {
    unit.programKind = ProgramKind::Transaction;
  }
  const SessionLoan session(unit);
  // Without its imports, most of what else could be said about a program would only follow from that.
  if (!declareImports(unit)) return;
  declareTypes(unit);
  declareValues(unit);
  for (Stmt* statement : statements) checkTopLevel(unit, *statement);
  if (!unit.options.onlyTypes) analyzeFlow(unit.program, unit.diagnostics);
}

}  // namespace
}  // namespace checking

struct CheckContext::State : checking::Universe {
  using Universe::Universe;
};

CheckContext::CheckContext(const BuiltinCatalog& catalog) : state_(std::make_unique<State>(catalog)) {}

CheckContext::~CheckContext() = default;

const CheckedProgram& CheckContext::check(const Source& source, std::string location,
                                          const CheckOptions& options, Diagnostics& diagnostics) {
  CheckedProgram& program = state_->programs.emplace_back();
  program.source = &source;
  program.location = std::move(location);
  program.isInteractive = options.interactive;
  program.syntax =
      parseProgram(source, program.arena, diagnostics,
                   {.allowsStatements = options.interactive, .allowsNative = options.allowNative});
  checking::Unit unit(*state_, program, options, diagnostics);
  try {
    const TypeTable::Ration ration(state_->types, kMaxTypeDepth, kMaxTypeIdSize);
    checking::checkProgram(unit);
  } catch (const Abort& beyondLimits) {
    diagnostics.report(unit.place, kTypeTooComplex).help("{0}", beyondLimits.detail());
  } catch (const checking::CheckingStopped&) {
    // The reason is among the diagnostics.
  }
  program.hasErrors = diagnostics.hasErrors();
  return program;
}

const CheckedProgram& CheckContext::check(const Question& question, Diagnostics& diagnostics) {
  return checking::checkQuestion(*state_, question, diagnostics);
}

TypeTable& CheckContext::types() { return state_->types; }

const CompositeInfo* CheckContext::infoOf(const Type* type) const { return state_->infoOf(type); }

bool CheckContext::isStorable(const Type* type) const { return checking::isStorable(*state_, type); }

bool CheckContext::isImportable(const Type* type) const { return checking::isImportable(*state_, type); }

bool CheckContext::isExportable(const Type* type) const { return checking::isExportable(*state_, type); }

void CheckContext::considerSessionNames(NameCandidates& names) const {
  checking::considerSessionNames(*state_, names);
}

void CheckContext::considerMembersOf(const Expr& receiver, bool isChained, NameCandidates& names) const {
  checking::considerMembersOf(*state_, receiver, isChained, names);
}

const Symbol* CheckedProgram::findGlobal(std::string_view name) const {
  const auto found = std::ranges::find(globals, name, &Symbol::name);
  return found == globals.end() ? nullptr : *found;
}

}  // namespace cvm
