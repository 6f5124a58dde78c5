// `Type` values: their members, and the functions that make them at run time.
// A type that could not be loaded is null, and so is any type made from it.
#include <algorithm>

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/number/format.h"
#include "runtime/number/integer.h"
#include "runtime/text/string.h"
#include "stdlib/catalog.h"
#include "vm/machine.h"
#include "vm/native_call.h"

namespace cvm {
namespace {

using TypeList = std::vector<const Type*>;

/// Pays for a type that the program made. Types are never freed, so all of them count as memory in use.
Value made(NativeCall& call, const Type* type) {
  Runtime& runtime = call.runtime();
  runtime.meter.chargeBytes(type->id.size());
  runtime.heap.require(runtime.types.bytesHeld());
  return Value::type(type);
}

/// The elements of an array argument, each of which is of the given kind.
std::span<const Word> elementsOf(NativeCall& call, size_t index, TypeKind kind) {
  const Array& array = call.array(index);
  if (!isSubtype(array.type->element, primitive(kind))) call.refuse();
  call.runtime().meter.charge(array.length);
  return array.elements<Word>();
}

const Type* findNamed(NativeCall& call, std::string_view id, TypeKind kind) {
  call.runtime().meter.chargeBytes(id.size());
  const Type* type = call.runtime().types.find(id);
  if (type == nullptr) type = call.machine().host().loadType(id);
  return type != nullptr && type->is(kind) ? type : nullptr;
}

/// The types that argument zero names, or nothing if one of them is unknown or of another kind.
std::optional<TypeList> findAllNamed(NativeCall& call, TypeKind kind) {
  TypeList types;
  for (const Word id : elementsOf(call, 0, TypeKind::String)) {
    types.push_back(findNamed(call, toObject<String>(id)->view(), kind));
    if (types.back() == nullptr) return std::nullopt;
  }
  return types;
}

Value optionalType(NativeCall& call) {
  const Type* element = call.typeValue(0);
  return element != nullptr ? made(call, call.runtime().types.optional(element)) : Value::type(nullptr);
}

Value variableSizedArrayType(NativeCall& call) {
  const Type* element = call.typeValue(0);
  return element != nullptr ? made(call, call.runtime().types.array(element)) : Value::type(nullptr);
}

Value constantSizedArrayType(NativeCall& call) {
  const Type* element = call.typeValue(0);
  const std::optional<int64_t> size = integerToInt64(call.integer(1));
  if (!size) raise(AbortCode::Overflow, "the size does not fit in a machine word");
  if (*size < 0) raise(AbortCode::Underflow, "the size of an array cannot be negative");
  if (element == nullptr) return Value::type(nullptr);
  return made(call, call.runtime().types.constantArray(element, static_cast<uint64_t>(*size)));
}

Value dictionaryType(NativeCall& call) {
  const Type* key = call.typeValue(0);
  const Type* value = call.typeValue(1);
  if (key == nullptr || value == nullptr || !isSubtype(key, primitive(TypeKind::HashableStruct))) {
    return Value::nil();
  }
  return made(call, call.runtime().types.dictionary(key, value));
}

Value compositeType(NativeCall& call) {
  const Type* type = findNamed(call, call.string(0).view(), TypeKind::Composite);
  return type != nullptr ? Value::type(type) : Value::nil();
}

Value functionType(NativeCall& call) {
  TypeList parameters;
  for (const Word parameter : elementsOf(call, 0, TypeKind::Type)) parameters.push_back(unboxType(parameter));
  const Type* result = call.typeValue(1);
  if (result == nullptr || std::ranges::count(parameters, nullptr) != 0) return Value::type(nullptr);
  return made(call, call.runtime().types.function(parameters, result, false));
}

Value intersectionType(NativeCall& call) {
  const std::optional<TypeList> interfaces = findAllNamed(call, TypeKind::Interface);
  if (!interfaces || interfaces->empty()) return Value::nil();
  const CompositeKind kind = interfaces->front()->nominal->kind;
  const auto isOtherKind = [kind](const Type* interface) { return interface->nominal->kind != kind; };
  if (std::ranges::any_of(*interfaces, isOtherKind)) return Value::nil();
  const Type* type = call.runtime().types.intersection(*interfaces);
  const bool hasDuplicates = type->types.size() != interfaces->size();
  return hasDuplicates ? Value::nil() : made(call, type);
}

Value referenceType(NativeCall& call) {
  const std::optional<TypeList> entitlements = findAllNamed(call, TypeKind::Entitlement);
  const Type* referenced = call.typeValue(1);
  if (!entitlements || referenced == nullptr) return Value::nil();
  return made(call, call.runtime().types.reference(referenced, {*entitlements}));
}

Value capabilityType(NativeCall& call) {
  const Type* borrowed = call.typeValue(0);
  if (borrowed == nullptr || !borrowed->is(TypeKind::Reference)) return Value::nil();
  return made(call, call.runtime().types.capability(borrowed));
}

Value inclusiveRangeType(NativeCall& call) {
  const Type* member = call.typeValue(0);
  if (member == nullptr || member->is(TypeKind::Never) || !isSubtype(member, primitive(TypeKind::Integer))) {
    return Value::nil();
  }
  return made(call, call.runtime().types.inclusiveRange(member));
}

Value identifier(NativeCall& call) {
  const Type* type = call.typeValue(0);
  return makeString(call.runtime(), type != nullptr ? type->id : "");
}

Value isSubtypeOf(NativeCall& call) {
  const Type* sub = call.typeValue(0);
  const Type* super = call.typeValue(1);
  return Value::boolean(sub != nullptr && super != nullptr && isSubtype(sub, super));
}

/// Flow recovers contracts that were never migrated to Cadence 1.0. No ledger of ours holds one.
Value isRecovered(NativeCall& /*call*/) { return Value::boolean(false); }

/// The declaration of the receiver, if it is a composite or interface from a program.
const Nominal* declarationOf(NativeCall& call) {
  const Type* type = call.typeValue(0);
  if (type == nullptr || !(type->is(TypeKind::Composite) || type->is(TypeKind::Interface))) return nullptr;
  const std::string_view location = type->nominal->location;
  return location.starts_with("A.") || location.starts_with("S.") ? type->nominal : nullptr;
}

Value address(NativeCall& call) {
  const Nominal* declaration = declarationOf(call);
  if (declaration == nullptr || !declaration->location.starts_with("A.")) return Value::nil();
  const std::optional<uint64_t> account = addressFromString("0x" + declaration->location.substr(2));
  return account ? boxScalar(call.runtime(), TypeKind::Address, *account) : Value::nil();
}

Value contractName(NativeCall& call) {
  const Nominal* declaration = declarationOf(call);
  if (declaration == nullptr) return Value::nil();
  const std::string_view name = declaration->qualifiedName;
  return makeString(call.runtime(), name.substr(0, name.find('.')));
}

// Finding a type by name may link the program that declares it.
constexpr uint8_t kLoads = Builtin::kCallsBack;

// clang-format off
constexpr Builtin kRows[] = {
    {"Type", "init", "view fun init<T>(): Type", Expansion::TypeConstant, Builtin::kStatic},
    {"Type", "identifier", "let identifier: String", identifier},
    {"Type", "isSubtype", "view fun isSubtype(of otherType: Type): Bool", isSubtypeOf},
    {"Type", "isRecovered", "let isRecovered: Bool", isRecovered},
    {"Type", "address", "let address: Address?", address},
    {"Type", "contractName", "let contractName: String?", contractName},

    {"", "OptionalType", "view fun OptionalType(_ type: Type): Type", optionalType},
    {"", "VariableSizedArrayType", "view fun VariableSizedArrayType(_ type: Type): Type", variableSizedArrayType},
    {"", "ConstantSizedArrayType", "view fun ConstantSizedArrayType(type: Type, size: Int): Type",
     constantSizedArrayType},
    {"", "DictionaryType", "view fun DictionaryType(key: Type, value: Type): Type?", dictionaryType},
    {"", "CompositeType", "view fun CompositeType(_ identifier: String): Type?", compositeType, kLoads},
    {"", "FunctionType", "view fun FunctionType(parameters: [Type], return: Type): Type", functionType},
    {"", "IntersectionType", "view fun IntersectionType(types: [String]): Type?", intersectionType, kLoads},
    {"", "ReferenceType", "view fun ReferenceType(entitlements: [String], type: Type): Type?",
     referenceType, kLoads},
    {"", "CapabilityType", "view fun CapabilityType(_ type: Type): Type?", capabilityType},
    {"", "InclusiveRangeType", "view fun InclusiveRangeType(_ type: Type): Type?", inclusiveRangeType},
};
// clang-format on

}  // namespace

BuiltinCatalog::Group typeBuiltins() { return kRows; }

}  // namespace cvm
