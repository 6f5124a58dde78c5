// `keys` and `values` are arrays in the language, but most uses of them need no array:
//
//   for id in owned.keys { ... }     a cursor; see runtime/entry_cursor.h
//   owned.keys.length                owned.length
//   owned.keys.contains(id)          owned.containsKey(id)
//   owned.keys[0]                    the first entry of a cursor
//
// So each costs what it reads, and not the size of the dictionary.
#include "compiler/lower/dictionary_views.h"

#include "compiler/ir/value_kinds.h"
#include "compiler/lower/expressions.h"
#include "compiler/lower/loops.h"
#include "compiler/lower/places.h"
#include "compiler/lower/variables.h"
#include "vm/bytecode/builtin.h"

namespace cvm::lowering {
namespace {

Expansion expansionIn(const MemberExpr& expr) {
  return expr.member->builtin != nullptr ? expr.member->builtin->code.expansion : Expansion::None;
}

bool isOfKeys(const MemberExpr& view) { return expansionIn(view) == Expansion::Keys; }

/// `expr` if it is the `keys` or `values` of a dictionary, and otherwise null.
const MemberExpr* dictionaryView(Context& cx, const Expr& expr) {
  const auto* view = expr.tryAs<MemberExpr>();
  if (view == nullptr || view->isOptionalChaining || !cx.program.optimizes()) return nullptr;
  return isOfKeys(*view) || expansionIn(*view) == Expansion::Values ? view : nullptr;
}

Register viewedDictionary(Context& cx, const MemberExpr& view) {
  const Register dictionary = objectOf(cx, *view.receiver, Intent::Read).value;
  cx.code.at(view.range);
  return dictionary;
}

/// A copy of the key or the value at which `cursor` is.
Register viewedElement(Context& cx, const MemberExpr& view, Register cursor) {
  const Type* element = view.member->type->element;
  if (isOfKeys(view)) return cx.code.afterCall(cx.code.produce(Opcode::EntryKey, element, cursor));
  const Register entry = cx.code.produce(Opcode::EntryValue, cx.types.optional(element), cursor);
  // A dictionary of optionals holds a nil as it is, and a conversion would tell it from one that is missing.
  const Register value = element->is(TypeKind::Optional)
                             ? cx.code.produce(Opcode::ForceCast, element, entry)
                             : cx.code.afterCall(cx.code.produce(Opcode::Unwrap, element, entry));
  return cx.code.transfer({value});
}

}  // namespace

const MemberExpr* dictionaryViewOf(Context& cx, const Expr& expr, const Type* element) {
  const MemberExpr* view = dictionaryView(cx, expr);
  if (view == nullptr || view->member->type->element != element) return nullptr;
  return view->yieldsReference && mayHideEntitlements(element) ? nullptr : view;
}

void entryLoop(Context& cx, Register dictionary, Callback<void(Register, Label)> body) {
  const uint32_t offset = cx.code.offset();
  const Label end = cx.code.newLabel();
  const Register cursor = cx.code.produce(Opcode::BeginEntries, primitive(TypeKind::Any), dictionary);
  cx.code.emit(Opcode::JumpIfNot, cx.code.produce(Opcode::NextEntry, kBool, cursor), end);
  const Label top = cx.code.enterLoop();
  body(cursor, end);
  cx.code.at(offset);
  cx.code.emit(Opcode::JumpIf, cx.code.produce(Opcode::NextEntry, kBool, cursor), top);
  cx.code.bind(end);
}

void viewLoop(Context& cx, const ForStmt& stmt, const MemberExpr& view) {
  Register dictionary = viewedDictionary(cx, view);
  // A cursor keeps the keys as they were. For the values that takes a copy, which is shared until it is
  // written.
  const bool needsCopy = !isOfKeys(view) && cx.footprintOf(stmt.body).writesAnything();
  if (needsCopy) dictionary = cx.code.transfer({dictionary});
  cx.code.at(stmt.range);
  const Register index = cx.code.integer(0);
  entryLoop(cx, dictionary, [&](Register cursor, Label end) {
    if (stmt.indexSymbol != nullptr) {
      declare(cx, *stmt.indexSymbol, index);
      cx.code.emit(Opcode::Move, index, cx.code.arithmetic(Opcode::Add, kInt, index, cx.code.integer(1)));
    }
    declare(cx, *stmt.symbol, viewedElement(cx, view, cursor));
    loopBody(cx, stmt.body, end);
  });
  if (needsCopy) cx.code.emit(Opcode::Hold, dictionary);
}

std::optional<Register> viewLength(Context& cx, const MemberExpr& expr) {
  const bool isLength = expr.member->builtin->code.opcode == Opcode::ArrayLength;
  const MemberExpr* view = isLength ? dictionaryView(cx, *expr.receiver) : nullptr;
  if (view == nullptr) return std::nullopt;
  return cx.code.produce(Opcode::DictionaryLength, kInt, viewedDictionary(cx, *view));
}

std::optional<Register> viewContains(Context& cx, const CallExpr& call, const MemberExpr& method) {
  const MemberExpr* view =
      expansionIn(method) == Expansion::Contains ? dictionaryView(cx, *method.receiver) : nullptr;
  if (view == nullptr || !isOfKeys(*view)) return std::nullopt;
  const Expr* needle = call.arguments[0].value;
  const Type* key = view->member->type->element;
  // A type that could not be loaded is found as a key, though it equals nothing.
  const bool isPlainKey = call.signature->types[0] == key && !isSubtype(primitive(TypeKind::Type), key);
  if (!isPlainKey || cx.footprintOf({&needle, 1}).writesAnything()) return std::nullopt;
  const Register dictionary = viewedDictionary(cx, *view);
  return cx.code.produce(Opcode::HasEntry, kBool, dictionary, readAs(cx, *needle, key));
}

std::optional<Register> viewFirst(Context& cx, const IndexExpr& expr) {
  const auto* index = expr.index->tryAs<IntegerExpr>();
  const MemberExpr* view =
      index != nullptr && index->digits == "0" ? dictionaryViewOf(cx, *expr.receiver, expr.type) : nullptr;
  if (view == nullptr) return std::nullopt;
  const Register cursor =
      cx.code.produce(Opcode::BeginEntries, primitive(TypeKind::Any), viewedDictionary(cx, *view));
  cx.code.at(expr.range);
  const Label isThere = cx.code.newLabel();
  cx.code.emit(Opcode::JumpIf, cx.code.produce(Opcode::NextEntry, kBool, cursor), isThere);
  // The abort is that of an empty array.
  cx.code.produce(Opcode::GetElement, expr.type,
                  cx.code.produce(Opcode::NewArray, view->member->type, cx.code.list({})),
                  cx.code.integer(0));
  cx.code.unreachable(expr.type);
  cx.code.bind(isThere);
  return viewedElement(cx, *view, cursor);
}

}  // namespace cvm::lowering
