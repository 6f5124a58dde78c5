// Writes a sequence's heads first, leaving a blank for each offset, and fills that in as the tail begins.
#include "runtime/abort.h"
#include "runtime/boxing.h"
#include "runtime/composite.h"
#include "runtime/dynamic_type.h"
#include "runtime/number/format.h"
#include "runtime/number/integer.h"
#include "runtime/paged.h"
#include "stdlib/evm/abi.h"

namespace cvm::solidity {
namespace {

using Kind = AbiType::Kind;

[[noreturn]] void refuse(const Type* type, std::string_view reason) {
  raise(AbortCode::Failure,
        "failed to ABI encode value of type " + std::string(type->id) + ": " + std::string(reason));
}

struct Item {
  Value value;  // In any form.
  const AbiType* type;
};

class Encoder {
 public:
  explicit Encoder(Runtime& runtime) : runtime_(runtime) {}

  std::string take() { return std::move(out_); }

  /// `itemAt` gives the Item for each index below `count`.
  template <class ItemAt>
  void writeSequence(size_t count, ItemAt itemAt) {
    const size_t start = out_.size();
    std::vector<std::pair<size_t, size_t>> blanks;  // An item's index, and the place of its head.
    for (size_t index = 0; index < count; ++index) {
      const Item item = itemAt(index);
      if (item.type->isDynamic) blanks.emplace_back(index, out_.size());
      item.type->isDynamic ? writeCount(0) : write(item);
    }
    for (const auto& [index, head] : blanks) {
      storeCount(head, out_.size() - start);
      write(itemAt(index));
    }
  }

 private:
  void write(const Item& item) {
    runtime_.meter.charge(1);
    const AbiType& type = *item.type;
    const Word any = item.value.word();
    switch (type.kind) {
      case Kind::Bool: return writeCount(unbox(runtime_, any, type.type));
      case Kind::Integer: return writeInteger(type.type, unbox(runtime_, any, type.type));
      case Kind::String: return writeCounted(item.value.as<String>().view());
      case Kind::Address:
      case Kind::FixedBytes:
      case Kind::Bytes: return writeWrapped(type.kind, item.value.as<Composite>());
      case Kind::FixedArray:
      case Kind::Array: return writeArray(type, unpaged(runtime_, item.value.word()).as<Array>());
      case Kind::Tuple: return writeTuple(type, item.value.as<Composite>());
    }
  }

  void writeInteger(const Type* type, Word number) {
    const TypeKind wide = wordKindOf(type->kind);
    const Word integer = toInteger(runtime_, type->kind, number);
    if (fitOf(wide, integer) != Fit::Within) {
      refuse(type, wide == TypeKind::Int256 ? "value outside the boundaries of int256"
                                            : "value outside the boundaries of uint256");
    }
    writePadded(numberToBytes(runtime_, wide, fromInteger(wide, integer)));
  }

  void writeWrapped(Kind kind, const Composite& wrapper) {
    const Value field = unpaged(runtime_, fieldOf(runtime_, wrapper, wrapper.layout().fields.front()).word());
    const std::string_view bytes = asText(field.as<Array>().elements<const uint8_t>());
    if (kind == Kind::Bytes) return writeCounted(bytes);
    const size_t zerosBefore = kind == Kind::Address ? kWordSize - bytes.size() : 0;
    writePadded(std::string(zerosBefore, '\0').append(bytes));
  }

  void writeArray(const AbiType& type, const Array& array) {
    if (type.kind == Kind::Array) writeCount(array.length);
    writeSequence(array.length, [&](size_t index) {
      return Item{elementAt(runtime_, array, index), type.parts[0]};
    });
  }

  void writeTuple(const AbiType& type, const Composite& tuple) {
    writeSequence(type.parts.size(), [&](size_t index) {
      return Item{fieldOf(runtime_, tuple, tuple.layout().fields[index]), type.parts[index]};
    });
  }

  void writeCounted(std::string_view bytes) {
    writeCount(bytes.size());
    writePadded(bytes);
  }

  void writeCount(uint64_t count) {
    writePadded(std::string(kWordSize, '\0'));
    storeCount(out_.size() - kWordSize, count);
  }

  /// Into a word of zeros.
  void storeCount(size_t word, uint64_t count) {
    for (size_t place = word + kWordSize; count != 0; count >>= 8) out_[--place] = static_cast<char>(count);
  }

  void writePadded(std::string_view bytes) {
    const size_t end = out_.size() + (bytes.size() + kWordSize - 1) / kWordSize * kWordSize;
    runtime_.meter.chargeBytes(bytes.size());
    runtime_.heap.require(end);
    out_.append(bytes).resize(end);
  }

  Runtime& runtime_;
  std::string out_;
};

}  // namespace

std::string encode(Runtime& runtime, AbiTypes& types, const Array& values) {
  Encoder encoder(runtime);
  encoder.writeSequence(values.length, [&](size_t index) {
    Value value = elementAt(runtime, values, index);
    const Type* type = typeOf(runtime, value.word());
    const AbiType* abiType = types.find(type);
    if (abiType == nullptr) refuse(type, "the Solidity ABI has no such type");
    return Item{std::move(value), abiType};
  });
  return encoder.take();
}

}  // namespace cvm::solidity
