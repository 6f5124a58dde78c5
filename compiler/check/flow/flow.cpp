// The walk over declarations: which code there is in a program, and in what order a function's parts run.
#include "compiler/check/flow/flow.h"

#include <utility>

#include "compiler/check/flow/walker.h"

namespace cvm {
namespace flow {
namespace {

bool isInInterface(const FunctionNode& function) {
  return function.owner != nullptr && function.owner->isInterface();
}

/// False for a requirement of an interface, which may have conditions but no statements.
bool isImplemented(const FunctionNode& function) {
  return function.body != nullptr && !function.isNative &&
         (function.hasStatements() || !isInInterface(function));
}

}  // namespace

Walker::Walker(ProgramFlow& program, const FunctionNode* function, CompositeInfo* initialized)
    : program_(program),
      resources_(program.resources),
      function_(function),
      outerContext_(std::exchange(resources_.context(), {.function = function})),
      firstResource_(openScope()),
      reachability_(program.diagnostics),
      fields_(initialized, program.diagnostics),
      purity_(function, program.diagnostics),
      blindSpots_(program.diagnostics) {}

Walker::~Walker() { resources_.context() = outerContext_; }

void Walker::walkTopLevel(std::span<Stmt* const> items) {
  bool isReached = true;
  for (const Stmt* item : items) {
    if (const auto* type = item->tryAs<CompositeDecl>()) {
      composite(*type);
    } else if (const auto* declaration = item->tryAs<TransactionDecl>()) {
      Walker(program_, &declaration->function).transaction(*declaration);
    } else if (item->isDeclaration() || (isReached = isReached && reachability_.checkReached(*item, *item))) {
      statement(*item, true);
    }
  }
}

void Walker::composite(const CompositeDecl& declaration) {
  CompositeInfo* info = declaration.info;
  if (info == nullptr) return;
  const bool setsFields = !declaration.isInterface && declaration.compositeKind != CompositeKind::Event &&
                          declaration.compositeKind != CompositeKind::Enum;
  for (const Decl* member : declaration.members) {
    if (const auto* nested = member->tryAs<CompositeDecl>()) {
      composite(*nested);
    } else if (const auto* method = member->tryAs<FunctionDecl>()) {
      const FunctionNode& function = method->function;
      if (function.kind == FunctionKind::Named) innerFunction(function);
      if (&function == info->initializer.body ||
          (declaration.isInterface && function.kind == FunctionKind::Initializer)) {
        innerFunction(function, setsFields ? info : nullptr);
      }
    }
  }
}

void Walker::transaction(const TransactionDecl& declaration) {
  if (declaration.info == nullptr) return;
  for (const ParameterNode& parameter : function_->parameters) resources_.declare(parameter.symbol);
  if (declaration.prepare != nullptr) innerFunction(*declaration.prepare, declaration.info);
  entryConditions();

  // Only `execute` may move the fields, and it must, even if it always aborts.
  const Slot firstField = openScope();
  for (const Member* field : declaration.info->fields) resources_.declareTransactionField(*field);
  if (declaration.execute != nullptr && declaration.execute->type != nullptr) {
    Walker execute(program_, declaration.execute);
    execute.firstResource_ = firstField;
    execute.functionBody();
  }
  postconditions();
  resources_.checkConsumed(firstResource_, declaration.range.lastByte(), "the transaction ends here");
  resources_.closeScope(firstResource_);
}

void Walker::innerFunction(const FunctionNode& function, CompositeInfo* initialized) {
  if (function_ != nullptr && function_->self != nullptr && function_->self->isCaptured) fields_.expose();
  if (function.type != nullptr) Walker(program_, &function, initialized).functionBody();
}

void Walker::functionBody() {
  const Slot first = openScope();
  for (const ParameterNode& parameter : function_->parameters) {
    if (parameter.defaultValue != nullptr) expression(*parameter.defaultValue);
    resources_.declare(parameter.symbol);
  }
  entryConditions();
  if (function_->body != nullptr) statements(function_->body->statements);
  postconditions();
  if (!isImplemented(*function_)) return resources_.closeScope(first);
  closeScope(first, function_->body->range);
  reachability_.checkFunctionExit(*function_);
  fields_.checkAllSet(*function_);
  blindSpots_.reportFields(fields_.fields(), fields_.facts());
}

void Walker::setInCondition(bool isInCondition) {
  purity_.setInCondition(isInCondition);
  resources_.context().isInterfaceCondition = isInCondition && isInInterface(*function_);
}

/// The pre-conditions, and what the post-conditions need from before the body.
void Walker::entryConditions() {
  conditions(function_->preconditions);
  purity_.setInCondition(true);
  for (const CallExpr* before : function_->befores) {
    for (const CallArgument& argument : before->arguments) moved(*argument.value);
  }
  purity_.setInCondition(false);
}

void Walker::conditions(std::span<const ConditionNode> list) {
  setInCondition(true);
  for (const ConditionNode& condition : list) {
    expression(condition.emit != nullptr ? *condition.emit->call : *condition.test);
    if (condition.message != nullptr) perhaps([&] { expression(*condition.message); });
  }
  setInCondition(false);
}

void Walker::postconditions() {
  resources_.context().isPostcondition = true;
  conditions(function_->postconditions);
  resources_.context().isPostcondition = false;
}

}  // namespace flow

void analyzeFlow(const CheckedProgram& program, Diagnostics& diagnostics) {
  flow::ProgramFlow shared(diagnostics);
  flow::Walker(shared, nullptr).walkTopLevel(program.syntax.statements);
  shared.resources.closeProgram();
}

}  // namespace cvm
