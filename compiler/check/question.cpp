// The symbols of the stopped function are copied, since checking marks them and its tree must not change.
#include "compiler/check/question.h"

#include <unordered_set>

#include "compiler/check/expressions.h"
#include "compiler/check/type_declarations.h"
#include "compiler/diagnostics/input_limits.h"
#include "compiler/syntax/parser.h"
#include "compiler/syntax/tree_walk.h"
#include "runtime/abort.h"

namespace cvm::checking {
namespace {

struct MentionedNames final : TreeVisitor {
  void expression(const Expr& node) override {
    if (const auto* identifier = node.tryAs<IdentifierExpr>()) names.insert(identifier->name);
  }

  std::unordered_set<std::string_view> names;
};

void enterTopLevel(Unit& unit, const CheckedProgram& program) {
  for (const auto& [name, symbol] : program.importedValues) unit.values.bind(name, symbol);
  for (const auto& [name, type] : program.importedTypes) unit.typeNames.bind(name, type);
  for (Symbol* symbol : program.globals) unit.values.bind(symbol->name, symbol);
  for (const Type* type : program.types) unit.typeNames.bind(simpleName(type), type);
}

void declareVariables(Unit& unit, const Question& question, const Expr& expression) {
  MentionedNames mentioned;
  walkTree(expression, mentioned);
  std::vector<ParameterNode> parameters;
  for (const Symbol* variable : question.variables) {
    const SymbolKind kind = variable->kind == SymbolKind::Self ? SymbolKind::Self : SymbolKind::Parameter;
    Symbol* copy = unit.makeSymbol(kind, {variable->name, {}}, variable->type);
    copy->shape = variable->shape;
    copy->isConstant = variable->isConstant;
    unit.values.bind(copy->name, copy);
    if (mentioned.names.contains(copy->name))
      parameters.push_back({.name = {copy->name, {}}, .symbol = copy});
  }
  unit.function->parameters = unit.program.arena.copy(parameters);
}

/// Enters `composite` and all around it, outermost first, and there gives the type of the expression.
const Type* checkInside(Unit& unit, std::span<const CompositeInfo* const> innermostFirst,
                        const Question& question, Expr& expression) {
  if (!innermostFirst.empty()) {
    const CompositeScope scope(unit, *innermostFirst.back());
    return checkInside(unit, innermostFirst.first(innermostFirst.size() - 1), question, expression);
  }
  const ValueScope scope(unit.values);
  declareVariables(unit, question, expression);
  // As a receiver, a contract or a transaction may be named alone.
  return inferExpression(unit, expression, nullptr,
                         expression.is<IdentifierExpr>() ? Use::Receiver : Use::Value);
}

void checkAsFunction(Unit& unit, const Question& question, Expr& expression) {
  Arena& arena = unit.program.arena;
  auto* answer = arena.make<ReturnStmt>();
  answer->value = &expression;
  auto* declaration = arena.make<FunctionDecl>();
  FunctionNode& function = declaration->function;
  function.range = unit.place = expression.range;
  function.program = &unit.program;
  function.body = arena.make<BlockNode>(arena.copy(std::vector<Stmt*>{answer}), expression.range);
  unit.program.syntax.statements = arena.copy(std::vector<Stmt*>{declaration});

  enterTopLevel(unit, question.program);
  std::vector<const CompositeInfo*> around;
  for (const CompositeInfo* each = question.composite; each != nullptr; each = each->parent)
    around.push_back(each);
  const Override inFunction(unit.function, &function);
  const Type* result = checkInside(unit, around, question, expression);

  TypeList parameters(unit);
  for (const ParameterNode& parameter : function.parameters) parameters.add(parameter.symbol->type);
  function.type = unit.types.function(parameters.all(), result, false);
  declaration->symbol = unit.makeSymbol(SymbolKind::GlobalFunction, {kQuestionName, {}}, function.type);
}

}  // namespace

const CheckedProgram& checkQuestion(Universe& universe, const Question& question, Diagnostics& diagnostics) {
  CheckedProgram& program = universe.programs.emplace_back();
  program.source = &question.source;
  program.location = kQuestionName;
  program.isQuestion = true;
  const CheckOptions options{.relaxedAccess = true, .askedIn = &question.program};
  Unit unit(universe, program, options, diagnostics);
  try {
    const TypeTable::Ration ration(universe.types, kMaxTypeDepth, kMaxTypeIdSize);
    Expr* expression = parseExpression(question.source, program.arena, diagnostics);
    if (expression != nullptr) checkAsFunction(unit, question, *expression);
  } catch (const Abort& beyondLimits) {
    diagnostics.report(unit.place, kTypeTooComplex).help("{0}", beyondLimits.detail());
  } catch (const CheckingStopped&) {
    // The reason is among the diagnostics.
  }
  program.hasErrors = diagnostics.hasErrors();
  return program;
}

}  // namespace cvm::checking
