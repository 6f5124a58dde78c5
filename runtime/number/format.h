// Numbers and addresses as text and as big-endian bytes, both ways. Numbers are in the form of their kind.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "runtime/number/traits.h"
#include "runtime/runtime.h"

namespace cvm {

/// At least as many bytes as `writeNumber` uses.
size_t numberTextCapacity(TypeKind kind, Word number);
/// Writes what `toString` gives, and returns its end. The caller pays, with `chargeNumberText`.
char* writeNumber(char* out, TypeKind kind, Word number);
/// Charges for the work and checks for the memory that `writeNumber` is about to need.
void chargeNumberText(Runtime& runtime, TypeKind kind, Word number);

/// All three of the above.
void appendNumberText(Runtime& runtime, std::string& out, TypeKind kind, Word number);
std::string numberToString(Runtime& runtime, TypeKind kind, Word number);

/// `T.fromString`: nothing if the text is malformed or out of range.
std::optional<Word> numberFromString(Runtime& runtime, TypeKind kind, std::string_view text);

/// `toBigEndianBytes`.
std::string numberToBytes(Runtime& runtime, TypeKind kind, Word number);
/// `T.fromBigEndianBytes`: nothing if there are more bytes than the type has.
std::optional<Word> numberFromBytes(Runtime& runtime, TypeKind kind, std::span<const uint8_t> bytes);

/// "0x" and sixteen digits.
void appendAddressText(std::string& out, uint64_t address);
std::string addressToString(uint64_t address);
/// `Address.fromString`: "0x" and up to sixteen digits.
std::optional<uint64_t> addressFromString(std::string_view text);

}  // namespace cvm
