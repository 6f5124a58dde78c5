// Literals.
#include "compiler/lower/function_lowering.h"
#include "runtime/number/literal.h"
#include "runtime/text/unicode.h"

namespace cvm {
namespace {

/// Further elements of a literal are appended one by one, so that they need not all be in registers at once.
constexpr size_t kLargestList = 32;

}  // namespace

Register FunctionLowering::literal(const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Void: return voidValue();
    case ExprKind::Nil: return nil(expr.type);
    case ExprKind::Bool: return constant(kBool, expr.as<BoolExpr>().value ? 1 : 0);
    case ExprKind::Integer:
    case ExprKind::FixedPoint: return number(expr);
    case ExprKind::String: return constant(expr.type, 0, normalize(expr.as<StringExpr>().value));
    case ExprKind::Path: return constant(expr.type, 0, expr.as<PathExpr>().name.text);
    case ExprKind::Template: return stringTemplate(expr.as<TemplateExpr>());
    case ExprKind::Array: return arrayLiteral(expr.as<ArrayExpr>());
    case ExprKind::Dictionary: return dictionaryLiteral(expr.as<DictionaryExpr>());
    default: return unreachable(expr.type);
  }
}

Register FunctionLowering::number(const Expr& expr) {
  NumberLiteral digits;
  if (const auto* whole = expr.tryAs<IntegerExpr>()) {
    digits = {whole->isNegative, whole->radix, whole->digits, {}};
  } else {
    const auto& fixed = expr.as<FixedPointExpr>();
    digits = {fixed.isNegative, 10, fixed.integerDigits, fixed.fractionDigits};
  }
  const std::optional<EncodedNumber> encoded = encodeLiteral(expr.type->kind, digits);
  return encoded ? constant(expr.type, encoded->bits, encoded->bytes) : unreachable(expr.type);
}

Register FunctionLowering::stringTemplate(const TemplateExpr& expr) {
  // `text = "\(text)..."` in a loop must be able to append in place, or it would take quadratic time.
  const auto* first =
      expr.texts[0].empty() && !expr.values.empty() ? expr.values[0]->tryAs<IdentifierExpr>() : nullptr;
  const Register prefix =
      first != nullptr && first->type == kString && first->symbol->isAssigned ? read(*first) : kNone;
  Registers parts;
  for (size_t index = prefix != kNone ? 1 : 0; index < expr.texts.size(); ++index) {
    if (!expr.texts[index].empty()) parts.push_back(text(normalize(expr.texts[index])));
    if (index < expr.values.size()) parts.push_back(read(*expr.values[index]));
  }
  at(expr.range);
  const Register rest = produce(Opcode::Interpolate, kString, code_.addList(parts));
  return prefix != kNone ? produce(Opcode::Concatenate, kString, prefix, rest) : rest;
}

Register FunctionLowering::arrayLiteral(const ArrayExpr& expr) {
  const size_t listed = expr.type->is(TypeKind::ConstantArray) ? expr.elements.size()
                                                               : std::min(expr.elements.size(), kLargestList);
  Registers elements;
  for (const Expr* each : expr.elements.first(listed))
    elements.push_back(transferred(*each, expr.type->element));
  at(expr.range);
  const Register array = produce(Opcode::NewArray, expr.type, code_.addList(elements));
  for (const Expr* each : expr.elements.subspan(listed))
    emit(Opcode::Append, array, transferred(*each, expr.type->element));
  return array;
}

Register FunctionLowering::dictionaryLiteral(const DictionaryExpr& expr) {
  at(expr.range);
  const Register dictionary = produce(Opcode::NewDictionary, expr.type);
  const Type* optional = types_.optional(expr.type->element);
  for (const auto& entry : expr.entries) {
    const Register name = asKey(transferred(*entry.key, expr.type->key), expr.type);
    const Register value = convert(transferred(*entry.value, expr.type->element), optional);
    at(expr.range);
    const Register old = produce(Opcode::InsertEntry, optional, dictionary, name, value);
    if (!isResource(expr.type)) continue;
    const Label isNew = newLabel();
    emit(Opcode::JumpIfNil, old, isNew);
    fail(FailReason::DuplicateKey, text("one of the resources would be lost"));
    bind(isNew);
  }
  return dictionary;
}

}  // namespace cvm
