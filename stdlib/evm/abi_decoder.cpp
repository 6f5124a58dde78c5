// Every offset and length comes from the data, and so is checked against what is left of it. Offsets may lead
// to the same bytes again and again, so it is the meter and the heap that bound the size of the result.
#include <algorithm>

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/composite.h"
#include "runtime/number/format.h"
#include "runtime/number/integer.h"
#include "runtime/text/string.h"
#include "runtime/text/unicode.h"
#include "stdlib/evm/abi.h"

namespace cvm::solidity {
namespace {

using Kind = AbiType::Kind;

[[noreturn]] void refuse(const Type* type, std::string_view reason) {
  raise(AbortCode::Failure,
        "failed to ABI decode data with type " + std::string(type->id) + ": " + std::string(reason));
}

ByteView firstBytes(const AbiType& type, ByteView data, uint64_t size) {
  if (size > data.size()) refuse(type.type, "the data is too short");
  return data.first(size);
}

ByteView bytesAfter(const AbiType& type, ByteView data, uint64_t size) {
  return data.subspan(firstBytes(type, data, size).size());
}

/// The first word as an offset, a length or a truth value. Anything beyond 64 bits gives the largest.
uint64_t readCount(const AbiType& type, ByteView data) {
  uint64_t count = 0;
  for (const uint8_t byte : firstBytes(type, data, kWordSize)) {
    if (count >> 56 != 0) return UINT64_MAX;
    count = count << 8 | byte;
  }
  return count;
}

/// Gives the data of a sequence's items in turn, each from its start to the end of all data.
class SequenceReader {
 public:
  explicit SequenceReader(ByteView data) : data_(data), heads_(data) {}

  ByteView next(const AbiType& type) {
    const ByteView head = std::exchange(heads_, bytesAfter(type, heads_, type.headSize));
    return type.isDynamic ? bytesAfter(type, data_, readCount(type, head)) : head;
  }

 private:
  ByteView data_;
  ByteView heads_;
};

class Decoder {
 public:
  explicit Decoder(Runtime& runtime) : runtime_(runtime) {}

  Value read(const AbiType& type, ByteView data) {
    runtime_.meter.charge(1);
    switch (type.kind) {
      case Kind::Bool: return readBool(type, data);
      case Kind::Integer: return readInteger(type, data);
      case Kind::String: return readString(type, data);
      case Kind::Address:
      case Kind::FixedBytes:
      case Kind::Bytes: return readWrapped(type, data);
      case Kind::FixedArray: return readElements(type, data, type.type->size);
      case Kind::Array: return readElements(type, bytesAfter(type, data, kWordSize), readCount(type, data));
      case Kind::Tuple: break;
    }
    return readTuple(type, data);
  }

 private:
  static Value readBool(const AbiType& type, ByteView data) {
    const uint64_t truth = readCount(type, data);
    if (truth > 1) refuse(type.type, "it is neither 0 nor 1");
    return Value::boolean(truth == 1);
  }

  Value readInteger(const AbiType& type, ByteView data) {
    const TypeKind kind = type.type->kind;
    const TypeKind wide = wordKindOf(kind);
    const Word number = numberFromBytes(runtime_, wide, firstBytes(type, data, kWordSize)).value_or(0);
    const Word integer = toInteger(runtime_, wide, number);
    if (fitOf(kind, integer) != Fit::Within) refuse(type.type, "the number is out of its range");
    return boxScalar(runtime_, kind, fromInteger(kind, integer));
  }

  ByteView readCounted(const AbiType& type, ByteView data) {
    const ByteView bytes = firstBytes(type, bytesAfter(type, data, kWordSize), readCount(type, data));
    runtime_.meter.chargeBytes(bytes.size());
    return bytes;
  }

  Value readString(const AbiType& type, ByteView data) {
    const std::string_view text = asText(readCounted(type, data));
    if (!isValidUtf8(text)) refuse(type.type, "it is not UTF-8");
    return makeString(runtime_, text);
  }

  Value readWrapped(const AbiType& type, ByteView data) {
    if (type.kind == Kind::Bytes)
      return makeComposite(runtime_, type.type, {makeByteArray(runtime_, readCounted(type, data))});
    const Type* field = type.type->nominal->layout->fields.front().type;
    const ByteView word = firstBytes(type, data, kWordSize);
    const Value bytes = makeArray(runtime_, field, field->size);
    for (const uint8_t byte : type.kind == Kind::Address ? word.last(field->size) : word.first(field->size))
      appendWord(runtime_, bytes.as<Array>(), byte);
    return makeComposite(runtime_, type.type, {bytes});
  }

  Value readElements(const AbiType& type, ByteView data, uint64_t count) {
    const AbiType& element = *type.parts.front();
    if (count > data.size() / std::max<uint64_t>(element.headSize, 1))
      refuse(type.type, "the data is too short");
    Value array = makeArray(runtime_, type.type, count);
    SequenceReader sequence(data);
    for (uint64_t index = 0; index < count; ++index)
      appendElement(runtime_, array.as<Array>(), read(element, sequence.next(element)));
    return array;
  }

  Value readTuple(const AbiType& type, ByteView data) {
    const Layout& layout = *type.type->nominal->layout;
    if (type.type->isComposite(CompositeKind::Enum)) {
      const uint64_t rawValue = readCount(type, data);
      if (rawValue >= layout.caseCount) refuse(type.type, "it has no such case");
      return makeEnumCase(runtime_, type.type, static_cast<uint32_t>(rawValue));
    }
    Value tuple = makeComposite(runtime_, type.type);
    SequenceReader sequence(data);
    for (size_t index = 0; index < type.parts.size(); ++index) {
      const AbiType& part = *type.parts[index];
      setField(runtime_, tuple.as<Composite>(), layout.fields[index], read(part, sequence.next(part)));
    }
    return tuple;
  }

  Runtime& runtime_;
};

}  // namespace

Value decode(Runtime& runtime, AbiTypes& types, std::span<const Type* const> wanted, ByteView data) {
  Value values = makeArray(runtime, runtime.types.array(primitive(TypeKind::AnyStruct)), wanted.size());
  SequenceReader sequence(data);
  for (const Type* type : wanted) {
    const AbiType* abiType = types.find(type);
    if (abiType == nullptr) refuse(type, "the Solidity ABI has no such type");
    appendElement(runtime, values.as<Array>(), Decoder(runtime).read(*abiType, sequence.next(*abiType)));
  }
  return values;
}

}  // namespace cvm::solidity
