// The accessors that have to look through a boxed word.
#include "vm/native_call.h"

#include "runtime/abort.h"
#include "runtime/boxing.h"
#include "runtime/number/integer.h"
#include "runtime/paged.h"

namespace cvm {

const Type* NativeCall::ownerType() const {
  if (site_.owner == nullptr) refuse();
  return site_.owner;
}

const Type* NativeCall::typeArgument(size_t index) const {
  if (index >= site_.typeArguments.size()) refuse();
  return site_.typeArguments[index];
}

Value NativeCall::any(size_t index) const { return box(runtime_, word(index), type(index)); }

uint64_t NativeCall::raw(size_t index) const {
  if (isRawPayload(type(index))) return word(index);
  const Value boxed = boxPayload(runtime_, word(index), type(index));
  if (formOf(kindOf(boxed.word())) != Form::Raw) refuse();
  return unboxRaw(boxed.word());
}

Word NativeCall::integer(size_t index) const {
  if (type(index)->is(TypeKind::Int)) return word(index);
  const Value boxed = boxPayload(runtime_, word(index), type(index));
  const TypeKind kind = kindOf(boxed.word());
  if (!isIntegerNumber(kind)) refuse();
  return toInteger(runtime_, kind, unboxScalar(boxed.word(), kind));
}

const Type* NativeCall::typeValue(size_t index) const {
  if (type(index)->form != Form::Boxed || kindOf(word(index)) != TypeKind::Type) refuse();
  return unboxType(word(index));
}

const Array& NativeCall::array(size_t index) const {
  if (!arrayInPlace(index).isPaged()) return arrayInPlace(index);
  unpaged_.resize(size(), Value::nil());
  if (unpaged_[index].isNil()) unpaged_[index] = unpaged(runtime_, word(index));
  return unpaged_[index].as<Array>();
}

std::span<const uint8_t> NativeCall::bytes(size_t index) const {
  const Array& elements = array(index);
  if (elements.length == 0) return {};
  if (elements.packing() != Packing::UInt8) refuse();
  return elements.elements<const uint8_t>();
}

void NativeCall::refuse() const {
  raise(AbortCode::InvalidBytecode,
        "the built-in `" + std::string(site_.builtin->name) + "` was given the wrong arguments");
}

}  // namespace cvm
