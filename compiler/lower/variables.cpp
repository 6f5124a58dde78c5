// Names, and the function values that capture them.
//
// A closure copies a captured variable that can never change. One that can be assigned, or that holds a
// container which a write might replace by a clone, lives in a cell that both functions share.
#include "compiler/ir/value_kinds.h"
#include "compiler/lower/function_lowering.h"
#include "vm/bytecode/builtin.h"

namespace cvm {

void FunctionLowering::declare(const Symbol& symbol, Register value) {
  value = convert(value, symbol.type);
  if (!symbol.isLocal()) return assignVariable(symbol, value);
  if (symbol.isCaptured && (symbol.isAssigned || mayBeStructContainer(symbol.type))) {
    variables_[&symbol] = {Variable::Home::Cell, produce(Opcode::NewCell, types_.cell(symbol.type), value)};
  } else {
    variables_[&symbol] = {Variable::Home::Value, produce(Opcode::Move, symbol.type, value)};
  }
}

FunctionLowering::Variable FunctionLowering::lookUp(const Symbol& symbol) {
  if (const auto found = variables_.find(&symbol); found != variables_.end()) return found->second;
  if (&symbol == ownName_) return {Variable::Home::Value, produce(Opcode::GetClosure, code_.type)};
  return capture(symbol);
}

FunctionLowering::Variable FunctionLowering::capture(const Symbol& symbol) {
  auto found = captures_.find(&symbol);
  if (found == captures_.end()) {
    Variable outer = enclosing_->lookUp(symbol);
    if (outer.home == Variable::Home::Self) {
      Place self{outer.location};
      outer = {Variable::Home::SelfReference, enclosing_->anchorOf(self)};
    }
    found =
        captures_.emplace(&symbol, Capture{static_cast<uint32_t>(code_.captures.size()), outer.home}).first;
    code_.captures.push_back(enclosing_->typeOf(outer.location));
    capturedRegisters_.push_back(outer.location);
  }
  const auto [index, home] = found->second;
  return {home, produce(Opcode::GetCapture, code_.captures[index], index)};
}

FunctionLowering::Place FunctionLowering::variable(const IdentifierExpr& name, Intent intent) {
  const Symbol& symbol = *name.symbol;
  at(name.range);
  if (symbol.isLocal()) return localVariable(symbol, intent);
  if (symbol.kind == SymbolKind::Contract) {
    const Place value = contract(symbol.composite->type);
    return name.type->is(TypeKind::Reference) ? Place{borrow(value, name.type)} : value;
  }
  if (symbol.kind != SymbolKind::Global) return {.value = functionValue(symbol, name.type), .isFresh = true};
  if (const Expr* known = program_.literalOf(symbol)) return {convert(literal(*known), symbol.type)};
  const bool isWritten = intent != Intent::Read && mayBeStructContainer(symbol.type);
  return {produce(isWritten ? Opcode::GetGlobalUnique : Opcode::GetGlobal, symbol.type,
                  program_.globalIndex(symbol))};
}

FunctionLowering::Place FunctionLowering::localVariable(const Symbol& symbol, Intent intent) {
  const auto [home, location] = lookUp(symbol);
  const bool isWritten = intent != Intent::Read && mayBeStructContainer(symbol.type);
  switch (home) {
    case Variable::Home::Value:
      if (isWritten) emit(Opcode::Unique, location);
      return {location};
    case Variable::Home::Cell:
      return {produce(isWritten ? Opcode::GetCellUnique : Opcode::GetCell, symbol.type, location)};
    case Variable::Home::Self: return {.value = location, .isSelf = true};
    case Variable::Home::Referent: return {borrow({location}, symbol.type)};
    case Variable::Home::SelfReference: break;
  }
  return throughReference(location);
}

FunctionLowering::Place FunctionLowering::contract(const Type* type) {
  return throughReference(produce(Opcode::GetContract, types_.reference(type)));
}

void FunctionLowering::assignVariable(const Symbol& symbol, Register value) {
  value = convert(value, symbol.type);
  if (!symbol.isLocal()) return emit(Opcode::SetGlobal, program_.globalIndex(symbol), value);
  const auto [home, location] = lookUp(symbol);
  emit(home == Variable::Home::Cell ? Opcode::SetCell : Opcode::Move, location, value);
}

Register FunctionLowering::closure(const FunctionNode& function, const Symbol* name) {
  const uint32_t index =
      program_.addFunction(name != nullptr ? std::string(name->name) : "<closure>", function.type);
  FunctionLowering inner(program_, index, *source_, self_, this);
  inner.code_.isClosure = true;
  inner.ownName_ = name;
  inner.lowerFunction(function);
  at(function.range);
  return produce(Opcode::NewClosure, function.type, index, code_.addList(inner.capturedRegisters_));
}

Register FunctionLowering::functionValue(const Symbol& symbol, const Type* type) {
  if (symbol.kind == SymbolKind::GlobalFunction) {
    return produce(Opcode::NewClosure, symbol.type, program_.functionIndex(symbol), code_.addList({}));
  }
  if (symbol.kind == SymbolKind::BuiltinType && type->is(TypeKind::Composite))
    return produce(Opcode::New, type);
  if (!type->is(TypeKind::Function)) return unreachable(type);
  return thunk({.symbol = &symbol, .signature = type}, {});
}

Register FunctionLowering::boundMethod(const MemberExpr& member, const Place& receiver) {
  return thunk({.member = &member, .signature = member.presentType}, receiver);
}

/// A closure that does nothing but call `callee`, on a reference to the receiver if there is one.
Register FunctionLowering::thunk(const Callee& callee, const Place& receiver) {
  const std::string_view name = callee.member != nullptr ? callee.member->member->name : callee.symbol->name;
  const uint32_t index = program_.addFunction(std::string(kForwarderPrefix).append(name), callee.signature);
  FunctionLowering inner(program_, index, *source_, self_);
  inner.code_.isClosure = true;
  inner.offset_ = offset_;

  Registers captured;
  Place innerReceiver;
  if (receiver.value != kNone) {
    Place outer = receiver;
    const bool byReference = outer.anchor != kNone || (isContainerType(typeOf(outer.value)) &&
                                                       !typeOf(outer.value)->is(TypeKind::Optional));
    captured.push_back(byReference ? anchorOf(outer) : transfer(outer));
    inner.code_.captures.push_back(typeOf(captured[0]));
    const Register held = inner.produce(Opcode::GetCapture, typeOf(captured[0]), 0);
    innerReceiver = byReference ? inner.throughReference(held) : Place{held};
  }
  Registers parameters(callee.signature->types.size());
  for (Register each = 0; each < parameters.size(); ++each) parameters[each] = each;
  const Register result = inner.invoke(callee, innerReceiver, std::move(parameters));
  inner.hold(innerReceiver);
  inner.returnValue(result);
  return produce(Opcode::NewClosure, callee.signature, index, code_.addList(captured));
}

}  // namespace cvm
