// Calls of functions, methods and constructors.
//
// A method is a function whose first argument is an alias of the receiver, which it writes in place. So the
// caller must first make the receiver unique, or anchor it if the method could reach it some other way too.
// What the method does, by its footprint, decides which:
//
//   vault.getBalance()        writes nothing                      Read
//   vault.deposit(from: <-v)  writes only `self`                  Write
//   Bank.vault.sweep()        may copy or replace `Bank.vault`    Anchor
#include "compiler/lower/calls.h"

#include "compiler/ir/value_kinds.h"
#include "compiler/lower/builtins.h"
#include "compiler/lower/dictionary_views.h"
#include "compiler/lower/expressions.h"
#include "compiler/lower/optionals.h"
#include "compiler/lower/places.h"
#include "compiler/lower/receivers.h"
#include "runtime/entitlements.h"
#include "vm/bytecode/builtin.h"

namespace cvm::lowering {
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

/// The members of an optional that can tell a nil that is present from one that is not.
std::optional<Register> callOnUnconverted(Context& cx, const CallExpr& expr, const MemberExpr& member) {
  const Type* type = member.receiver->type;
  if (!mayBeUnconvertedNil(*member.receiver) || isResource(type) || mentionsEntitlements(type))
    return std::nullopt;
  const Place receiver = unconvertedAsAny(cx, *member.receiver, primitive(TypeKind::AnyStruct));
  Registers values = argumentsOf(cx, expr, member.member->builtin);
  cx.code.at(expr.range);
  return invoke(cx, {nullptr, &member, expr.signature, expr.typeArguments}, receiver, std::move(values));
}

Intent receiverIntent(Context& cx, const MemberExpr& member, const Type* resultType) {
  const Expr& receiver = *member.receiver;
  if (const Builtin* builtin = member.member->builtin) {
    if (builtin->has(Builtin::kNeedsAnchor) || (isReferenceType(receiver.type) && needsTransfer(resultType)))
      return Intent::Anchor;
    const Type* owner = member.member->ownerType;
    const bool isCollection = owner->isArray() || owner->is(TypeKind::Dictionary);
    const auto* name = receiver.tryAs<IdentifierExpr>();
    const bool isPrivate = name != nullptr ? isPrivateLocal(*name->symbol) : receiver.is<CallExpr>();
    if (builtin->has(Builtin::kCallsBack) && isCollection && (!isPrivate || isReferenceType(receiver.type)))
      return Intent::Anchor;
    return (builtin->flags & Builtin::kMutates) != 0 ? Intent::Write : Intent::Read;
  }
  const Footprint& method = cx.program.footprints().ofMethod(member, cx.self);
  const bool isContained = !method.anchorsSelf && !method.writesElsewhere;
  if (isContained && !method.writesSelf) return Intent::Read;
  return (isContained && !method.readsElsewhere) || isOutOfReach(receiver) ? Intent::Write : Intent::Anchor;
}

Register methodCall(Context& cx, const CallExpr& expr, const MemberExpr& member, std::optional<Label> onNil) {
  const Builtin* builtin = member.member->builtin;
  if (builtin != nullptr && !onNil) {
    if (const std::optional<Register> isKey = viewContains(cx, expr, member)) return *isKey;
    if (const std::optional<Register> result = callOnUnconverted(cx, expr, member)) return *result;
  }
  Registers values;
  const auto evaluateArguments = [&] { values = argumentsOf(cx, expr, builtin); };
  Place receiver;
  Intent intent = Intent::Read;
  if (builtin != nullptr && (builtin->flags & Builtin::kStatic) != 0) {
    evaluateArguments();
  } else {
    std::vector<const Expr*> operands;
    for (const CallArgument& argument : expr.arguments) operands.push_back(argument.value);
    intent = receiverIntent(cx, member, expr.signature->element);
    receiver = objectBefore(cx, *member.receiver, intent, operands, evaluateArguments, onNil);
    const Type* type = cx.code.typeOf(receiver.value);
    if (type->is(TypeKind::Never)) return cx.code.unreachable(expr.signature->element);
    if (intent == Intent::Anchor && !type->is(TypeKind::Optional)) anchorOf(cx, receiver);
  }
  cx.code.at(expr.range);
  const Register result =
      invoke(cx, {nullptr, &member, expr.signature, expr.typeArguments}, receiver, std::move(values));
  if (intent != Intent::Read) holdAnchor(cx, receiver);
  return result;
}

/// The closure was compiled without this call's type arguments and number of arguments, so only its receiver
/// is taken from it.
Register genericCall(Context& cx, const CallExpr& expr, const Expr& origin, Register function,
                     Registers arguments) {
  const auto* member = origin.tryAs<MemberExpr>();
  if (member == nullptr)
    return invoke(cx, {staticCallee(origin), nullptr, expr.signature, expr.typeArguments}, {},
                  std::move(arguments));
  if (member->member->builtin->has(Builtin::kStatic))
    return invoke(cx, {nullptr, member, expr.signature, expr.typeArguments}, {}, std::move(arguments));
  const Type* type = member->isOptionalChaining ? member->receiver->type->element : member->receiver->type;
  if (isContainerType(type) && !type->is(TypeKind::Optional)) type = cx.types.reference(type);
  const Register held = cx.code.native("$Closure", "receiver", type, {function});
  const Place receiver = type->is(TypeKind::Reference) ? throughReference(cx, held) : Place{held};
  const Register result =
      invoke(cx, {nullptr, member, expr.signature, expr.typeArguments}, receiver, std::move(arguments));
  holdAnchor(cx, receiver);
  return result;
}

Register callFunction(Context& cx, uint32_t index, Registers arguments) {
  const Type* type = cx.program.function(index).type;
  for (size_t each = 0; each < arguments.size(); ++each)
    arguments[each] = cx.code.convert(arguments[each], type->types[each]);
  return cx.code.afterCall(cx.code.produce(Opcode::Call, type->element, index, cx.code.list(arguments)));
}

}  // namespace

