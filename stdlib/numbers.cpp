// The members of the number types and of Address.
#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/number/arithmetic.h"
#include "runtime/number/format.h"
#include "runtime/text/string.h"
#include "runtime/text/text_builder.h"
#include "stdlib/bytes.h"
#include "stdlib/catalog.h"
#include "vm/native_call.h"

namespace cvm {
namespace {

struct Number {
  TypeKind kind;
  Word word;
};

/// An argument of any number type, a supertype such as `Integer` included.
Number numberAt(const NativeCall& call, size_t index) {
  const Type* type = call.type(index);
  if (isConcreteNumber(type->kind)) return {type->kind, call.word(index)};
  if (type->form != Form::Boxed) call.refuse();
  const TypeKind kind = kindOf(call.word(index));
  if (!isConcreteNumber(kind)) call.refuse();
  return {kind, unboxScalar(call.word(index), kind)};
}

TypeKind ownerKind(const NativeCall& call) {
  const TypeKind kind = call.ownerType()->kind;
  if (!isConcreteNumber(kind)) call.refuse();
  return kind;
}

Value boxOrNil(const NativeCall& call, TypeKind kind, std::optional<Word> word) {
  return word ? boxScalar(call.runtime(), kind, *word) : Value::nil();
}

Value bigEndianBytes(Runtime& runtime, Number number) {
  return makeByteArray(runtime, asBytes(numberToBytes(runtime, number.kind, number.word)));
}

Value convert(NativeCall& call) {
  const TypeKind kind = ownerKind(call);
  const Number number = numberAt(call, 0);
  return boxScalar(call.runtime(), kind, convertNumber(call.runtime(), number.word, number.kind, kind));
}

Value toString(NativeCall& call) {
  const Number number = numberAt(call, 0);
  TextBuilder text(call.runtime());
  text.appendNumber(number.kind, number.word);
  return text.finish();
}

Value fromString(NativeCall& call) {
  const TypeKind kind = ownerKind(call);
  return boxOrNil(call, kind, numberFromString(call.runtime(), kind, call.string(0).view()));
}

Value toBigEndianBytes(NativeCall& call) { return bigEndianBytes(call.runtime(), numberAt(call, 0)); }

Value fromBigEndianBytes(NativeCall& call) {
  const TypeKind kind = ownerKind(call);
  return boxOrNil(call, kind, numberFromBytes(call.runtime(), kind, call.bytes(0)));
}

Value minimum(NativeCall& call) {
  const TypeKind kind = ownerKind(call);
  if (!hasMinimum(kind)) call.refuse();
  return boxScalar(call.runtime(), kind, minimumOf(call.runtime(), kind));
}

Value maximum(NativeCall& call) {
  const TypeKind kind = ownerKind(call);
  if (!hasMaximum(kind)) call.refuse();
  return boxScalar(call.runtime(), kind, maximumOf(call.runtime(), kind));
}

Value negation(NativeCall& call) {
  const Number number = numberAt(call, 0);
  if (!isSignedNumber(number.kind)) call.refuse();
  return boxScalar(call.runtime(), number.kind, negate(call.runtime(), number.kind, number.word));
}

Value toAddress(NativeCall& call) {
  const Number number = numberAt(call, 0);
  const Word address = convertNumber(call.runtime(), number.word, number.kind, TypeKind::UInt64);
  return boxScalar(call.runtime(), TypeKind::Address, address);
}

Value addressText(NativeCall& call) { return makeString(call.runtime(), addressToString(call.raw(0))); }

Value addressBytes(NativeCall& call) {
  return bigEndianBytes(call.runtime(), {TypeKind::UInt64, call.raw(0)});
}

Value addressFromText(NativeCall& call) {
  return boxOrNil(call, TypeKind::Address, addressFromString(call.string(0).view()));
}

Value addressFromBytes(NativeCall& call) {
  const std::optional<Word> address = numberFromBytes(call.runtime(), TypeKind::UInt64, call.bytes(0));
  if (!address)
    raise(AbortCode::Overflow,
          "an address has at most 8 bytes, but " + std::to_string(call.bytes(0).size()) + " were given");
  return boxScalar(call.runtime(), TypeKind::Address, *address);
}

constexpr uint8_t kStatic = Builtin::kStatic;

constexpr Builtin kRows[] = {
    {"Number", "init", "view fun init(_ value: Number): Self", {Expansion::Conversion, convert}, kStatic},
    {"Number", "toString", "view fun toString(): String", {Expansion::Text, toString}},
    {"Number", "fromString", "view fun fromString(_ input: String): Self?", fromString, kStatic},
    {"Number", "toBigEndianBytes", "view fun toBigEndianBytes(): [UInt8]", toBigEndianBytes},
    {"Number", "fromBigEndianBytes", "view fun fromBigEndianBytes(_ bytes: [UInt8]): Self?",
     fromBigEndianBytes, kStatic},

    // No type has this name: the compiler calls it for `-` on a supertype such as `SignedInteger`.
    {"$Number", "negation", "view fun negation(): SignedNumber", negation},

    {"Address",
     "init",
     "view fun init(_ value: Integer): Address",
     {Expansion::Conversion, toAddress},
     kStatic},
    {"Address", "toString", "view fun toString(): String", addressText},
    {"Address", "fromString", "view fun fromString(_ input: String): Address?", addressFromText, kStatic},
    {"Address", "toBytes", "view fun toBytes(): [UInt8]", addressBytes},
    {"Address", "fromBytes", "view fun fromBytes(_ bytes: [UInt8]): Address", addressFromBytes, kStatic},
};

/// A member that only some number types have. Each of those gets a row of its own.
struct SelectiveMember {
  bool (*belongsTo)(TypeKind);
  Builtin row;
};

template <Opcode kOpcode>
constexpr SelectiveMember saturatingMember(std::string_view name, std::string_view declaration) {
  return {[](TypeKind kind) { return hasWidth(kOpcode, kind); }, {"", name, declaration, kOpcode}};
}

constexpr std::array kSelectiveMembers = {
    SelectiveMember{hasMinimum, {"", "min", "let min: Self", {Expansion::Minimum, minimum}, kStatic}},
    SelectiveMember{hasMaximum, {"", "max", "let max: Self", {Expansion::Maximum, maximum}, kStatic}},
    saturatingMember<Opcode::SaturatingAdd>("saturatingAdd", "view fun saturatingAdd(_ other: Self): Self"),
    saturatingMember<Opcode::SaturatingSubtract>("saturatingSubtract",
                                                 "view fun saturatingSubtract(_ other: Self): Self"),
    saturatingMember<Opcode::SaturatingMultiply>("saturatingMultiply",
                                                 "view fun saturatingMultiply(_ other: Self): Self"),
    saturatingMember<Opcode::SaturatingDivide>("saturatingDivide",
                                               "view fun saturatingDivide(_ other: Self): Self"),
};

struct SelectiveRows {
  std::array<Builtin, kSelectiveMembers.size() * kNumberKindCount> rows{};
  size_t count = 0;
};

constexpr SelectiveRows kSelectiveRows = [] {
  SelectiveRows table;
  for (const Type& type : std::span(kPrimitiveTypes).first(kNumberKindCount)) {
    for (const SelectiveMember& member : kSelectiveMembers) {
      if (!member.belongsTo(type.kind)) continue;
      table.rows[table.count] = member.row;
      table.rows[table.count++].owner = type.id;
    }
  }
  return table;
}();

}  // namespace

BuiltinCatalog::Group numberBuiltins() { return kRows; }
BuiltinCatalog::Group numberBoundBuiltins() {
  return std::span(kSelectiveRows.rows).first(kSelectiveRows.count);
}

}  // namespace cvm
