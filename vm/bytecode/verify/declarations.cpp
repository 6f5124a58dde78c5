// Checks all of a module but its types and its code.
#include <algorithm>

#include "runtime/composite.h"
#include "runtime/number/integer.h"
#include "runtime/text/unicode.h"
#include "vm/bytecode/verify/passes.h"

namespace cvm {
namespace {

const Type* typeAt(TypeList types, TypeIndex index) { return checkedItem(types, index, "type"); }

const Type* valueTypeAt(TypeList types, TypeIndex index) {
  require(!typeAt(types, index)->is(TypeKind::Cell), Fault::Declaration, "a cell is used as a value");
  return types[index];
}

bool isNormalText(std::string_view text) { return isValidUtf8(text) && isNormalized(text); }

bool isRawValue(TypeKind kind, uint64_t bits) {
  if (!isSignedNumber(kind)) return bits <= rawMaximum(kind);
  const auto value = static_cast<int64_t>(bits);
  return value >= static_cast<int64_t>(rawMinimum(kind)) && value <= static_cast<int64_t>(rawMaximum(kind));
}

bool isTaggedValue(TypeKind kind, const Constant& constant) {
  if (constant.bytes.empty()) return constant.bits == 0;
  return constant.bits <= 1 && constant.bytes.back() != 0 &&
         fitOf(kind, constant.bits == 1, constant.bytes) == Fit::Within;
}

bool isWellFormed(const Constant& constant, TypeList types) {
  const Type* type = typeAt(types, constant.type);
  if (isRawNumber(type->kind)) return isRawValue(type->kind, constant.bits);
  if (isTaggedNumber(type->kind)) return isTaggedValue(type->kind, constant);
  switch (type->kind) {
    case TypeKind::Address:
    case TypeKind::Void: return true;
    case TypeKind::Bool: return constant.bits <= 1;
    case TypeKind::Optional: return type->element->is(TypeKind::Never);
    case TypeKind::Type: return constant.bits < types.size() && !types[constant.bits]->is(TypeKind::Cell);
    case TypeKind::Composite:
      return type->isComposite(CompositeKind::Enum) && !type->nominal->location.empty() &&
             constant.bits < type->nominal->layout->caseCount;
    case TypeKind::Character: return isNormalText(constant.bytes) && countGraphemes(constant.bytes) == 1;
    case TypeKind::String:
    case TypeKind::StoragePath:
    case TypeKind::PublicPath:
    case TypeKind::PrivatePath: return isNormalText(constant.bytes);
    default: return false;
  }
}

void checkConstants(const Module& module, TypeList types) {
  for (size_t index = 0; index < module.constants.size(); ++index) {
    const Constant& constant = module.constants[index];
    if (isWellFormed(constant, types)) continue;
    refuse(Fault::Constant,
           "number " + std::to_string(index) + " is not a `" + displayName(types[constant.type]) + "`");
  }
}

void checkPositions(const Module& module) {
  for (size_t index = 0; index < module.positions.size(); ++index) {
    const CodePosition& position = module.positions[index];
    checkedItem(module.sources, position.source, "source");
    if (position.function != kNoIndex) checkedItem(module.names, position.function, "name");
    require(position.caller == kNoIndex || (position.caller < index && position.function != kNoIndex),
            Fault::Position, "inlined code must name its function and an earlier call");
  }
}

void checkSignature(const Function& function, TypeList types) {
  const Type* type = typeAt(types, function.type);
  require(type->is(TypeKind::Function), Fault::Declaration, "a function's type is not a function type");
  require(function.isClosure || function.captures.empty(), Fault::Declaration, "only a closure has captures");
  require(!function.isMethod || (!function.isClosure && !type->types.empty()), Fault::Declaration,
          "a method is a closure, or has no receiver");
  if (!function.location.empty()) {
    require(!function.isClosure && function.code.empty(), Fault::Declaration,
            "an imported function has code");
    return;
  }
  require(function.labels.empty() || function.labels.size() == 2 * type->types.size(), Fault::Declaration,
          "a function's labels are not those of its parameters");
  require(std::ranges::all_of(function.labels, isValidUtf8), Fault::Declaration, "a label is not UTF-8");
  for (const Local& local : function.locals) {
    require(local.home < function.registers.size() && local.begin <= local.end &&
                local.end <= function.code.size(),
            Fault::Declaration, "a local is outside its function");
  }
  for (const TypeIndex index : function.captures) typeAt(types, index);
  for (const TypeIndex index : function.registers) typeAt(types, index);
  const auto isDeclaredAs = [types](const Type* parameter, TypeIndex index) {
    return types[index] == parameter;
  };
  require(function.registers.size() >= type->types.size() &&
              std::equal(type->types.begin(), type->types.end(), function.registers.begin(), isDeclaredAs),
          Fault::Declaration, "a function's first registers are not its parameters");
}

/// The type of a function that the machine will call with no closure.
const Type* entryType(const Module& module, TypeList types, uint32_t index) {
  const Function& function = checkedItem(module.functions, index, "function");
  require(!function.isClosure, Fault::Declaration, "a closure serves as a method or an initialiser");
  return types[function.type];
}

void checkGlobal(const Module& module, TypeList types, const Global& global, TypeRelations& relations) {
  const Type* type = valueTypeAt(types, global.type);
  if (global.initializer == kNoIndex) return;
  const Type* initializer = entryType(module, types, global.initializer);
  require(global.location.empty() && initializer->types.empty() && relations.fits(initializer->element, type),
          Fault::Declaration, "a global's initialiser does not give its type");
}

void checkMethods(const Module& module, TypeList types, const TypeDefinition& definition,
                  TypeRelations& relations) {
  for (const TypeDefinition::Method& method : definition.methods) {
    const Type* type = entryType(module, types, method.function);
    require(module.functions[method.function].isMethod &&
                relations.fits(types[definition.type], type->types.front()),
            Fault::Definition, "a method's first parameter is not its composite");
  }
}

void checkBuiltinUse(TypeList types, const BuiltinUse& use) {
  // The loader copies them for each call.
  constexpr size_t kMostTypeArguments = 16;
  require(use.typeArguments.size() <= kMostTypeArguments, Fault::TooComplex,
          "a built-in has too many type arguments");
  if (use.ownerType != kNoIndex) valueTypeAt(types, use.ownerType);
  for (const TypeIndex index : use.typeArguments) valueTypeAt(types, index);
}

}  // namespace

void checkDeclarations(const Module& module, TypeList types, TypeRelations& relations) {
  checkConstants(module, types);
  checkPositions(module);
  for (const Function& function : module.functions) checkSignature(function, types);
  for (const Global& global : module.globals) checkGlobal(module, types, global, relations);
  for (const TypeDefinition& definition : module.definitions)
    checkMethods(module, types, definition, relations);
  for (const BuiltinUse& use : module.builtins) checkBuiltinUse(types, use);
}

}  // namespace cvm
