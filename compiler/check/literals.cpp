// Types of literals, and whether their values fit them.
#include "compiler/check/literals.h"

#include "compiler/check/expressions.h"
#include "compiler/check/type_resolver.h"
#include "compiler/check/type_rules.h"
#include "runtime/number/digits.h"
#include "runtime/number/traits.h"
#include "runtime/text/unicode.h"

namespace cvm::checking {
namespace {

/// What is expected of a literal itself, inside any optionals. Never null.
const Type* wantedOf(const Type* expected) {
  return expected == nullptr ? kVoidType : withoutOptionals(expected);
}

bool fits(TypeKind kind, const NumberLiteral& literal) {
  limbs::Buffer buffer;
  return limbs::parse(buffer, kind, literal).has_value();
}

void reportRange(Unit& unit, SourceRange range, const DiagnosticKind<argument::TypeName>& kind,
                 const Type* type) {
  DiagnosticBuilder builder = unit.report(range, kind, type);
  if (hasMaximum(type->kind))
    builder.help("it goes from {0} to {1}", minimumText(type->kind), maximumText(type->kind));
}

void checkIntegerRange(Unit& unit, const IntegerExpr& literal, const Type* type) {
  if (type->is(TypeKind::Int)) return;
  const NumberLiteral value{.negative = literal.isNegative, .radix = literal.radix, .digits = literal.digits};
  if (!type->is(TypeKind::Address)) {
    if (!fits(type->kind, value)) reportRange(unit, literal.range, kIntegerRange, type);
  } else if (literal.radix != 16 || !fits(TypeKind::UInt64, value)) {
    unit.report(literal.range, kAddressLiteral);
  }
}

void checkFixedPointRange(Unit& unit, const FixedPointExpr& literal, const Type* type) {
  const size_t scale = scaleOf(type->kind);
  if (scale != 0 && literal.fractionDigits.size() > scale) {
    unit.report(literal.range, kFixedPointScale, type, scale);
    return;
  }
  const NumberLiteral value{.negative = literal.isNegative,
                            .digits = literal.integerDigits,
                            .fraction = scale == 0 ? "" : literal.fractionDigits};
  if (!fits(type->kind, value))
    reportRange(unit, literal.range, scale == 0 ? kIntegerRange : kFixedPointRange, type);
}

/// Checks a part of a container, and adds its type to `found` if it is to be inferred.
void checkPart(Unit& unit, Expr& part, const Type* expected, TypeList& found) {
  const Type* type = checkExpression(unit, part, expected);
  requireMoveOperator(unit, part, type);
  if (expected == nullptr) found.add(type);
}

}  // namespace

const Type* checkInteger(Unit& unit, IntegerExpr& literal, const Type* expected) {
  const Type* wanted = wantedOf(expected);
  const Type* type = wanted->is(TypeKind::Address) || isKindOf(wanted, TypeKind::Integer)
                         ? wanted
                         : primitive(TypeKind::Int);
  literal.type = type;
  if (type->is(TypeKind::FixedSizeUnsignedInteger)) literal.type = primitive(TypeKind::UInt256);
  if (type->is(TypeKind::Integer) || type->is(TypeKind::SignedInteger))
    literal.type = primitive(TypeKind::Int);
  checkIntegerRange(unit, literal, literal.type);
  return type;
}

const Type* checkFixedPoint(Unit& unit, FixedPointExpr& literal, const Type* expected) {
  const Type* wanted = wantedOf(expected);
  const bool isWanted = isKindOf(wanted, TypeKind::FixedPoint);
  const bool isSigned = literal.isNegative || wanted->is(TypeKind::SignedFixedPoint);
  literal.type = isWanted && isConcreteNumber(wanted->kind)
                     ? wanted
                     : primitive(isSigned ? TypeKind::Fix64 : TypeKind::UFix64);
  if (!isInvalid(wanted)) checkFixedPointRange(unit, literal, literal.type);
  return isWanted ? wanted : literal.type;
}

void checkConvertedLiteral(Unit& unit, const Expr& argument, const Type* target) {
  if (const auto* integer = argument.tryAs<IntegerExpr>()) {
    if (isConcreteNumber(target->kind) || target->is(TypeKind::Address))
      checkIntegerRange(unit, *integer, target);
  } else if (argument.is<FixedPointExpr>() && isConcreteNumber(target->kind) && target != argument.type) {
    checkFixedPointRange(unit, argument.as<FixedPointExpr>(), target);
  }
}

const Type* checkString(Unit& unit, const StringExpr& literal, const Type* expected) {
  if (!wantedOf(expected)->is(TypeKind::Character)) return kStringType;
  if (countGraphemes(literal.value) != 1) unit.report(literal.range, kCharacterLiteral);
  return primitive(TypeKind::Character);
}

const Type* checkTemplate(Unit& unit, TemplateExpr& literal) {
  for (Expr* value : literal.values) {
    const Type* type = inferExpression(unit, *value);
    const bool hasText = isSimpleValue(type) && !type->is(TypeKind::Optional) && type != kVoidType;
    if (!hasText && !type->is(TypeKind::Never) && !isInvalid(type)) {
      unit.report(value->range, kTemplateValue, type)
          .help("only numbers, strings, characters, booleans, addresses and paths can");
    }
  }
  return kStringType;
}

const Type* checkPath(Unit& unit, const PathExpr& literal) {
  if (literal.domain.text == "storage") return primitive(TypeKind::StoragePath);
  if (literal.domain.text == "public") return primitive(TypeKind::PublicPath);
  if (literal.domain.text == "private") return primitive(TypeKind::PrivatePath);
  unit.report(literal.domain.range, kPathDomain, literal.domain.text);
  return kInvalidType;
}

const Type* checkArray(Unit& unit, ArrayExpr& literal, const Type* expected) {
  const Type* wanted = wantedOf(expected);
  if (wanted->is(TypeKind::ConstantArray) && wanted->size != literal.elements.size()) {
    unit.report(literal.range, kArrayLiteralSize, wanted, literal.elements.size());
  }
  TypeList found(unit);
  const Type* wantedElement = wanted->isArray()   ? wanted->element
                              : isInvalid(wanted) ? kInvalidType
                                                  : nullptr;
  for (Expr* element : literal.elements) checkPart(unit, *element, wantedElement, found);
  if (wantedElement != nullptr) return wanted;
  if (literal.elements.empty() && expected != nullptr) return unit.types.array(wanted);
  const Type* element = inferCommonType(unit, found.all(), literal.range, "array");
  return isInvalid(element) ? kInvalidType : unit.types.array(element);
}

const Type* checkDictionary(Unit& unit, DictionaryExpr& literal, const Type* expected) {
  const Type* wanted = wantedOf(expected);
  const bool isKnown = wanted->is(TypeKind::Dictionary);
  const Type* unknown = isInvalid(wanted) ? kInvalidType : nullptr;
  TypeList found(unit);
  for (const DictionaryExpr::Entry& entry : literal.entries) {
    checkPart(unit, *entry.key, isKnown ? wanted->key : unknown, found);
    checkPart(unit, *entry.value, isKnown ? wanted->element : unknown, found);
  }
  if (isKnown || isInvalid(wanted)) return wanted;

  const auto inferEverySecond = [&](size_t first) {
    std::vector<const Type*> types;
    for (size_t i = first; i < found.all().size(); i += 2) types.push_back(found.all()[i]);
    return inferCommonType(unit, types, literal.range, "dictionary");
  };
  const Type* key = inferEverySecond(0);
  const Type* value = isInvalid(key) ? key : inferEverySecond(1);
  if (isInvalid(value)) return kInvalidType;
  checkKeyType(unit, key, literal.range);
  return unit.types.dictionary(key, value);
}

}  // namespace cvm::checking
