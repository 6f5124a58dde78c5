// Signatures, bodies and conditions. A function has two scopes: one for `self` and the parameters, and
// inside it one for the body, which its post-conditions share.
#include "compiler/check/functions.h"

#include "compiler/check/access_control.h"
#include "compiler/check/calls.h"
#include "compiler/check/entitlements.h"
#include "compiler/check/events.h"
#include "compiler/check/expressions.h"
#include "compiler/check/statements.h"
#include "compiler/check/type_resolver.h"
#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

std::span<const Type*> declareTypeParameters(Unit& unit, const FunctionNode& function) {
  const std::span<const Type*> types =
      unit.program.arena.makeArray<const Type*>(function.typeParameters.size());
  for (size_t i = 0; i < types.size(); ++i) {
    const TypeParameterNode& parameter = function.typeParameters[i];
    const Type* bound = parameter.bound.node == nullptr ? nullptr : resolveAnnotation(unit, parameter.bound);
    types[i] = unit.types.parameter(parameter.name.text, bound);
    unit.typeNames.bind(parameter.name.text, types[i], parameter.name.range);
  }
  return types;
}

std::string_view labelOf(const ParameterNode& parameter) {
  if (parameter.label.text.empty()) return parameter.name.text;
  return parameter.label.text == "_" ? std::string_view() : parameter.label.text;
}

void checkDistinctLabels(Unit& unit, const FunctionNode& function) {
  DistinctNames labels(unit);
  for (const ParameterNode& parameter : function.parameters) {
    if (!parameter.label.text.empty() && parameter.label.text != "_") labels.add(parameter.label);
  }
}

void checkConditions(Unit& unit, std::span<ConditionNode> conditions, ConditionPhase phase) {
  const Override inCondition(unit.conditionPhase, phase);
  for (const ConditionNode& condition : conditions) {
    listStatement(unit, condition.emit != nullptr ? condition.emit->range : condition.test->range);
    if (condition.emit == nullptr) {
      checkExpression(unit, *condition.test, kBoolType);
      if (condition.message != nullptr) checkExpression(unit, *condition.message, kStringType);
    } else if (phase == ConditionPhase::Post && isCallOfBefore(*condition.emit->call)) {
      unit.report(condition.emit->range, kEmitBefore);
    } else {
      checkEmit(unit, *condition.emit);
    }
  }
}

/// A resource has left by the time that post-conditions run, so they see it by reference.
const Type* typeOfResult(Unit& unit, const Type* returned) {
  if (!isResource(returned)) return returned;
  if (returned->is(TypeKind::Optional)) return unit.types.optional(typeOfResult(unit, returned->element));
  return unit.types.reference(returned, supportedEntitlements(unit.universe, returned));
}

void declareResult(Unit& unit, FunctionNode& function) {
  if (const auto* existing = unit.values.find("result")) {
    unit.report(existing->range, kResultConflict)
        .label(function.resultAnnotation.range, "post-conditions call this value `result`")
        .help("choose another name");
  }
  function.result = unit.makeSymbol(SymbolKind::Result, {"result", function.resultAnnotation.range},
                                    typeOfResult(unit, function.type->element));
  unit.values.bind("result", function.result, function.result->range);
}

}  // namespace

CallShape* declareSignature(Unit& unit, FunctionNode& function) {
  unit.place = function.range;
  function.program = &unit.program;
  function.enclosing = unit.function;
  const Override inFunction(unit.function, &function);
  const TypeScope scope(unit.typeNames);
  const std::span<const Type*> typeParameters = declareTypeParameters(unit, function);

  const std::span<std::string_view> labels =
      unit.program.arena.makeArray<std::string_view>(function.parameters.size());
  TypeList parameterTypes(unit);
  for (size_t i = 0; i < labels.size(); ++i) {
    ParameterNode& parameter = function.parameters[i];
    labels[i] = labelOf(parameter);
    parameter.symbol =
        unit.makeSymbol(SymbolKind::Parameter, parameter.name, resolveAnnotation(unit, parameter.annotation));
    parameterTypes.add(parameter.symbol->type);
  }
  checkDistinctLabels(unit, function);
  const Type* result = function.resultAnnotation.node == nullptr
                           ? kVoidType
                           : resolveAnnotation(unit, function.resultAnnotation);
  function.type = unit.types.function(parameterTypes.all(), result, function.isView);
  return unit.program.arena.make<CallShape>(labels, typeParameters, function.parameters);
}

