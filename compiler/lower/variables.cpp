// Names, and the function values that capture them.
//
// A closure copies a captured variable that can never change. One that can be assigned, or that holds a
// container which a write might replace by a clone, lives in a cell that both functions share.
#include "compiler/lower/variables.h"

#include "compiler/ir/value_kinds.h"
#include "compiler/lower/calls.h"
#include "compiler/lower/functions.h"
#include "compiler/lower/literals.h"
#include "compiler/lower/places.h"
#include "vm/bytecode/builtin.h"

namespace cvm::lowering {
namespace {

Variable lookUp(Context& cx, const Symbol& symbol);

Variable captured(Context& cx, const Symbol& symbol) {
  auto found = cx.captures.bySymbol.find(&symbol);
  if (found == cx.captures.bySymbol.end()) {
    Variable outer = lookUp(*cx.captures.enclosing, symbol);
    if (outer.home == Variable::Home::Self) {
      Place self{outer.location};
      outer = {Variable::Home::SelfReference, anchorOf(*cx.captures.enclosing, self)};
    }
    found = cx.captures.bySymbol
                .emplace(&symbol, Captures::Capture{static_cast<uint32_t>(cx.code.function().captures.size()),
                                                    outer.home})
                .first;
    cx.code.function().captures.push_back(cx.captures.enclosing->code.typeOf(outer.location));
    cx.captures.symbols.push_back(&symbol);
    cx.captures.outerRegisters.push_back(outer.location);
  }
  const auto [index, home] = found->second;
  return {home, cx.code.produce(Opcode::GetCapture, cx.code.function().captures[index], index)};
}

Variable lookUp(Context& cx, const Symbol& symbol) {
  if (const Variable* own = cx.scope.find(symbol)) return *own;
  if (&symbol == cx.captures.ownName)
    return {Variable::Home::Value, cx.code.produce(Opcode::GetClosure, cx.code.function().type)};
  return captured(cx, symbol);
}

Place localVariable(Context& cx, const Symbol& symbol, Intent intent) {
  const auto [home, location] = lookUp(cx, symbol);
  const bool isWritten = intent != Intent::Read && mayBeStructContainer(symbol.type);
  switch (home) {
    case Variable::Home::Value:
      if (isWritten) cx.code.emit(Opcode::Unique, location);
      return {location};
    case Variable::Home::Cell:
      return {cx.code.produce(isWritten ? Opcode::GetCellUnique : Opcode::GetCell, symbol.type, location)};
    case Variable::Home::Self: return {.value = location, .isSelf = true};
    case Variable::Home::Referent: return {borrow(cx, {location}, symbol.type)};
    case Variable::Home::SelfReference: break;
  }
  return throughReference(cx, location);
}

Place contractOf(Context& cx, const Type* type) {
  return throughReference(cx, cx.code.produce(Opcode::GetContract, cx.types.reference(type)));
}

/// The label and the name of each parameter, which `log` and JSON-Cadence show of a function value.
std::vector<std::string> parameterNamesOf(const Callee& callee) {
  const CallShape* shape = callee.member != nullptr ? callee.member->member->shape : callee.symbol->shape;
  if (shape == nullptr || shape->labels.size() != callee.signature->types.size()) return {};
  std::vector<std::string> words;
  for (size_t index = 0; index < shape->labels.size(); ++index) {
    const bool isDeclared = index < shape->parameters.size();
    words.emplace_back(isDeclared ? shape->parameters[index].label.text : "");
    words.emplace_back(isDeclared ? shape->parameters[index].name.text : shape->labels[index]);
  }
  return words;
}

/// A closure that does nothing but call `callee`, on a reference to the receiver if there is one.
Register thunk(Context& cx, const Callee& callee, const Place& receiver) {
  const std::string_view name = callee.member != nullptr ? callee.member->member->name : callee.symbol->name;
  const uint32_t index = cx.program.addFunction(std::string(kForwarderPrefix).append(name), callee.signature);
  Context inner(cx.program, index, cx.code.source(), cx.self);
  inner.code.function().isClosure = true;
  inner.code.function().labels = parameterNamesOf(callee);
  inner.code.at(cx.code.offset());

  Registers captured;
  Place innerReceiver;
  if (receiver.value != kNone) {
    Place outer = receiver;
    const bool byReference = outer.anchor != kNone || (isContainerType(cx.code.typeOf(outer.value)) &&
                                                       !cx.code.typeOf(outer.value)->is(TypeKind::Optional));
    // The machine hands a receiver back as a boxed word (see `genericCall`), which a scalar optional is not.
    const Type* type = cx.code.typeOf(outer.value);
    const bool isBoxed = !byReference && type->is(TypeKind::Optional) && type->form != Form::Boxed;
    captured.push_back(byReference ? anchorOf(cx, outer)
                                   : cx.code.convert(cx.code.transfer(outer),
                                                     isBoxed ? primitive(TypeKind::AnyStruct) : type));
    inner.code.function().captures.push_back(cx.code.typeOf(captured[0]));
    const Register held = inner.code.produce(Opcode::GetCapture, cx.code.typeOf(captured[0]), 0);
    innerReceiver = byReference ? throughReference(inner, held) : Place{inner.code.convert(held, type)};
  }
  Registers parameters(callee.signature->types.size());
  for (Register each = 0; each < parameters.size(); ++each) parameters[each] = each;
  const Register result = invoke(inner, callee, innerReceiver, std::move(parameters));
  holdAnchor(inner, innerReceiver);
  returnValue(inner, result);
  return cx.code.produce(Opcode::NewClosure, callee.signature, index, cx.code.list(captured));
}

}  // namespace

void declare(Context& cx, const Symbol& symbol, Register value) {
  value = cx.code.convert(value, symbol.type);
  if (!symbol.isLocal()) return assignVariable(cx, symbol, value);
  if (symbol.isCaptured && (symbol.isAssigned || mayBeStructContainer(symbol.type))) {
    cx.scope.declare(
        symbol, {Variable::Home::Cell, cx.code.produce(Opcode::NewCell, cx.types.cell(symbol.type), value)});
  } else {
    cx.scope.declare(symbol, {Variable::Home::Value, cx.code.produce(Opcode::Move, symbol.type, value)});
  }
}

Place variableOf(Context& cx, const IdentifierExpr& name, Intent intent) {
  const Symbol& symbol = *name.symbol;
  cx.code.at(name.range);
  if (symbol.isLocal()) return localVariable(cx, symbol, intent);
  if (symbol.kind == SymbolKind::Contract) {
    const Place value = contractOf(cx, symbol.composite->type);
    return name.type->is(TypeKind::Reference) ? Place{borrow(cx, value, name.type)} : value;
  }
  if (symbol.kind != SymbolKind::Global)
    return {.value = functionValue(cx, symbol, name.type), .isFresh = true};
  if (const Expr* known = cx.program.literalOf(symbol))
    return {cx.code.convert(literalOf(cx, *known), symbol.type)};
  const bool isWritten = intent != Intent::Read && mayBeStructContainer(symbol.type);
  return {cx.code.produce(isWritten ? Opcode::GetGlobalUnique : Opcode::GetGlobal, symbol.type,
                          cx.program.globalIndex(symbol))};
}

void assignVariable(Context& cx, const Symbol& symbol, Register value) {
  value = cx.code.convert(value, symbol.type);
  if (!symbol.isLocal()) return cx.code.emit(Opcode::SetGlobal, cx.program.globalIndex(symbol), value);
  const auto [home, location] = lookUp(cx, symbol);
  cx.code.emit(home == Variable::Home::Cell ? Opcode::SetCell : Opcode::Move, location, value);
}

Register closureOf(Context& cx, const FunctionNode& function, const Symbol* name) {
  const uint32_t index =
      cx.program.addFunction(name != nullptr ? std::string(name->name) : "<closure>", function.type);
  Context inner(cx.program, index, cx.code.source(), cx.self);
  inner.captures.enclosing = &cx;
  inner.code.function().isClosure = true;
  inner.captures.ownName = name;
  lowerFunction(inner, function);
  for (size_t each = inner.captures.symbols.size(); each-- > 0;) {
    const Symbol* symbol = inner.captures.symbols[each];
    const auto [number, home] = inner.captures.bySymbol.at(symbol);
    inner.scope.revealCapture(*symbol, number, home);
  }
  cx.code.at(function.range);
  return cx.code.produce(Opcode::NewClosure, function.type, index,
                         cx.code.list(inner.captures.outerRegisters));
}

Register functionValue(Context& cx, const Symbol& symbol, const Type* type) {
  if (symbol.kind == SymbolKind::GlobalFunction) {
    return cx.code.produce(Opcode::NewClosure, symbol.type, cx.program.functionIndex(symbol),
                           cx.code.list({}));
  }
  if (symbol.kind == SymbolKind::BuiltinType && type->is(TypeKind::Composite))
    return cx.code.produce(Opcode::New, type);
  if (!type->is(TypeKind::Function)) return cx.code.unreachable(type);
  return thunk(cx, {.symbol = &symbol, .signature = type}, {});
}

Register boundMethod(Context& cx, const MemberExpr& member, const Place& receiver) {
  return thunk(cx, {.member = &member, .signature = member.presentType}, receiver);
}

}  // namespace cvm::lowering
