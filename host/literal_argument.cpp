// The parser limits how deeply a literal nests, and so how deeply this recurses.
#include "host/literal_argument.h"

#include <algorithm>

#include "compiler/syntax/parser.h"
#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/dictionary.h"
#include "runtime/dynamic_type.h"
#include "runtime/number/format.h"
#include "runtime/number/integer.h"
#include "runtime/number/literal.h"
#include "runtime/path.h"
#include "runtime/text/hex.h"
#include "runtime/text/string.h"
#include "runtime/text/unicode.h"

namespace cvm {
namespace {

constexpr const Type* kAnyStruct = primitive(TypeKind::AnyStruct);
constexpr size_t kLongestQuotation = 60;

[[noreturn]] void refuse(std::string_view text, const Type* type, std::string_view reason = {}) {
  if (reason.empty() && withoutOptionals(type)->is(TypeKind::Composite)) reason = "pass it with --args-json";
  std::string message =
      "`" + abbreviate(text, kLongestQuotation) + "` is not a literal of type `" + displayName(type) + "`";
  if (!reason.empty()) message.append(": ").append(reason);
  raise(AbortCode::InvalidEntryPointArgument, message);
}

Value makeText(Runtime& runtime, std::string_view text, const Type* type) {
  if (!type->is(TypeKind::Character)) return makeString(runtime, text);
  const std::string grapheme = normalize(text);
  if (countGraphemes(grapheme) != 1) refuse(text, type);
  return makeCharacter(runtime, grapheme);
}

Value wrapAs(Runtime& runtime, Value value, const Type* type) {
  for (unsigned depth = optionalDepth(type); depth > 0; --depth) value = makeSome(runtime, std::move(value));
  return value;
}

Value boxEncoded(Runtime& runtime, TypeKind kind, const EncodedNumber& number) {
  const bool isRaw = formOf(kind) == Form::Raw;
  return boxScalar(runtime, kind,
                   isRaw ? number.bits : integerFromMagnitude(runtime, number.bits != 0, number.bytes));
}

/// Most arguments are an address or a plain decimal number, and need no parser. Nothing for any other text.
std::optional<Value> readPlainNumber(Runtime& runtime, std::string_view text, TypeKind kind) {
  if (kind == TypeKind::Address) {
    const std::optional<uint64_t> address = text.size() > 2 ? addressFromString(text) : std::nullopt;
    return address ? std::optional(boxScalar(runtime, kind, *address)) : std::nullopt;
  }
  constexpr size_t kLongest = 40;
  if (!isConcreteNumber(kind) || text.size() > kLongest) return std::nullopt;
  const auto isDigits = [](std::string_view part) {
    return !part.empty() &&
           std::ranges::all_of(part, [](char digit) { return digit >= '0' && digit <= '9'; });
  };
  const size_t point = isFixedPointNumber(kind) ? text.find('.') : std::string_view::npos;
  const bool hasPoint = point != std::string_view::npos;
  const NumberLiteral literal{false, 10, text.substr(0, point), hasPoint ? text.substr(point + 1) : ""};
  if (!isDigits(literal.digits) || (hasPoint && !isDigits(literal.fraction))) return std::nullopt;
  const std::optional<EncodedNumber> number = encodeLiteral(kind, literal);
  return number ? std::optional(boxEncoded(runtime, kind, *number)) : std::nullopt;
}

class LiteralReader {
 public:
  LiteralReader(Runtime& runtime, const Source& source) : runtime_(runtime), source_(source) {}

  Value read(const Expr& expr, const Type* type) {
    const bool isNil = expr.is<NilExpr>();
    const Type* wanted = isNil ? type : withoutOptionals(type);
    Value value = isNil ? Value::nil() : readPlain(expr, wanted);
    if (!isSubtype(typeOf(runtime_, value.word()), wanted)) refuse(source_.text(expr.range), wanted);
    return isNil ? value : wrapAs(runtime_, std::move(value), type);
  }

 private:
  /// `type` only guides the choices that the literal leaves open; `read` checks the outcome.
  Value readPlain(const Expr& expr, const Type* type) {
    switch (expr.kind) {
      case ExprKind::Bool: return Value::boolean(expr.as<BoolExpr>().value);
      case ExprKind::Integer: return readInteger(expr.as<IntegerExpr>(), type);
      case ExprKind::FixedPoint: return readFixedPoint(expr.as<FixedPointExpr>(), type);
      case ExprKind::String: return makeText(runtime_, expr.as<StringExpr>().value, type);
      case ExprKind::Path: return readPath(expr.as<PathExpr>(), type);
      case ExprKind::Array: return readArray(expr.as<ArrayExpr>(), type);
      case ExprKind::Dictionary: return readDictionary(expr.as<DictionaryExpr>(), type);
      default: refuse(source_.text(expr.range), type);
    }
  }

