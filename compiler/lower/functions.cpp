// Whole functions: parameters, conditions, the body, and the entry points that have no declaration.
//
// The conditions that a method inherits wrap its body like layers. Pre-conditions run from the outermost in,
// and post-conditions on the way back, so every `return` of such a method goes to one epilogue:
//
//   pre of interface, pre of method, body, post of method, post of interface, Return
#include "compiler/lower/functions.h"

#include "compiler/lower/branches.h"
#include "compiler/lower/calls.h"
#include "compiler/lower/counted_test.h"
#include "compiler/lower/expressions.h"
#include "compiler/lower/places.h"
#include "compiler/lower/statements.h"
#include "compiler/lower/variables.h"
#include "compiler/syntax/decisions.h"

namespace cvm::lowering {
namespace {

void bindSelf(Context& cx, const FunctionNode& function) {
  constexpr Register kReceiver = 0;
  if (function.self == nullptr) return;
  if (!function.self->type->is(TypeKind::Reference)) {
    cx.scope.alias(*function.self, cx.selfAnchor != kNone
                                       ? Variable{Variable::Home::SelfReference, cx.selfAnchor}
                                       : Variable{Variable::Home::Self, kReceiver});
    return;
  }
  const Register self = borrow(cx, {kReceiver}, function.self->type);
  cx.scope.alias(*function.self, {Variable::Home::Value, self});
  if (function.base != nullptr) {
    cx.scope.alias(*function.base,
                   {Variable::Home::Value, cx.code.produce(Opcode::GetBase, function.base->type, self)});
  }
}

/// The parameters of an inherited declaration are other names for those of `sameAs`.
void bindParameters(Context& cx, const FunctionNode& function, Register first, const FunctionNode* sameAs) {
  for (size_t index = 0; index < function.parameters.size(); ++index) {
    const Symbol& symbol = *function.parameters[index].symbol;
    const auto parameter = static_cast<Register>(first + index);
    if (sameAs != nullptr) {
      cx.scope.alias(symbol, *cx.scope.find(*sameAs->parameters[index].symbol));
    } else if (symbol.isCaptured) {
      declare(cx, symbol, parameter);
    } else {
      cx.scope.declare(symbol, {Variable::Home::Value, parameter});
    }
  }
}

/// The body of a `native fun` is the built-in of the same name, whose owner is the declaring type.
void lowerStatementsOrNative(Context& cx, const FunctionNode& function) {
  cx.code.setSource(*function.program);
  cx.code.at(function.range);
  if (function.isNative) {
    Registers parameters(cx.code.function().parameterCount());
    for (Register each = 0; each < parameters.size(); ++each) parameters[each] = each;
    const std::string_view owner =
        cx.self != nullptr ? std::string_view(cx.self->type->nominal->qualifiedName) : "";
    returnValue(cx, cx.code.native(owner, function.name.text, cx.code.function().type->element, parameters));
  } else if (function.body != nullptr) {
    cx.scope.within(function.range, [&] {
      lowerStatements(cx, function.body->statements);
      cx.code.at(function.body->range.lastByte());
      cx.code.pause(PauseKind::Statement);
    });
  }
}

void checkConditions(Context& cx, std::span<const ConditionNode> conditions, FailReason reason) {
  for (const ConditionNode& condition : conditions) {
    if (condition.emit != nullptr) {
      lowerStatement(cx, *condition.emit);
      continue;
    }
    beginStatement(cx, condition.test->range);
    const Label holds = cx.code.newLabel();
    const auto test = [&](Label isTrue) { branch(cx, *condition.test, true, isTrue); };
    countedTest(cx, decisionKey(condition), holds, test, /*goingOn=*/1);
    const Register message =
        condition.message != nullptr ? readAs(cx, *condition.message, kString) : cx.code.text("");
    cx.code.at(condition.test->range);
    cx.code.fail(reason, message);
    cx.code.bind(holds);
  }
}

void enterConditions(Context& cx, const FunctionNode& function) {
  cx.code.setSource(*function.program);
  if (function.body != nullptr) cx.code.countBranch(decisionKey(*function.body), 0);
  for (const CallExpr* before : function.befores) {
    const Register value = transferred(cx, *before->arguments[0].value, before->type);
    cx.befores[before] = cx.code.produce(Opcode::Move, before->type, value);
  }
  checkConditions(cx, function.preconditions, FailReason::PreCondition);
}

void leaveConditions(Context& cx, const FunctionNode& function, Register result) {
  cx.code.setSource(*function.program);
  cx.code.at(function.range);
  if (function.result != nullptr && isResource(cx.code.typeOf(result))) {
    cx.scope.alias(*function.result, {Variable::Home::Referent, result});
    if (cx.program.isDebugged())
      cx.scope.reveal(*function.result, {Variable::Home::Value, borrow(cx, {result}, function.result->type)});
  } else if (function.result != nullptr) {
    declare(cx, *function.result, result);
  }
  checkConditions(cx, function.postconditions, FailReason::PostCondition);
}

/// An inherited declaration may have names of its own for the parameters, which a debugger shows while
/// `lower` adds its conditions.
template <class Lower>
void withinLayer(Context& cx, const FunctionNode& layer, bool isInherited, Lower lower) {
  if (!isInherited || !cx.program.isDebugged()) return lower();
  cx.code.setSource(*layer.program);
  cx.code.at(layer.range);
  cx.scope.within(layer.range, [&] {
    for (const ParameterNode& parameter : layer.parameters) cx.scope.reveal(parameter.symbol);
    lower();
  });
}

void lowerBody(Context& cx, std::span<const FunctionNode* const> inherited, const FunctionNode* function) {
  std::vector<const FunctionNode*> layers(inherited.begin(), inherited.end());
  if (function != nullptr) layers.push_back(function);
  for (const FunctionNode* layer : layers) {
    withinLayer(cx, *layer, layer != function, [&] { enterConditions(cx, *layer); });
    if (layer->postconditions.empty() || cx.exits.epilogue) continue;
    cx.exits.epilogue = cx.code.newLabel();
    cx.exits.result = cx.code.temporary(cx.code.function().type->element);
  }
  if (function != nullptr) lowerStatementsOrNative(cx, *function);
  fallOffEnd(cx);
  if (!cx.exits.epilogue) return;
  cx.code.bind(*cx.exits.epilogue);
  for (size_t index = layers.size(); index-- > 0;) {
    const FunctionNode& layer = *layers[index];
    withinLayer(cx, layer, &layer != function, [&] { leaveConditions(cx, layer, cx.exits.result); });
  }
  cx.code.emit(Opcode::Return, cx.exits.result);
}

}  // namespace

void lowerFunction(Context& cx, const FunctionNode& function) {
  cx.code.at(function.range);
  cx.scope.enter(function.range);
  for (const ParameterNode& parameter : function.parameters) {
    cx.code.function().labels.emplace_back(parameter.label.text);
    cx.code.function().labels.emplace_back(parameter.name.text);
  }
  bindParameters(cx, function, 0, nullptr);
  lowerBody(cx, {}, &function);
}

void lowerMethod(Context& cx, const Implementation& method) {
  cx.code.at(cx.self->declaration->range);
  if (method.body != nullptr) {
    cx.code.setSource(*method.body->program);
    cx.code.at(method.body->range);
    cx.scope.enter(method.body->range);
    // Code that the method runs may move the resource, after which `self` is as dead as any reference to it.
    const bool mayMove = cx.self->kind() == CompositeKind::Resource && &method != &cx.self->initializer &&
                         cx.program.footprints().ofImplementation(method, *cx.self).writesElsewhere;
    if (mayMove) cx.selfAnchor = borrow(cx, {0}, cx.types.reference(cx.self->type));
    bindSelf(cx, *method.body);
    if (method.body->self != nullptr)
      cx.scope.declare(*method.body->self, *cx.scope.find(*method.body->self));
    cx.scope.reveal(method.body->base);
    bindParameters(cx, *method.body, 1, nullptr);
  }
  for (const FunctionNode* inherited : method.inheritedConditions) {
    bindSelf(cx, *inherited);
    bindParameters(cx, *inherited, 1, method.body);
  }
  lowerBody(cx, method.inheritedConditions, method.body);
}

void fallOffEnd(Context& cx) {
  const Type* result = cx.code.function().type->element;
  returnValue(cx, result->is(TypeKind::Void) ? cx.code.voidValue() : cx.code.unreachable(result));
}

void returnValue(Context& cx, Register value) {
  cx.code.holdIterationGuards();
  if (!cx.exits.epilogue)
    return cx.code.emit(Opcode::Return, cx.code.convert(value, cx.code.function().type->element));
  cx.code.convertInto(cx.exits.result, value);
  cx.code.emit(Opcode::Jump, *cx.exits.epilogue);
}

void lowerDestroyEvents(Context& cx) {
  Registers events;
  for (const CompositeInfo* event : cx.self->destroyEvents) {
    const FunctionNode& declaration = *event->initializer.body;
    cx.code.setSource(*event->program);
    cx.code.at(declaration.range);
    bindSelf(cx, declaration);
    Registers values;
    for (const ParameterNode& parameter : declaration.parameters) {
      values.push_back(transferred(cx, *parameter.defaultValue, event->fields[values.size()]->type));
    }
    events.push_back(cx.code.convert(construct(cx, *event, std::move(values)), primitive(TypeKind::Any)));
  }
  returnValue(cx, cx.code.produce(Opcode::NewArray, cx.code.function().type->element, cx.code.list(events)));
}

void lowerGlobalInitializer(Context& cx, const VariableDecl& declaration) {
  cx.code.at(declaration.range);
  cx.code.pause(PauseKind::Statement);
  returnValue(cx, initialValue(cx, declaration, declaration.symbol->type));
}

void lowerTransaction(Context& cx, const TransactionDecl& transaction) {
  const FunctionNode& whole = transaction.function;
  cx.code.at(transaction.range);
  cx.scope.enter(transaction.range);
  bindParameters(cx, whole, 0, nullptr);
  const Variable self{Variable::Home::Self, cx.code.produce(Opcode::New, transaction.info->type)};
  cx.scope.declare(*whole.self, self);
  for (const Member* field : transaction.info->fields) cx.scope.watchField(*field, self.location);
  cx.exits.result = cx.code.voidValue();
  const auto lowerPhase = [&](const FunctionNode* phase) {
    if (phase == nullptr) return;
    cx.scope.alias(*phase->self, self);
    cx.scope.within(phase->range, [&] {
      bindParameters(cx, *phase, static_cast<Register>(whole.parameters.size()), nullptr);
      cx.exits.epilogue = cx.code.newLabel();
      enterConditions(cx, *phase);
      lowerStatementsOrNative(cx, *phase);
      cx.code.bind(*cx.exits.epilogue);
      leaveConditions(cx, *phase, cx.exits.result);
    });
  };
  lowerPhase(transaction.prepare);
  enterConditions(cx, whole);
  lowerPhase(transaction.execute);
  leaveConditions(cx, whole, cx.exits.result);
  cx.code.emit(Opcode::Return, cx.exits.result);
}

// The parameters are aliases of another function's variables, and the result is an alias too: nothing is
// copied or moved on the way in or out.
void lowerQuestion(Context& cx, const FunctionNode& function) {
  cx.code.at(function.range);
  cx.scope.enter(function.range);
  for (Register each = 0; each < function.parameters.size(); ++each) {
    const Symbol& symbol = *function.parameters[each].symbol;
    if (symbol.kind == SymbolKind::Self && !symbol.type->is(TypeKind::Reference)) {
      cx.scope.alias(symbol, {Variable::Home::Self, each});
    } else {
      declare(cx, symbol, each);
    }
  }
  returnValue(cx, read(cx, *function.body->statements.front()->as<ReturnStmt>().value));
}

void lowerInteractive(Context& cx) {
  constexpr Register kShow = 0;
  for (const Stmt* each : cx.code.source().syntax.statements) {
    if (each->isDeclaration() && !each->is<VariableDecl>()) continue;
    const auto* shown = each->tryAs<ExpressionStmt>();
    if (shown == nullptr || shown->value->type->is(TypeKind::Void)) {
      lowerStatement(cx, *each);
    } else {
      callValue(cx, kShow, {read(cx, *shown->value)});
    }
  }
  fallOffEnd(cx);
}

}  // namespace cvm::lowering
