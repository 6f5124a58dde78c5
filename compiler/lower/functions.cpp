// Whole functions: parameters, conditions, the body, and the entry points that have no declaration.
#include "compiler/lower/function_lowering.h"

namespace cvm {

void FunctionLowering::lowerFunction(const FunctionNode& function) {
  at(function.range);
  bindParameters(function, 0, nullptr);
  lowerBody({}, &function);
}

void FunctionLowering::lowerMethod(const Implementation& method) {
  code_.hasSelf = true;
  at(self_->declaration->range);
  if (method.body != nullptr) {
    source_ = method.body->program;
    at(method.body->range);
    // Code that the method runs may move the resource, after which `self` is as dead as any reference to it.
    const bool mayMove = self_->kind() == CompositeKind::Resource && &method != &self_->initializer &&
                         program_.footprints().ofImplementation(method, *self_).writesElsewhere;
    if (mayMove) selfAnchor_ = borrow({0}, types_.reference(self_->type));
    bindSelf(*method.body);
    bindParameters(*method.body, 1, nullptr);
  }
  for (const FunctionNode* inherited : method.inheritedConditions) {
    bindSelf(*inherited);
    bindParameters(*inherited, 1, method.body);
  }
  lowerBody(method.inheritedConditions, method.body);
}

void FunctionLowering::bindSelf(const FunctionNode& function) {
  constexpr Register kReceiver = 0;
  if (function.self == nullptr) return;
  if (!function.self->type->is(TypeKind::Reference)) {
    variables_[function.self] = selfAnchor_ != kNone ? Variable{Variable::Home::SelfReference, selfAnchor_}
                                                     : Variable{Variable::Home::Self, kReceiver};
    return;
  }
  const Register self = borrow({kReceiver}, function.self->type);
  variables_[function.self] = {Variable::Home::Value, self};
  if (function.base != nullptr) {
    variables_[function.base] = {Variable::Home::Value, produce(Opcode::GetBase, function.base->type, self)};
  }
}

/// The parameters of an inherited declaration are other names for those of `sameAs`.
void FunctionLowering::bindParameters(const FunctionNode& function, Register first,
                                      const FunctionNode* sameAs) {
  for (size_t index = 0; index < function.parameters.size(); ++index) {
    const Symbol& symbol = *function.parameters[index].symbol;
    const auto parameter = static_cast<Register>(first + index);
    if (sameAs != nullptr) {
      variables_[&symbol] = variables_.at(sameAs->parameters[index].symbol);
    } else if (symbol.isCaptured) {
      declare(symbol, parameter);
    } else {
      variables_[&symbol] = {Variable::Home::Value, parameter};
    }
  }
}

void FunctionLowering::lowerBody(std::span<const FunctionNode* const> inherited,
                                 const FunctionNode* function) {
  std::vector<const FunctionNode*> layers(inherited.begin(), inherited.end());
  if (function != nullptr) layers.push_back(function);
  for (const FunctionNode* layer : layers) {
    enterConditions(*layer);
    if (layer->postconditions.empty() || epilogue_) continue;
    epilogue_ = newLabel();
    result_ = temporary(code_.type->element);
  }
  if (function != nullptr) lowerStatementsOrNative(*function);
  fallOffEnd();
  if (!epilogue_) return;
  bind(*epilogue_);
  for (size_t layer = layers.size(); layer-- > 0;) leaveConditions(*layers[layer], result_);
  emit(Opcode::Return, result_);
}

/// The body of a `native fun` is the built-in of the same name, whose owner is the declaring type.
void FunctionLowering::lowerStatementsOrNative(const FunctionNode& function) {
  source_ = function.program;
  at(function.range);
  if (function.isNative) {
    Registers parameters(code_.parameterCount());
    for (Register each = 0; each < parameters.size(); ++each) parameters[each] = each;
    const std::string_view owner =
        self_ != nullptr ? std::string_view(self_->type->nominal->qualifiedName) : "";
    returnValue(native(owner, function.name.text, code_.type->element, parameters));
  } else if (function.body != nullptr) {
    statements(function.body->statements);
    at(function.body->range.lastByte());
  }
}

void FunctionLowering::fallOffEnd() {
  const Type* result = code_.type->element;
  returnValue(result->is(TypeKind::Void) ? voidValue() : unreachable(result));
}

void FunctionLowering::returnValue(Register value) {
  holdIterationGuards();
  if (!epilogue_) return emit(Opcode::Return, convert(value, code_.type->element));
  convertInto(result_, value);
  emit(Opcode::Jump, *epilogue_);
}

void FunctionLowering::enterConditions(const FunctionNode& function) {
  source_ = function.program;
  for (const CallExpr* before : function.befores) {
    const Register value = transferred(*before->arguments[0].value, before->type);
    befores_[before] = produce(Opcode::Move, before->type, value);
  }
  checkConditions(function.preconditions, FailReason::PreCondition);
}

void FunctionLowering::leaveConditions(const FunctionNode& function, Register result) {
  source_ = function.program;
  at(function.range);
  if (function.result != nullptr && isResource(typeOf(result))) {
    variables_[function.result] = {Variable::Home::Referent, result};
  } else if (function.result != nullptr) {
    declare(*function.result, result);
  }
  checkConditions(function.postconditions, FailReason::PostCondition);
}

void FunctionLowering::checkConditions(std::span<const ConditionNode> conditions, FailReason reason) {
  for (const ConditionNode& condition : conditions) {
    if (condition.emit != nullptr) {
      statement(*condition.emit);
      continue;
    }
    beginStatement(condition.test->range);
    const Label holds = newLabel();
    branch(*condition.test, true, holds);
    const Register message = condition.message != nullptr ? readAs(*condition.message, kString) : text("");
    at(condition.test->range);
    fail(reason, message);
    bind(holds);
  }
}

void FunctionLowering::lowerDestroyEvents() {
  code_.hasSelf = true;
  Registers events;
  for (const CompositeInfo* event : self_->destroyEvents) {
    const FunctionNode& declaration = *event->initializer.body;
    source_ = event->program;
    at(declaration.range);
    bindSelf(declaration);
    Registers values;
    for (const ParameterNode& parameter : declaration.parameters) {
      values.push_back(transferred(*parameter.defaultValue, event->fields[values.size()]->type));
    }
    events.push_back(convert(construct(*event, std::move(values)), primitive(TypeKind::Any)));
  }
  returnValue(produce(Opcode::NewArray, code_.type->element, code_.addList(events)));
}

void FunctionLowering::lowerGlobalInitializer(const VariableDecl& declaration) {
  at(declaration.range);
  returnValue(initialValue(declaration, declaration.symbol->type));
}

void FunctionLowering::lowerTransaction(const TransactionDecl& transaction) {
  const FunctionNode& whole = transaction.function;
  at(transaction.range);
  bindParameters(whole, 0, nullptr);
  const Variable self{Variable::Home::Self, produce(Opcode::New, transaction.info->type)};
  variables_[whole.self] = self;
  result_ = voidValue();
  const auto lowerPhase = [&](const FunctionNode* phase) {
    if (phase == nullptr) return;
    variables_[phase->self] = self;
    bindParameters(*phase, static_cast<Register>(whole.parameters.size()), nullptr);
    epilogue_ = newLabel();
    enterConditions(*phase);
    lowerStatementsOrNative(*phase);
    bind(*epilogue_);
    leaveConditions(*phase, result_);
  };
  lowerPhase(transaction.prepare);
  enterConditions(whole);
  lowerPhase(transaction.execute);
  leaveConditions(whole, result_);
  emit(Opcode::Return, result_);
}

void FunctionLowering::lowerInteractive() {
  constexpr Register kShow = 0;
  for (const Stmt* each : source_->syntax.statements) {
    if (each->isDeclaration() && !each->is<VariableDecl>()) continue;
    const auto* shown = each->tryAs<ExpressionStmt>();
    if (shown == nullptr || shown->value->type->is(TypeKind::Void)) {
      statement(*each);
    } else {
      callValue(kShow, {read(*shown->value)});
    }
  }
  fallOffEnd();
}

}  // namespace cvm