  Value makeNumber(const Expr& expr, TypeKind kind, const NumberLiteral& literal) {
    const std::optional<EncodedNumber> number = encodeLiteral(kind, literal);
    if (!number) refuse(source_.text(expr.range), primitive(kind), "the type cannot hold it");
    return boxEncoded(runtime_, kind, *number);
  }

  Value readInteger(const IntegerExpr& expr, const Type* type) {
    const bool suits = isIntegerNumber(type->kind) || (isFixedPointNumber(type->kind) && expr.radix == 10) ||
                       (type->is(TypeKind::Address) && expr.radix == 16);
    const TypeKind usual = type->is(TypeKind::FixedSizeUnsignedInteger) ? TypeKind::UInt256 : TypeKind::Int;
    return makeNumber(expr, suits ? type->kind : usual, {expr.isNegative, expr.radix, expr.digits, {}});
  }

  Value readFixedPoint(const FixedPointExpr& expr, const Type* type) {
    const bool isSigned =
        expr.isNegative || type->is(TypeKind::FixedPoint) || !isSubtype(primitive(TypeKind::UFix64), type);
    const TypeKind usual = isSigned ? TypeKind::Fix64 : TypeKind::UFix64;
    return makeNumber(expr, isFixedPointNumber(type->kind) ? type->kind : usual,
                      {expr.isNegative, 10, expr.integerDigits, expr.fractionDigits});
  }

  Value readPath(const PathExpr& expr, const Type* type) {
    const std::optional<TypeKind> kind = domainKind(expr.domain.text);
    if (!kind) refuse(source_.text(expr.range), type);
    return makePath(runtime_, *kind, makeString(runtime_, expr.name.text));
  }

  Value readArray(const ArrayExpr& expr, const Type* type) {
    if (!type->isArray()) type = runtime_.types.array(kAnyStruct);
    if (type->is(TypeKind::ConstantArray) && type->size != expr.elements.size()) {
      refuse(source_.text(expr.range), type, "it has " + std::to_string(expr.elements.size()) + " elements");
    }
    Value array = makeArray(runtime_, type, expr.elements.size());
    for (const Expr* element : expr.elements)
      appendElement(runtime_, array.as<Array>(), read(*element, type->element));
    return array;
  }

  Value readDictionary(const DictionaryExpr& expr, const Type* type) {
    if (!type->is(TypeKind::Dictionary))
      type = runtime_.types.dictionary(primitive(TypeKind::HashableStruct), kAnyStruct);
    Value dictionary = makeDictionary(runtime_, type);
    for (const auto& [key, value] : expr.entries) {
      putEntry(runtime_, dictionary.as<Dictionary>(), read(*key, type->key).word(),
               read(*value, type->element));
    }
    return dictionary;
  }

  Runtime& runtime_;
  const Source& source_;
};

}  // namespace

Value readLiteral(Runtime& runtime, std::string_view text, const Type* type) {
  if (std::optional<Value> number = readPlainNumber(runtime, text, type->kind)) return std::move(*number);
  if (!isValidUtf8(text)) refuse(text, type, "it is not UTF-8");
  const Type* plain = withoutOptionals(type);
  // As flow.json writes addresses.
  const bool isBareAddress = plain->is(TypeKind::Address) && !text.empty() &&
                             std::ranges::all_of(text, [](char digit) { return hexValue(digit) != kNotHex; });
  const Source source("argument", (isBareAddress ? "0x" : "") + std::string(text));
  Arena arena;
  Diagnostics diagnostics(source);
  const Expr* expr = parseExpression(source, arena, diagnostics);

  if (plain->is(TypeKind::String) || plain->is(TypeKind::Character)) {
    const bool isQuoted = text.starts_with('"') && expr != nullptr && expr->is<StringExpr>();
    const bool isNil = text == "nil" && plain != type;
    if (!isQuoted && !isNil) return wrapAs(runtime, makeText(runtime, text, plain), type);
  }
  if (expr == nullptr) refuse(text, type, diagnostics.all().front().message);
  return LiteralReader(runtime, source).read(*expr, type);
}

}  // namespace cvm
