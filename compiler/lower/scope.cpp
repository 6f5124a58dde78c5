// For a debugger, a scope is a stretch of code between two labels. Code is laid out in the order in which it
// is lowered, and nothing jumps into a scope past its declarations, so a variable is written throughout its
// stretch.
//
// A register still holds a resource that has been moved out of it, and the resource does not know. So each
// variable of a resource type has a flag beside it, which every move sets.
#include "compiler/lower/scope.h"

#include <algorithm>

namespace cvm::lowering {
namespace {

/// What is left of `expr` without the operators that pass a resource on as it is.
const Expr& placeBehind(const Expr& expr) {
  const Expr* step = &expr;
  while (step->is<ForceExpr>() || step->is<CastExpr>() || step->is<BinaryExpr>())
    step = leadingOperand(*step);
  return *step;
}

}  // namespace

void Scope::list(const Symbol& symbol, Variable variable) {
  const Position end = code_.source().source->position(end_);
  ir::Variable listed{
      symbol.name, variable.location, program_.sourceIndex(code_.source()), {end.line, end.column}};
  if (isDebugged()) {
    listed.details = detailsOf(symbol, variable.home);
    if (isResource(symbol.type) && symbol.kind != SymbolKind::Self)
      listed.details.moved = movedFlagOf({variable.location, nullptr});
  }
  code_.function().variables.push_back(listed);
  if (isDebugged()) open();
}

Local::Details Scope::detailsOf(const Symbol& symbol, Variable::Home home) {
  return {.isIndirect = home == Variable::Home::SelfReference,
          .source = program_.sourceIndex(*symbol.program),
          .offset = symbol.range.begin};
}

void Scope::open() {
  open_.push_back(code_.function().variables.size() - 1);
  code_.bind(code_.function().variables.back().begin = code_.newLabel());
}

void Scope::closeAllBut(size_t count) {
  if (open_.size() == count) return;
  const Label end = code_.newLabel();
  code_.bind(end);
  for (; open_.size() > count; open_.pop_back()) code_.function().variables[open_.back()].end = end;
}

void Scope::reveal(const Symbol* symbol) {
  if (const Variable* variable = symbol != nullptr ? find(*symbol) : nullptr) reveal(*symbol, *variable);
}

void Scope::reveal(const Symbol& symbol, Variable variable) {
  if (isDebugged()) list(symbol, variable);
}

// The code reads a capture anew at each use. This reads it once more, in a block before all the others.
void Scope::revealCapture(const Symbol& symbol, uint32_t index, Variable::Home home) {
  if (!isDebugged()) return;
  ir::Function& function = code_.function();
  ir::Variable listed{.name = symbol.name,
                      .home = code_.temporary(function.captures[index]),
                      .begin = function.blocks.front().label,
                      .details = detailsOf(symbol, home)};
  listed.details.role = Local::Role::Capture;
  const auto first =
      std::ranges::find_if(function.blocks, [](const ir::Block& each) { return !each.code.empty(); });
  const uint32_t position = first->code.front().position;
  const Instruction read{
      .opcode = Opcode::GetCapture, .operands = {listed.home, index}, .position = position};
  function.blocks.insert(function.blocks.begin(), {code_.newLabel(), {read}});
  function.variables.insert(function.variables.begin(), listed);
}

void Scope::watchField(const Member& field, Register self) {
  if (!isDebugged() || !isResource(field.type)) return;
  const Local::Details details{.role = Local::Role::FieldOfSelf, .moved = movedFlagOf({self, &field})};
  code_.function().variables.push_back({.name = field.name, .home = self, .details = details});
  open();
}

Register Scope::movedFlagOf(Slot slot) {
  const auto [flag, isNew] = movedFlags_.try_emplace(slot);
  if (isNew) flag->second = code_.constant(kBool, 0);
  return flag->second;
}

void Scope::noteMove(const Expr& expr) {
  if (movedFlags_.empty() || !isResource(expr.type)) return;
  const Expr& place = placeBehind(expr);
  const auto* field = place.tryAs<MemberExpr>();
  const auto* name = (field != nullptr ? *field->receiver : place).tryAs<IdentifierExpr>();
  const Variable* variable = name != nullptr ? find(*name->symbol) : nullptr;
  if (variable == nullptr) return;
  const auto flag = movedFlags_.find({variable->location, field != nullptr ? field->member : nullptr});
  if (flag != movedFlags_.end())
    code_.emit(Opcode::Constant, flag->second, program_.pools().constant(kBool, 1));
}

}  // namespace cvm::lowering
