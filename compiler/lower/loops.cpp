// Loops, and the built-ins that are loops. Each tests at the bottom, so that a turn takes one jump.
//
// The body of a `for` must not change the container that it reads:
//
//   for item in items { items.append(item) }        // Aborts.
//
// A *guard* marks the container for as long as its register is needed, and every write looks for that mark.
// It takes an anchor, so it is left out where the footprint of the body shows that it could never be found.
#include "compiler/lower/loops.h"

#include "compiler/ir/value_kinds.h"
#include "compiler/lower/branches.h"
#include "compiler/lower/calls.h"
#include "compiler/lower/dictionary_views.h"
#include "compiler/lower/places.h"
#include "compiler/lower/statements.h"
#include "compiler/lower/variables.h"

namespace cvm::lowering {
namespace {

/// The course of a loop over a range, in `Int`s: it ends on reaching `stop`.
struct Stride {
  Register start;
  Register step;
  Register stop;
};

/// Whether a loop over `sequence` only copies numbers and the like out of it, so that it needs no reference
/// to it.
bool isPlainlyRead(const Expr& sequence) {
  const Type* container = isReferenceType(sequence.type) ? sequence.type->element : sequence.type;
  return !isResource(container) && !hasSubtypes(container->element) && !isContainerType(container->element);
}

/// Calls `body` with each index below `count`, and a label that leaves the loop.
void countedLoop(Context& cx, Register count, Callback<void(Register, Label)> body) {
  const uint32_t offset = cx.code.offset();
  const Label end = cx.code.newLabel();
  const Register index = cx.code.integer(0);
  cx.code.emit(Opcode::JumpIfAtMost, count, index, end);
  const Label top = cx.code.enterLoop();
  body(index, end);
  cx.code.at(offset);
  cx.code.emit(Opcode::Move, index, cx.code.arithmetic(Opcode::Add, kInt, index, cx.code.integer(1)));
  cx.code.emit(Opcode::JumpIfLess, index, count, top);
  cx.code.bind(end);
}

/// The container that a loop reads. `guard` must be held for as long as the loop runs.
Place iterated(Context& cx, const Expr& sequence, const Footprint& body, Register& guard) {
  const Symbol* root = rootVariable(sequence);
  const bool isPrivate = root != nullptr && isPrivateLocal(*root);
  const bool isTemporary =
      !isReferenceType(sequence.type) && (sequence.is<CallExpr>() || sequence.is<ArrayExpr>());
  // A part of a variable has no anchor to find, though a reference to the whole can reach it.
  const bool isExposedPart = body.writesElsewhere && !sequence.is<IdentifierExpr>();
  const bool mayBeNamed = isPrivate ? body.writesLocal(root) || isExposedPart
                          : root != nullptr
                              ? body.writesOutsideLocals()
                              : !isTemporary && (body.writesAnything() || !isPlainlyRead(sequence));
  Place container = objectOf(cx, sequence, mayBeNamed ? Intent::Anchor : Intent::Read);
  if (mayBeNamed) {
    guard = cx.code.produce(Opcode::BeginIteration, primitive(TypeKind::Any), anchorOf(cx, container));
  } else if (isPrivate && body.writesElsewhere) {
    guard = cx.code.produce(Opcode::GuardIteration, primitive(TypeKind::Any), container.value);
  }
  // The loop goes on with this container even if the variable is given another.
  container.value = cx.code.produce(Opcode::Move, cx.code.typeOf(container.value), container.value);
  if (container.anchor != kNone)
    container.anchor = cx.code.produce(Opcode::Move, cx.code.typeOf(container.anchor), container.anchor);
  return container;
}

/// `for key in dictionary`, which unlike a loop over `keys` forbids changes to it.
void keyLoop(Context& cx, const ForStmt& stmt) {
  Register guard = kNone;
  const Place dictionary = iterated(cx, *stmt.sequence, cx.footprintOf(stmt.body), guard);
  cx.code.at(stmt.range);
  if (guard != kNone) cx.code.beginGuard(guard);
  const Register index = cx.code.integer(0);
  entryLoop(cx, dictionary.value, [&](Register cursor, Label end) {
    // Aborts if the body has moved the dictionary.
    if (mayBeMortalReference(stmt.sequence->type)) throughReference(cx, dictionary.anchor);
    if (stmt.indexSymbol != nullptr) {
      declare(cx, *stmt.indexSymbol, index);
      cx.code.emit(Opcode::Move, index, cx.code.arithmetic(Opcode::Add, kInt, index, cx.code.integer(1)));
    }
    declare(
        cx, *stmt.symbol,
        cx.code.afterCall(cx.code.produce(Opcode::EntryKey, cx.code.typeOf(dictionary.value)->key, cursor)));
    loopBody(cx, stmt.body, end);
  });
  if (guard != kNone) cx.code.endGuard();
}

Stride strideOf(Context& cx, Register range) {
  const Type* member = cx.code.typeOf(range)->element;
  const auto part = [&](std::string_view name) {
    return cx.code.convertNumber(cx.code.native("InclusiveRange", name, member, {range}), kInt);
  };
  const Register start = part("start");
  const Register step = part("step");
  const Register distance = cx.code.arithmetic(Opcode::Subtract, kInt, part("end"), start);
  const Register steps = cx.code.arithmetic(
      Opcode::Add, kInt, cx.code.arithmetic(Opcode::Divide, kInt, distance, step), cx.code.integer(1));
  return {
      start, step,
      cx.code.arithmetic(Opcode::Add, kInt, start, cx.code.arithmetic(Opcode::Multiply, kInt, steps, step))};
}

/// For `InclusiveRange(start, end)`, which need not be made.
Stride strideOf(Context& cx, const CallExpr& construction) {
  CodeBuilder& code = cx.code;
  const Registers bounds = argumentsOf(cx, construction, nullptr);
  code.at(construction.range);
  const Label ascending = code.newLabel();
  const Register step = code.integer(1);
  code.emit(Opcode::JumpIfAtMost, bounds[0], bounds[1], ascending);
  if (!isSignedNumber(code.typeOf(bounds[0])->kind))
    code.native("InclusiveRange", "init", construction.type, bounds);  // Aborts.
  code.emit(Opcode::Move, step, code.integer(-1));
  code.bind(ascending);
  return {code.convertNumber(bounds[0], kInt), step,
          code.arithmetic(Opcode::Add, kInt, code.convertNumber(bounds[1], kInt), step)};
}

/// Counts in `Int`, so that stepping past the end of a narrower type cannot overflow. A range is never empty.
void rangeLoop(Context& cx, const ForStmt& stmt) {
  const Type* member = stmt.symbol->type;
  const auto* call = stmt.sequence->tryAs<CallExpr>();
  const auto* callee = call != nullptr ? call->callee->tryAs<IdentifierExpr>() : nullptr;
  const bool isPlain = callee != nullptr && callee->symbol->kind == SymbolKind::BuiltinType &&
                       call->arguments.size() == 2 && isConcreteNumber(member->kind);
  const auto [start, step, stop] =
      isPlain ? strideOf(cx, *call) : strideOf(cx, objectOf(cx, *stmt.sequence, Intent::Read).value);
  cx.code.at(stmt.range);
  const Register current = cx.code.produce(Opcode::Move, kInt, start);
  const Register index = cx.code.integer(0);

  const Label end = cx.code.newLabel();
  const Label top = cx.code.enterLoop();
  if (stmt.indexSymbol != nullptr) declare(cx, *stmt.indexSymbol, index);
  declare(cx, *stmt.symbol,
          isConcreteNumber(member->kind) ? cx.code.convertNumber(current, member) : current);
  loopBody(cx, stmt.body, end);
  cx.code.at(stmt.range);
  if (stmt.indexSymbol != nullptr)
    cx.code.emit(Opcode::Move, index, cx.code.arithmetic(Opcode::Add, kInt, index, cx.code.integer(1)));
  cx.code.emit(Opcode::Move, current, cx.code.arithmetic(Opcode::Add, kInt, current, step));
  cx.code.emit(Opcode::JumpIfNotEqual, current, stop, top);
  cx.code.bind(end);
}

/// A copy of an element, or a reference to it where `type` asks for one.
Register elementAs(Context& cx, const Place& array, Register index, const Type* type) {
  const Type* stored = cx.code.typeOf(array.value)->element;
  if (array.anchor == kNone || !isReferenceType(type) || isReferenceType(stored)) {
    const Register element =
        cx.code.transfer({cx.code.produce(Opcode::GetElement, stored, array.value, index)});
    return cx.code.convert(array.anchor != kNone ? takenThroughReference(cx, element) : element, type);
  }
  const Opcode get = mayBeStructContainer(stored) ? Opcode::GetElementUnique : Opcode::GetElement;
  return borrow(cx, {.value = cx.code.produce(get, stored, array.value, index), .parent = array.anchor}, type,
                true);
}

}  // namespace

void loopBody(Context& cx, const BlockNode& body, Label onBreak) {
  cx.exits.loops.push_back({onBreak, cx.code.newLabel()});
  cx.scope.within(body.range, [&] { lowerStatements(cx, body.statements); });
  cx.code.bind(cx.exits.loops.back().onContinue);
  if (cx.program.isDebugged()) {
    cx.code.at(body.range);
    cx.code.pause(PauseKind::Turn);
  }
  cx.exits.loops.pop_back();
}

void whileLoop(Context& cx, const WhileStmt& stmt) {
  const Label end = cx.code.newLabel();
  const Expr* condition = stmt.condition;
  if (cx.program.optimizes() && !cx.footprintOf({&condition, 1}).makesClosure) {
    branch(cx, *condition, false, end);
    const Label top = cx.code.enterLoop();
    loopBody(cx, stmt.body, end);
    branch(cx, *condition, true, top);
  } else {
    const Label top = cx.code.enterLoop();
    branch(cx, *condition, false, end);
    loopBody(cx, stmt.body, end);
    cx.code.emit(Opcode::Jump, top);
  }
  cx.code.bind(end);
}

void forLoop(Context& cx, const ForStmt& stmt) {
  if (stmt.iteration == IterationKind::Range) return rangeLoop(cx, stmt);
  if (stmt.iteration == IterationKind::DictionaryKeys) return keyLoop(cx, stmt);
  if (const MemberExpr* view = dictionaryViewOf(cx, *stmt.sequence, stmt.symbol->type))
    return viewLoop(cx, stmt, *view);
  const bool isString = stmt.iteration == IterationKind::String;
  Register guard = kNone;
  Place sequence;
  if (isString) {
    sequence.value = cx.code.produce(Opcode::Move, kString, objectOf(cx, *stmt.sequence, Intent::Read).value);
  } else {
    sequence = iterated(cx, *stmt.sequence, cx.footprintOf(stmt.body), guard);
  }
  cx.code.at(stmt.range);
  const Register reference = mayBeMortalReference(stmt.sequence->type) ? sequence.anchor : kNone;

  if (guard != kNone) cx.code.beginGuard(guard);
  const Register length =
      cx.code.produce(isString ? Opcode::StringLength : Opcode::ArrayLength, kInt, sequence.value);
  countedLoop(cx, length, [&](Register index, Label end) {
    if (reference != kNone) throughReference(cx, reference);  // Aborts if the body has moved the container.
    if (stmt.indexSymbol != nullptr) declare(cx, *stmt.indexSymbol, index);
    const Register item = isString ? cx.code.produce(Opcode::GetCharacter, primitive(TypeKind::Character),
                                                     sequence.value, index)
                                   : elementAs(cx, sequence, index, stmt.symbol->type);
    declare(cx, *stmt.symbol, item);
    loopBody(cx, stmt.body, end);
  });
  if (guard != kNone) cx.code.endGuard();
}

Register mapElements(Context& cx, const Callee& callee, const Place& receiver, Register function) {
  const Type* type = callee.signature->element;
  const Register result = cx.code.produce(Opcode::NewArray, type, cx.code.list({}));
  countedLoop(cx, cx.code.produce(Opcode::ArrayLength, kInt, receiver.value), [&](Register index, Label) {
    const Register answer =
        callValue(cx, function, {elementAs(cx, receiver, index, cx.code.typeOf(function)->types[0])});
    cx.code.emit(Opcode::Append, result, cx.code.convert(answer, type->element));
  });
  return hasSubtypes(type->element) ? cx.code.native("$Array", "mappedBy", type, {result, function}) : result;
}

Register filterElements(Context& cx, const Callee& callee, const Place& receiver, Register function) {
  const Type* type = callee.signature->element;
  const Register result = cx.code.produce(Opcode::NewArray, type, cx.code.list({}));
  countedLoop(cx, cx.code.produce(Opcode::ArrayLength, kInt, receiver.value), [&](Register index, Label) {
    const Label skip = cx.code.newLabel();
    cx.code.emit(
        Opcode::JumpIfNot,
        callValue(cx, function, {elementAs(cx, receiver, index, cx.code.typeOf(function)->types[0])}), skip);
    cx.code.emit(Opcode::Append, result, elementAs(cx, receiver, index, type->element));
    cx.code.bind(skip);
  });
  return hasSubtypes(type->element) ? cx.code.native("$Array", "filteredFrom", type, {result, receiver.value})
                                    : result;
}

Register forEachKey(Context& cx, Register dictionary, Register function) {
  const Register guard = cx.code.produce(Opcode::GuardIteration, primitive(TypeKind::Any), dictionary);
  entryLoop(cx, dictionary, [&](Register cursor, Label end) {
    const Register name =
        cx.code.afterCall(cx.code.produce(Opcode::EntryKey, cx.code.typeOf(dictionary)->key, cursor));
    cx.code.emit(Opcode::JumpIfNot, callValue(cx, function, {name}), end);
  });
  cx.code.emit(Opcode::Hold, guard);
  return cx.code.voidValue();
}

}  // namespace cvm::lowering
