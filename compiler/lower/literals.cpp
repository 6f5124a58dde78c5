// Literals.
#include "compiler/lower/literals.h"

#include "compiler/lower/expressions.h"
#include "runtime/boxing.h"
#include "runtime/number/literal.h"
#include "runtime/text/unicode.h"

namespace cvm::lowering {
namespace {

/// Further elements of a literal are appended one by one, so that they need not all be in registers at once.
constexpr size_t kLargestList = 32;

Register numberOf(Context& cx, const Expr& expr) {
  NumberLiteral digits;
  if (const auto* whole = expr.tryAs<IntegerExpr>()) {
    digits = {whole->isNegative, whole->radix, whole->digits, {}};
  } else {
    const auto& fixed = expr.as<FixedPointExpr>();
    digits = {fixed.isNegative, 10, fixed.integerDigits, fixed.fractionDigits};
  }
  const std::optional<EncodedNumber> encoded = encodeLiteral(expr.type->kind, digits);
  return encoded ? cx.code.constant(expr.type, encoded->bits, encoded->bytes)
                 : cx.code.unreachable(expr.type);
}

Register stringTemplate(Context& cx, const TemplateExpr& expr) {
  // `text = "\(text)..."` in a loop must be able to append in place, or it would take quadratic time.
  const auto* first =
      expr.texts[0].empty() && !expr.values.empty() ? expr.values[0]->tryAs<IdentifierExpr>() : nullptr;
  const Register prefix =
      first != nullptr && first->type == kString && first->symbol->isAssigned ? read(cx, *first) : kNone;
  Registers parts;
  for (size_t index = prefix != kNone ? 1 : 0; index < expr.texts.size(); ++index) {
    if (!expr.texts[index].empty()) parts.push_back(cx.code.text(normalize(expr.texts[index])));
    if (index < expr.values.size()) parts.push_back(read(cx, *expr.values[index]));
  }
  cx.code.at(expr.range);
  const Register rest = cx.code.produce(Opcode::Interpolate, kString, cx.code.list(parts));
  return prefix != kNone ? cx.code.produce(Opcode::Concatenate, kString, prefix, rest) : rest;
}

Register arrayLiteral(Context& cx, const ArrayExpr& expr) {
  const size_t listed = expr.type->is(TypeKind::ConstantArray) ? expr.elements.size()
                                                               : std::min(expr.elements.size(), kLargestList);
  Registers elements;
  for (const Expr* each : expr.elements.first(listed))
    elements.push_back(transferred(cx, *each, expr.type->element));
  cx.code.at(expr.range);
  const Register array = cx.code.produce(Opcode::NewArray, expr.type, cx.code.list(elements));
  for (const Expr* each : expr.elements.subspan(listed))
    cx.code.emit(Opcode::Append, array, transferred(cx, *each, expr.type->element));
  return array;
}

Register dictionaryLiteral(Context& cx, const DictionaryExpr& expr) {
  cx.code.at(expr.range);
  const Register dictionary = cx.code.produce(Opcode::NewDictionary, expr.type);
  const Type* element = expr.type->element;
  const Type* optional = cx.types.optional(element);
  // Assigning nil would remove an entry, and assigning a resource could lose the one that was there.
  const bool isAssignable = !element->is(TypeKind::Optional) && !isTopType(element) && !isResource(element);
  for (const auto& entry : expr.entries) {
    const Register name = transferred(cx, *entry.key, expr.type->key);
    const Register value = transferred(cx, *entry.value, element);
    cx.code.at(expr.range);
    if (isAssignable) {
      cx.code.emit(Opcode::SetEntry, dictionary, name, cx.code.convert(value, optional));
      continue;
    }
    const Register old = cx.code.produce(Opcode::InsertEntry, optional, dictionary, name, value);
    if (!isResource(expr.type)) continue;
    const Label isNew = cx.code.newLabel();
    cx.code.emit(Opcode::JumpIfNil, old, isNew);
    cx.code.fail(FailReason::DuplicateKey, cx.code.text("one of the resources would be lost"));
    cx.code.bind(isNew);
  }
  return dictionary;
}

}  // namespace

Register literalOf(Context& cx, const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Void: return cx.code.voidValue();
    case ExprKind::Nil: return cx.code.nil(expr.type);
    case ExprKind::Bool: return cx.code.constant(kBool, expr.as<BoolExpr>().value ? 1 : 0);
    case ExprKind::Integer:
    case ExprKind::FixedPoint: return numberOf(cx, expr);
    case ExprKind::String: return cx.code.constant(expr.type, 0, normalize(expr.as<StringExpr>().value));
    case ExprKind::Path: return cx.code.constant(expr.type, 0, expr.as<PathExpr>().name.text);
    case ExprKind::Template: return stringTemplate(cx, expr.as<TemplateExpr>());
    case ExprKind::Array: return arrayLiteral(cx, expr.as<ArrayExpr>());
    case ExprKind::Dictionary: return dictionaryLiteral(cx, expr.as<DictionaryExpr>());
    default: return cx.code.unreachable(expr.type);
  }
}

}  // namespace cvm::lowering