void declareFunction(Unit& unit, FunctionDecl& declaration) {
  const bool isGlobal = unit.function == nullptr && unit.blockDepth == 0;
  const CallShape* shape = declareSignature(unit, declaration.function);
  Symbol* symbol = declaration.symbol =
      unit.makeSymbol(isGlobal ? SymbolKind::GlobalFunction : SymbolKind::LocalFunction, declaration.name,
                      declaration.function.type);
  symbol->function = &declaration.function;
  symbol->shape = shape;
  symbol->access = declareAccess(unit, declaration, symbol->type).kind;
  unit.declareValue(symbol, Shadowing::Forbidden);
  if (isGlobal) unit.program.globals.push_back(symbol);
  if (declaration.function.body == nullptr && !declaration.function.isNative) {
    unit.report(declaration.range.lastByte(), kMissingBody, declaration.name.text);
  }
}

void declareParameters(Unit& unit, const FunctionNode& function) {
  for (const ParameterNode& parameter : function.parameters)
    unit.declareValue(parameter.symbol, Shadowing::Anything);
}

void makeReceiver(Unit& unit, FunctionNode& function, Authorization authorization) {
  const Override inFunction(unit.function, &function);
  const Type* type = valueTypeOf(unit.types, unit.composite->type);
  if (type->isComposite(CompositeKind::Attachment)) {
    // Anyone who holds a value can attach to it, so an initializer gets no rights to the base.
    const Authorization ofBase =
        &function == unit.composite->initializer.body ? Authorization{} : authorization;
    const Type* base = type->nominal->base;
    if (!isInvalid(base)) base = unit.types.reference(valueTypeOf(unit.types, base), ofBase);
    function.base = unit.makeSymbol(SymbolKind::Base, {"base", function.name.range}, base);
    type = unit.types.reference(type, authorization);
  }
  function.self = unit.makeSymbol(SymbolKind::Self, {"self", function.name.range}, type);
}

void declareReceiver(Unit& unit, const FunctionNode& function) {
  for (Symbol* symbol : {function.self, function.base}) {
    if (symbol != nullptr) unit.values.bind(symbol->name, symbol, symbol->range);
  }
}

void checkFunctionBody(Unit& unit, FunctionNode& function) {
  const Override inFunction(unit.function, &function);
  const ValueScope receiverScope(unit.values);
  declareReceiver(unit, function);
  const ValueScope parameterScope(unit.values);
  declareParameters(unit, function);
  if (function.body == nullptr) return;

  const ValueScope bodyScope(unit.values);
  const uint32_t valuesOnEntry = unit.values.size();
  checkPreconditions(unit, function);
  checkStatements(unit, function.body->statements);
  checkPostconditions(unit, function, valuesOnEntry);
}

const Type* checkFunctionExpression(Unit& unit, FunctionNode& function) {
  if (unit.conditionPhase != ConditionPhase::None) unit.report(function.range, kFunctionInCondition);
  const Override outsideCondition(unit.conditionPhase, ConditionPhase::None);
  const Override allVisible(unit.visibleValues, UINT32_MAX);
  declareSignature(unit, function);
  checkFunctionBody(unit, function);
  return function.type;
}

void checkPreconditions(Unit& unit, FunctionNode& function) {
  checkConditions(unit, function.preconditions, ConditionPhase::Pre);
}

void checkPostconditions(Unit& unit, FunctionNode& function, uint32_t valuesOnEntry) {
  if (function.postconditions.empty()) return;
  const Override onEntry(unit.valuesOnEntry, valuesOnEntry);
  const Override ownBefores(unit.befores, {});
  if (const auto* existing = unit.values.find("before");
      existing != nullptr && unit.values.isInCurrentScope(*existing)) {
    unit.reportRedeclaration({existing->name, existing->range}, {});
  }
  if (function.type->element != kVoidType) declareResult(unit, function);
  checkConditions(unit, function.postconditions, ConditionPhase::Post);
  function.befores = unit.program.arena.copy(unit.befores);
}

}  // namespace cvm::checking
