// Loops, and the built-ins that are loops. Each tests at the bottom, and none has an iterator object.
#include "compiler/ir/value_kinds.h"
#include "compiler/lower/function_lowering.h"
#include "runtime/entitlements.h"
#include "vm/bytecode/builtin.h"

namespace cvm {

FunctionLowering::Label FunctionLowering::enterLoop() {
  code_.blocks.back().isPreheader = true;
  const Label top = newLabel();
  bind(top);
  return top;
}

void FunctionLowering::loopBody(const BlockNode& body, Label onBreak) {
  exits_.push_back({onBreak, newLabel()});
  statements(body.statements);
  bind(exits_.back().onContinue);
  exits_.pop_back();
}

void FunctionLowering::whileLoop(const WhileStmt& stmt) {
  const Label end = newLabel();
  const Expr* condition = stmt.condition;
  if (program_.optimizes() && !footprintOf({&condition, 1}).makesClosure) {
    branch(*condition, false, end);
    const Label top = enterLoop();
    loopBody(stmt.body, end);
    branch(*condition, true, top);
  } else {
    const Label top = enterLoop();
    branch(*condition, false, end);
    loopBody(stmt.body, end);
    emit(Opcode::Jump, top);
  }
  bind(end);
}

void FunctionLowering::countedLoop(Register count, Callback<void(Register, Label)> body) {
  const uint32_t offset = offset_;
  const Label end = newLabel();
  const Register index = integer(0);
  emit(Opcode::JumpIfAtMost, count, index, end);
  const Label top = enterLoop();
  body(index, end);
  offset_ = offset;
  emit(Opcode::Move, index, arithmetic(Opcode::Add, kInt, index, integer(1)));
  emit(Opcode::JumpIfLess, index, count, top);
  bind(end);
}

FunctionLowering::Place FunctionLowering::iterated(const Expr& sequence, const Footprint& body,
                                                   Register& guard) {
  const Symbol* root = rootVariable(sequence);
  const bool isPrivate = root != nullptr && isPrivateLocal(*root);
  const bool isTemporary =
      !isReferenceType(sequence.type) && (sequence.is<CallExpr>() || sequence.is<ArrayExpr>());
  // A part of a variable has no anchor to find, though a reference to the whole can reach it.
  const bool isExposedPart = body.writesElsewhere && !sequence.is<IdentifierExpr>();
  const bool mayBeNamed = isPrivate         ? body.writesLocal(root) || isExposedPart
                          : root != nullptr ? body.writesOutsideLocals()
                                            : !isTemporary;
  Place container = object(sequence, mayBeNamed ? Intent::Anchor : Intent::Read);
  if (mayBeNamed) {
    guard = produce(Opcode::BeginIteration, primitive(TypeKind::Any), anchorOf(container));
  } else if (isPrivate && body.writesElsewhere) {
    guard = produce(Opcode::GuardIteration, primitive(TypeKind::Any), container.value);
  }
  // The loop goes on with this container even if the variable is given another.
  container.value = produce(Opcode::Move, typeOf(container.value), container.value);
  if (container.anchor != kNone)
    container.anchor = produce(Opcode::Move, typeOf(container.anchor), container.anchor);
  return container;
}

void FunctionLowering::forLoop(const ForStmt& stmt) {
  if (stmt.iteration == IterationKind::Range) return rangeLoop(stmt);
  const bool isString = stmt.iteration == IterationKind::String;
  Register guard = kNone;
  Place sequence;
  if (isString) {
    sequence.value = produce(Opcode::Move, kString, object(*stmt.sequence, Intent::Read).value);
  } else {
    sequence = iterated(*stmt.sequence, program_.footprints().ofBlock(stmt.body, self_), guard);
  }
  at(stmt.range);
  const Register reference = mayBeMortalReference(stmt.sequence->type) ? sequence.anchor : kNone;
  if (stmt.iteration == IterationKind::DictionaryKeys) sequence = {keysOf(sequence.value)};
  if (guard != kNone) iterationGuards_.push_back(guard);
  const Register length =
      produce(isString ? Opcode::StringLength : Opcode::ArrayLength, kInt, sequence.value);
  countedLoop(length, [&](Register index, Label end) {
    if (reference != kNone) throughReference(reference);  // Aborts if the body has moved the container.
    if (stmt.indexSymbol != nullptr) declare(*stmt.indexSymbol, index);
    const Register item =
        isString ? produce(Opcode::GetCharacter, primitive(TypeKind::Character), sequence.value, index)
                 : elementAs(sequence, index, stmt.symbol->type);
    declare(*stmt.symbol, item);
    loopBody(stmt.body, end);
  });
  if (guard == kNone) return;
  iterationGuards_.pop_back();
  emit(Opcode::Hold, guard);
}

/// For a path that leaves the function from inside its loops.
void FunctionLowering::holdIterationGuards() {
  for (const Register guard : iterationGuards_) emit(Opcode::Hold, guard);
}

FunctionLowering::Stride FunctionLowering::strideOf(Register range) {
  const Type* member = typeOf(range)->element;
  const auto part = [&](std::string_view name) {
    return convertNumber(native("InclusiveRange", name, member, {range}), kInt);
  };
  const Register start = part("start");
  const Register step = part("step");
  const Register distance = arithmetic(Opcode::Subtract, kInt, part("end"), start);
  const Register steps =
      arithmetic(Opcode::Add, kInt, arithmetic(Opcode::Divide, kInt, distance, step), integer(1));
  return {start, step, arithmetic(Opcode::Add, kInt, start, arithmetic(Opcode::Multiply, kInt, steps, step))};
}

/// For `InclusiveRange(start, end)`, which need not be made.
FunctionLowering::Stride FunctionLowering::strideOf(const CallExpr& construction) {
  const Registers bounds = arguments(construction, nullptr);
  at(construction.range);
  const Label ascending = newLabel();
  const Register step = integer(1);
  emit(Opcode::JumpIfAtMost, bounds[0], bounds[1], ascending);
  if (!isSignedNumber(typeOf(bounds[0])->kind))
    native("InclusiveRange", "init", construction.type, bounds);  // Aborts.
  emit(Opcode::Move, step, integer(-1));
  bind(ascending);
  return {convertNumber(bounds[0], kInt), step,
          arithmetic(Opcode::Add, kInt, convertNumber(bounds[1], kInt), step)};
}

/// Counts in `Int`, so that stepping past the end of a narrower type cannot overflow. A range is never empty.
void FunctionLowering::rangeLoop(const ForStmt& stmt) {
  const Type* member = stmt.symbol->type;
  const auto* call = stmt.sequence->tryAs<CallExpr>();
  const auto* callee = call != nullptr ? call->callee->tryAs<IdentifierExpr>() : nullptr;
  const bool isPlain = callee != nullptr && callee->symbol->kind == SymbolKind::BuiltinType &&
                       call->arguments.size() == 2 && isConcreteNumber(member->kind);
  const auto [start, step, stop] =
      isPlain ? strideOf(*call) : strideOf(object(*stmt.sequence, Intent::Read).value);
  at(stmt.range);
  const Register current = produce(Opcode::Move, kInt, start);
  const Register index = integer(0);

  const Label end = newLabel();
  const Label top = enterLoop();
  if (stmt.indexSymbol != nullptr) declare(*stmt.indexSymbol, index);
  declare(*stmt.symbol, isConcreteNumber(member->kind) ? convertNumber(current, member) : current);
  loopBody(stmt.body, end);
  at(stmt.range);
  if (stmt.indexSymbol != nullptr)
    emit(Opcode::Move, index, arithmetic(Opcode::Add, kInt, index, integer(1)));
  emit(Opcode::Move, current, arithmetic(Opcode::Add, kInt, current, step));
  emit(Opcode::JumpIfNotEqual, current, stop, top);
  bind(end);
}

/// A copy of an element, or a reference to it where `type` asks for one.
Register FunctionLowering::elementAs(const Place& array, Register index, const Type* type) {
  const Type* stored = typeOf(array.value)->element;
  if (array.anchor == kNone || !isReferenceType(type) || isReferenceType(stored)) {
    const Register element = transfer({produce(Opcode::GetElement, stored, array.value, index)});
    return convert(array.anchor != kNone ? takenThroughReference(element) : element, type);
  }
  const Opcode get = mayBeStructContainer(stored) ? Opcode::GetElementUnique : Opcode::GetElement;
  return borrow({.value = produce(get, stored, array.value, index), .parent = array.anchor}, type, true);
}

Register FunctionLowering::keysOf(Register dictionary) {
  return native("Dictionary", "keys", types_.array(typeOf(dictionary)->key), {dictionary});
}

Register FunctionLowering::iteratingCall(const Callee& callee, const Place& receiver, Register function) {
  const std::string_view name = callee.member->member->name;
  const Register guard = produce(Opcode::GuardIteration, primitive(TypeKind::Any), receiver.value);
  if (name == "forEachKey") {
    const Register result = forEachKey(receiver.value, function);
    emit(Opcode::Hold, guard);
    return result;
  }
  const Type* resultType = callee.signature->element;
  const bool isFilter = name == "filter";
  const bool mayHide = isReferenceType(callee.member->receiver->type) && mayHideEntitlements(resultType);
  // An `[Int]` may be seen as an `[Int?]`. Its elements are then copied in any form, which adds no `?`.
  const Type* anyArray = types_.array(primitive(TypeKind::Any));
  const bool isOptional = resultType->element->is(TypeKind::Optional);
  const bool keepsType = isFilter && resultType == typeOf(receiver.value) && !mayHide &&
                         !(isOptional && losesEntitlements(resultType, anyArray));
  const Register result = keepsType ? produce(Opcode::NewArrayLike, resultType, receiver.value)
                                    : produce(Opcode::NewArray, resultType, code_.addList({}));
  countedLoop(produce(Opcode::ArrayLength, kInt, receiver.value), [&](Register index, Label) {
    const Register answer = callValue(function, {elementAs(receiver, index, typeOf(function)->types[0])});
    if (!isFilter) return emit(Opcode::Append, result, convert(answer, resultType->element));
    const Label skip = newLabel();
    emit(Opcode::JumpIfNot, answer, skip);
    if (keepsType && isOptional) {
      emit(Opcode::Append, convert(result, anyArray),
           elementAs({convert(receiver.value, anyArray)}, index, anyArray->element));
    } else {
      emit(Opcode::Append, result, elementAs(receiver, index, resultType->element));
    }
    bind(skip);
  });
  emit(Opcode::Hold, guard);
  return result;
}

Register FunctionLowering::forEachKey(Register dictionary, Register function) {
  const Place keys{keysOf(dictionary)};
  countedLoop(produce(Opcode::ArrayLength, kInt, keys.value), [&](Register index, Label end) {
    emit(Opcode::JumpIfNot, callValue(function, {elementAs(keys, index, typeOf(keys.value)->element)}), end);
  });
  return voidValue();
}

}  // namespace cvm
