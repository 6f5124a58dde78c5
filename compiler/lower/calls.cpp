// Calls of functions, methods and constructors.
#include "compiler/ir/value_kinds.h"
#include "compiler/lower/function_lowering.h"
#include "vm/bytecode/builtin.h"

namespace cvm {
namespace {

/// The function, constructor or built-in that `callee` names without any value being involved, or null.
const Symbol* staticCallee(const Expr& callee) {
  if (const auto* member = callee.tryAs<MemberExpr>()) return member->member->nested;
  const auto* name = callee.tryAs<IdentifierExpr>();
  return name != nullptr && !name->symbol->isLocal() && name->symbol->kind != SymbolKind::Global
             ? name->symbol
             : nullptr;
}

/// Whether nothing but this function can reach the value of `expr` while a method runs on it.
bool isOutOfReach(const Expr& expr) {
  const auto* name = expr.tryAs<IdentifierExpr>();
  if (name == nullptr) return expr.is<CallExpr>() || expr.is<CreateExpr>();
  return isPrivateLocal(*name->symbol) || name->symbol->kind == SymbolKind::Self;
}

}  // namespace

FunctionLowering::Place FunctionLowering::call(const CallExpr& expr, std::optional<Label> onNil) {
  if (expr.isBefore) return {befores_.at(&expr)};
  Register result = kNone;
  const auto* access = expr.callee->tryAs<MemberExpr>();
  if (const Symbol* symbol = staticCallee(*expr.callee)) {
    Registers values = arguments(expr, symbol->builtin);
    at(expr.range);
    result = invoke({symbol, nullptr, expr.signature, expr.typeArguments}, {}, std::move(values));
  } else if (access != nullptr && access->member->isFunction()) {
    result = methodCall(expr, *access, onNil);
  } else {
    const Register function =
        onNil ? unwrapped(*expr.callee, Intent::Read, *onNil).value : read(*expr.callee);
    Registers values = arguments(expr, nullptr);
    at(expr.range);
    result = expr.origin != nullptr ? genericCall(expr, *expr.origin, function, std::move(values))
                                    : callValue(function, std::move(values));
  }
  return {.value = convert(result, expr.signature->element), .isFresh = true};
}

Register FunctionLowering::methodCall(const CallExpr& expr, const MemberExpr& member,
                                      std::optional<Label> onNil) {
  const Builtin* builtin = member.member->builtin;
  Registers values;
  const auto evaluateArguments = [&] { values = arguments(expr, builtin); };
  Place receiver;
  Intent intent = Intent::Read;
  if (builtin != nullptr && (builtin->flags & Builtin::kStatic) != 0) {
    evaluateArguments();
  } else {
    std::vector<const Expr*> operands;
    for (const CallArgument& argument : expr.arguments) operands.push_back(argument.value);
    intent = receiverIntent(member, expr.signature->element);
    receiver = objectBefore(*member.receiver, intent, operands, evaluateArguments, onNil);
    const Type* type = typeOf(receiver.value);
    if (type->is(TypeKind::Never)) return unreachable(expr.signature->element);
    if (intent == Intent::Anchor && !type->is(TypeKind::Optional)) anchorOf(receiver);
  }
  at(expr.range);
  const Register result =
      invoke({nullptr, &member, expr.signature, expr.typeArguments}, receiver, std::move(values));
  if (intent != Intent::Read) hold(receiver);
  return result;
}

/// The closure was compiled without this call's type arguments and number of arguments, so only its receiver
/// is taken from it.
Register FunctionLowering::genericCall(const CallExpr& expr, const Expr& origin, Register function,
                                       Registers arguments) {
  const auto* member = origin.tryAs<MemberExpr>();
  if (member == nullptr)
    return invoke({staticCallee(origin), nullptr, expr.signature, expr.typeArguments}, {},
                  std::move(arguments));
  if (member->member->builtin->has(Builtin::kStatic))
    return invoke({nullptr, member, expr.signature, expr.typeArguments}, {}, std::move(arguments));
  const Type* type = member->isOptionalChaining ? member->receiver->type->element : member->receiver->type;
  if (isContainerType(type) && !type->is(TypeKind::Optional)) type = types_.reference(type);
  const Register held = native("$Closure", "receiver", type, {function});
  const Place receiver = type->is(TypeKind::Reference) ? throughReference(held) : Place{held};
  const Register result =
      invoke({nullptr, member, expr.signature, expr.typeArguments}, receiver, std::move(arguments));
  hold(receiver);
  return result;
}

FunctionLowering::Intent FunctionLowering::receiverIntent(const MemberExpr& member, const Type* resultType) {
  const Expr& receiver = *member.receiver;
  if (const Builtin* builtin = member.member->builtin) {
    if (needsAnchor(*builtin) || (isReferenceType(receiver.type) && needsTransfer(resultType)))
      return Intent::Anchor;
    const bool isCollection = builtin->owner.ends_with("Array") || builtin->owner == "Dictionary";
    const auto* name = receiver.tryAs<IdentifierExpr>();
    const bool isPrivate = name != nullptr ? isPrivateLocal(*name->symbol) : receiver.is<CallExpr>();
    if (callsBack(*builtin) && isCollection && (!isPrivate || isReferenceType(receiver.type)))
      return Intent::Anchor;
    return (builtin->flags & Builtin::kMutates) != 0 ? Intent::Write : Intent::Read;
  }
  const Footprint& method = program_.footprints().ofMethod(member, self_);
  const bool isContained = !method.anchorsSelf && !method.writesElsewhere;
  if (isContained && !method.writesSelf) return Intent::Read;
  return (isContained && !method.readsElsewhere) || isOutOfReach(receiver) ? Intent::Write : Intent::Anchor;
}

FunctionLowering::Registers FunctionLowering::arguments(const CallExpr& expr, const Builtin* builtin) {
  // A conversion is chosen by the type of its argument, which must not be lost to the declared `Number`.
  const bool keepsTypes = builtin != nullptr && builtin->owner == "Number" && builtin->name == "init";
  const auto parameters = expr.signature->types;
  Registers values;
  values.reserve(expr.arguments.size() + 1);
  for (const CallArgument& argument : expr.arguments) {
    const bool converts = !keepsTypes && values.size() < parameters.size();
    values.push_back(
        transferred(*argument.value, converts ? parameters[values.size()] : argument.value->type));
  }
  return values;
}

Register FunctionLowering::invoke(const Callee& callee, const Place& receiver, Registers arguments) {
  const Member* method = callee.member != nullptr ? callee.member->member : nullptr;
  if (const Builtin* builtin = method != nullptr ? method->builtin : callee.symbol->builtin) {
    const Register result = builtinCall(*builtin, callee, receiver, std::move(arguments));
    const bool isThroughReference = receiver.value != kNone && isReferenceType(callee.member->receiver->type);
    const bool holdsElements = isThroughReference && typeOf(receiver.value)->element != nullptr;
    return holdsElements ? takenThroughReference(result) : result;
  }
  if (method == nullptr) {
    const Symbol& symbol = *callee.symbol;
    if (symbol.kind == SymbolKind::GlobalFunction)
      return callFunction(program_.functionIndex(symbol), std::move(arguments));
    if (symbol.kind == SymbolKind::Constructor) return construct(*symbol.composite, std::move(arguments));
    if (symbol.kind != SymbolKind::Enum) return unreachable(callee.signature->element);
    return produce(Opcode::EnumCase, types_.optional(symbol.composite->type),
                   convertNumber(arguments[0], kInt));
  }
  arguments.insert(arguments.begin(), receiver.value);
  const CompositeInfo* composite = program_.footprints().concreteReceiver(*callee.member, self_);
  const Implementation* known = composite != nullptr && composite->type == typeOf(receiver.value)
                                    ? composite->methodsByName.find(method->name)
                                    : nullptr;
  if (known != nullptr) return callFunction(program_.methodIndex(*composite, *known), std::move(arguments));
  return afterCall(produce(Opcode::CallMethod, callee.signature->element, pools_.name(method->name),
                           code_.addList(arguments)));
}

Register FunctionLowering::callFunction(uint32_t index, Registers arguments) {
  const Type* type = program_.function(index).type;
  for (size_t each = 0; each < arguments.size(); ++each)
    arguments[each] = convert(arguments[each], type->types[each]);
  return afterCall(produce(Opcode::Call, type->element, index, code_.addList(arguments)));
}

Register FunctionLowering::callValue(Register function, Registers arguments) {
  const Type* type = typeOf(function);
  if (!type->is(TypeKind::Function)) return unreachable(primitive(TypeKind::Never));
  for (size_t each = 0; each < arguments.size(); ++each)
    arguments[each] = convert(arguments[each], type->types[each]);
  return afterCall(produce(Opcode::CallValue, type->element, function, code_.addList(arguments)));
}

Register FunctionLowering::construct(const CompositeInfo& composite, Registers arguments) {
  const Register value = produce(Opcode::New, composite.type);
  if (composite.kind() == CompositeKind::Event) {
    for (size_t each = 0; each < arguments.size(); ++each) {
      emit(Opcode::SetField, value, pools_.name(composite.fields[each]->name), arguments[each]);
    }
    return value;
  }
  initialize(composite, value, std::move(arguments));
  return transfer({value});  // The initialiser may have left references to it behind.
}

void FunctionLowering::initialize(const CompositeInfo& composite, Register object, Registers arguments) {
  if (!ProgramLowering::hasInitializer(composite)) return;
  arguments.insert(arguments.begin(), object);
  callFunction(program_.methodIndex(composite, composite.initializer), std::move(arguments));
}

/// Ends the block after an instruction that cannot have a result.
Register FunctionLowering::afterCall(Register result) {
  return typeOf(result)->is(TypeKind::Never) ? unreachable(typeOf(result)) : result;
}

}  // namespace cvm