Place callOf(Context& cx, const CallExpr& expr, std::optional<Label> onNil) {
  if (expr.isBefore) return {cx.befores.at(&expr)};
  Register result = kNone;
  const auto* access = expr.callee->tryAs<MemberExpr>();
  if (const Symbol* symbol = staticCallee(*expr.callee)) {
    Registers values = argumentsOf(cx, expr, symbol->builtin);
    cx.code.at(expr.range);
    result = invoke(cx, {symbol, nullptr, expr.signature, expr.typeArguments}, {}, std::move(values));
  } else if (access != nullptr && access->member->isFunction()) {
    result = methodCall(cx, expr, *access, onNil);
  } else {
    const Register function =
        onNil ? unwrapped(cx, *expr.callee, Intent::Read, *onNil).value : read(cx, *expr.callee);
    Registers values = argumentsOf(cx, expr, nullptr);
    cx.code.at(expr.range);
    result = expr.origin != nullptr ? genericCall(cx, expr, *expr.origin, function, std::move(values))
                                    : callValue(cx, function, std::move(values));
  }
  return {.value = cx.code.convert(result, expr.signature->element), .isFresh = true};
}

Registers argumentsOf(Context& cx, const CallExpr& expr, const Builtin* builtin) {
  // A conversion is chosen by the type of its argument, which must not be lost to the declared `Number`. The
  // same goes for an index, which is declared as an `Integer`.
  const bool isConversion = builtin != nullptr && builtin->code.expansion == Expansion::Conversion;
  const bool keepsFirstType =
      isConversion || (builtin != nullptr && builtin->code.opcode && takesIndex(*builtin->code.opcode));
  const auto parameters = expr.signature->types;
  Registers values;
  values.reserve(expr.arguments.size() + 1);
  for (const CallArgument& argument : expr.arguments) {
    const bool converts = !(keepsFirstType && values.empty()) && values.size() < parameters.size();
    values.push_back(
        transferred(cx, *argument.value, converts ? parameters[values.size()] : argument.value->type));
  }
  return values;
}

Register invoke(Context& cx, const Callee& callee, const Place& receiver, Registers arguments) {
  const Member* method = callee.member != nullptr ? callee.member->member : nullptr;
  if (const Builtin* builtin = method != nullptr ? method->builtin : callee.symbol->builtin) {
    const Register result = builtinCall(cx, *builtin, callee, receiver, std::move(arguments));
    const bool isThroughReference = receiver.value != kNone && isReferenceType(callee.member->receiver->type);
    const bool holdsElements = isThroughReference && cx.code.typeOf(receiver.value)->element != nullptr;
    return holdsElements ? takenThroughReference(cx, result) : result;
  }
  if (method == nullptr) {
    const Symbol& symbol = *callee.symbol;
    if (symbol.kind == SymbolKind::GlobalFunction)
      return callFunction(cx, cx.program.functionIndex(symbol), std::move(arguments));
    if (symbol.kind == SymbolKind::Constructor) return construct(cx, *symbol.composite, std::move(arguments));
    if (symbol.kind != SymbolKind::Enum) return cx.code.unreachable(callee.signature->element);
    return cx.code.produce(Opcode::EnumCase, cx.types.optional(symbol.composite->type),
                           cx.code.convertNumber(arguments[0], kInt));
  }
  arguments.insert(arguments.begin(), receiver.value);
  const CompositeInfo* composite = cx.program.footprints().concreteReceiver(*callee.member, cx.self);
  const Implementation* known = composite != nullptr && composite->type == cx.code.typeOf(receiver.value)
                                    ? composite->methodsByName.find(method->name)
                                    : nullptr;
  if (known != nullptr)
    return callFunction(cx, cx.program.methodIndex(*composite, *known), std::move(arguments));
  return cx.code.afterCall(cx.code.produce(Opcode::CallMethod, callee.signature->element,
                                           cx.pools.name(method->name), cx.code.list(arguments)));
}

Register callValue(Context& cx, Register function, Registers arguments) {
  const Type* type = cx.code.typeOf(function);
  if (!type->is(TypeKind::Function)) return cx.code.unreachable(primitive(TypeKind::Never));
  for (size_t each = 0; each < arguments.size(); ++each)
    arguments[each] = cx.code.convert(arguments[each], type->types[each]);
  return cx.code.afterCall(
      cx.code.produce(Opcode::CallValue, type->element, function, cx.code.list(arguments)));
}

Register construct(Context& cx, const CompositeInfo& composite, Registers arguments) {
  const Register value = cx.code.produce(Opcode::New, composite.type);
  if (composite.kind() == CompositeKind::Event) {
    for (size_t each = 0; each < arguments.size(); ++each) {
      cx.code.emit(Opcode::SetField, value, cx.pools.name(composite.fields[each]->name), arguments[each]);
    }
    return value;
  }
  initialize(cx, composite, value, std::move(arguments));
  return cx.code.transfer({value});  // The initialiser may have left references to it behind.
}

void initialize(Context& cx, const CompositeInfo& composite, Register object, Registers arguments) {
  if (!ProgramLowering::hasInitializer(composite)) return;
  arguments.insert(arguments.begin(), object);
  callFunction(cx, cx.program.methodIndex(composite, composite.initializer), std::move(arguments));
}

}  // namespace cvm::lowering
