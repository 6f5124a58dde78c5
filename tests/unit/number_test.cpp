// Every operation, conversion and format of every number type, against a model on GMP's own integers.
#include <gmpxx.h>

#include <random>

#include "runtime/abort.h"
#include "runtime/number/arithmetic.h"
#include "runtime/number/format.h"
#include "runtime/number/integer.h"
#include "runtime/number/literal.h"
#include "runtime/number/raw_arithmetic.h"
#include "tests/unit/catch.h"

namespace cvm {
namespace {

using Big = mpz_class;
using enum Arithmetic;
using Kind = TypeKind;

constexpr size_t kOperationCount = static_cast<size_t>(ShiftRight) + 1;

Big power(unsigned long base, unsigned long exponent) {
  Big result;
  mpz_ui_pow_ui(result.get_mpz_t(), base, exponent);
  return result;
}

Big floorDivide(const Big& dividend, const Big& divisor) {
  Big result;
  mpz_fdiv_q(result.get_mpz_t(), dividend.get_mpz_t(), divisor.get_mpz_t());
  return result;
}

size_t bitLength(const Big& value) { return value == 0 ? 0 : mpz_sizeinbase(value.get_mpz_t(), 2); }

Big lowBits(const Big& value, size_t bits, bool isSigned) {
  const Big low = value & (power(2, bits) - 1);
  return isSigned && bits != 0 && bitLength(low) == bits ? Big(low - power(2, bits)) : low;
}

Big highest(Kind kind) { return power(2, bitsOf(kind) - (isSignedNumber(kind) ? 1 : 0)) - 1; }
Big lowest(Kind kind) { return isSignedNumber(kind) ? Big(-highest(kind) - 1) : Big(0); }
bool isAbove(Kind kind, const Big& value) { return hasMaximum(kind) && value > highest(kind); }
bool isBelow(Kind kind, const Big& value) { return hasMinimum(kind) && value < lowest(kind); }

// The model. An outcome is a scaled integer in decimal, or the code of an abort.

std::string modelFit(Kind kind, const Big& exact, bool saturates = false) {
  if (isWordNumber(kind)) return lowBits(exact, bitsOf(kind), false).get_str();
  if (isAbove(kind, exact)) return saturates ? highest(kind).get_str() : "overflow";
  if (isBelow(kind, exact)) return saturates ? lowest(kind).get_str() : "underflow";
  return exact.get_str();
}

std::string modelShift(Arithmetic operation, Kind kind, const Big& value, const Big& amount) {
  if (amount < 0) return "negative-shift";
  if (bitLength(amount) > 64) return "overflow";
  const Big factor = power(2, std::min(amount, Big(100'000)).get_ui());
  if (operation == ShiftRight) return floorDivide(value, factor).get_str();
  if (bitsOf(kind) == 0) return Big(value * factor).get_str();
  const Big bits = lowBits(value * factor, bitsOf(kind), false);
  const size_t width = isRawNumber(kind) ? bitsOf(kind) : (bitLength(bits) + 7) / 8 * 8;
  return lowBits(bits, width, isSignedNumber(kind)).get_str();
}

std::string model(Arithmetic operation, Kind kind, const Big& a, const Big& b) {
  const Big one = power(10, scaleOf(kind));
  const bool saturates = isSaturating(operation);
  switch (withoutSaturation(operation)) {
    case Add: return modelFit(kind, a + b, saturates);
    case Subtract: return modelFit(kind, a - b, saturates);
    case Multiply: return modelFit(kind, a * b / one, saturates);
    case Divide: return b == 0 ? "division-by-zero" : modelFit(kind, a * one / b, saturates);
    case Remainder: {
      const std::string quotient = model(Divide, kind, a, b);
      const bool abortsWithQuotient =
          isFixedPointNumber(kind) && isRawNumber(kind) && quotient.ends_with("flow");
      return b == 0 || abortsWithQuotient ? quotient : Big(a % b).get_str();
    }
    case BitAnd: return Big(a & b).get_str();
    case BitOr: return Big(a | b).get_str();
    case BitXor: return Big(a ^ b).get_str();
    default: return modelShift(operation, kind, a, b);
  }
}

std::string modelConversion(const Big& value, Kind from, Kind to) {
  if (scaleOf(from) <= scaleOf(to)) {
    if (to == Kind::Fix64 && isBelow(Kind::Int64, value)) return "overflow";
    return modelFit(to, value * power(10, scaleOf(to) - scaleOf(from)));
  }
  const Big divisor = power(10, scaleOf(from) - scaleOf(to));
  if (scaleOf(to) != 0 && value > highest(to) * divisor) return "overflow";
  return modelFit(to, isRawNumber(from) ? Big(value / divisor) : floorDivide(value, divisor));
}

std::string modelText(Kind kind, const Big& value) {
  std::string digits = Big(abs(value)).get_str();
  if (scaleOf(kind) != 0) {
    if (digits.size() <= scaleOf(kind)) digits.insert(0, scaleOf(kind) + 1 - digits.size(), '0');
    digits.insert(digits.size() - scaleOf(kind), ".");
  }
  return (value < 0 ? "-" : "") + digits;
}

template <class Action>
std::string abortOf(Action action) {
  try {
    action();
  } catch (const Abort& abort) {
    return std::string(codeName(abort.code));
  }
  return "none";
}

class Numbers {
 public:
  Runtime runtime;

  /// Mostly near a bound, a power of two or a whole number, where mistakes hide.
  Big sample(Kind kind) {
    const size_t width = bitsOf(kind) != 0 ? bitsOf(kind) : below(4) == 0 ? 5000 : 330;
    Big value;
    switch (below(6)) {
      case 0: value = power(2, width - below(2)); break;
      case 1: value = power(2, 64 * below(5)) >> below(3); break;
      case 2: value = power(10, scaleOf(kind)) * below(3); break;
      case 3: value = power(2, below(width)) - power(2, below(width)); break;
      default: value = randomBits(below(width + 1));
    }
    value = (below(2) == 0 ? value : Big(-value)) + below(3) - 1;
    if (kind == Kind::Int) return value;
    if (!isSignedNumber(kind) && (bitsOf(kind) == 0 || below(4) != 0)) value = abs(value);
    return bitsOf(kind) == 0 ? value : lowBits(value, bitsOf(kind), isSignedNumber(kind));
  }

  Big rightOperand(Arithmetic operation, Kind kind) {
    Big value = sample(kind);
    if (operation < ShiftLeft) return value;
    const bool isAffordable =
        bitsOf(kind) != 0 || operation == ShiftRight || value < 0 || bitLength(value) > 64;
    return isAffordable && below(4) == 0 ? value : Big(below(bitsOf(kind) != 0 ? bitsOf(kind) + 3 : 400));
  }

  Word encode(Kind kind, const Big& value) {
    const mpz_srcptr number = value.get_mpz_t();
    return fromInteger(kind, makeInteger(runtime, value < 0, {mpz_limbs_read(number), mpz_size(number)}));
  }

  static std::string decode(Kind kind, Word word) {
    if (isRawNumber(kind)) {
      return isSignedNumber(kind) ? std::to_string(static_cast<int64_t>(word)) : std::to_string(word);
    }
    if (isSmall(word)) return std::to_string(smallValue(word));
    const BigInt& number = *toObject<BigInt>(word);
    const auto size = static_cast<size_t>(std::abs(number.size));
    Big value;
    mpz_import(value.get_mpz_t(), size, -1, sizeof(uint64_t), 0, 0, number.limbs());
    if (number.size < 0) value = -value;
    const bool isCanonical = (value > kSmallMax || value < kSmallMin) && number.limbs()[size - 1] != 0;
    return isCanonical && size <= number.capacity ? value.get_str() : "not canonical";
  }

  template <class Compute>
  static std::string outcome(Kind kind, Compute compute) {
    Word word = 0;
    const std::string code = abortOf([&] { word = compute(); });
    return code == "none" ? decode(kind, word) : code;
  }

  std::string parsed(Kind kind, std::string_view text) {
    const std::optional<Word> number = numberFromString(runtime, kind, text);
    return number ? numberToString(runtime, kind, *number) : "nil";
  }

 private:
  unsigned long below(size_t bound) { return random_() % bound; }
  Big randomBits(size_t bits) {
    Big value;
    for (size_t filled = 0; filled < bits; filled += 64) value = value << 64 | Big(random_());
    return lowBits(value, bits, false);
  }

  std::mt19937_64 random_{20'240'607};
};

std::vector<Kind> allKinds() {
  std::vector<Kind> kinds;
  for (size_t index = 0; index < kNumberKindCount; ++index) kinds.push_back(static_cast<Kind>(index));
  return kinds;
}

/// Builds a message only for a failure, as there are hundreds of thousands of comparisons.
void requireSame(const std::string& actual, const std::string& expected, Kind kind, const Big& a,
                 const Big& b = 0) {
  if (actual == expected) return;
  FAIL(primitive(kind)->id << " on " << a.get_str() << " and " << b.get_str() << ": " << actual << ", not "
                           << expected);
}

using FastPath = bool (*)(Word, Word, Word&);

template <size_t... Index>
constexpr auto fastPaths(std::index_sequence<Index...> /*indices*/) {
  return std::array<FastPath, sizeof...(Index)>{
      tryCalculate<static_cast<Kind>(Index / kOperationCount),
                   static_cast<Arithmetic>(Index % kOperationCount)>...};
}

constexpr auto kFastPaths =
    fastPaths(std::make_index_sequence<static_cast<size_t>(Kind::Int) * kOperationCount>());

/// Returns whether the inline path dealt with the operands.
bool checkOperation(Numbers& numbers, Arithmetic operation, Kind kind, const Big& a, const Big& b) {
  const std::string expected = model(operation, kind, a, b);
  const Word left = numbers.encode(kind, a);
  const Word right = numbers.encode(kind, b);
  const auto general = [&] { return calculate(numbers.runtime, operation, kind, left, right); };
  requireSame(Numbers::outcome(kind, general), expected, kind, a, b);
  requireSame(Numbers::decode(kind, left), a.get_str(), kind, a, b);
  if (kind == Kind::Int) {
    const auto inPlace = [&] {
      return calculateInPlace(numbers.runtime, operation, left, a == b ? left : right);
    };
    requireSame(Numbers::outcome(kind, inPlace), expected, kind, a, b);
  }
  if (!isRawNumber(kind)) return false;
  Word result = 0;
  if (!kFastPaths[static_cast<size_t>(kind) * kOperationCount + static_cast<size_t>(operation)](left, right,
                                                                                                result)) {
    return false;
  }
  requireSame(Numbers::decode(kind, result), expected, kind, a, b);
  return true;
}

TEST_CASE_METHOD(Numbers, "every operation of every type agrees with GMP", "[numbers]") {
  constexpr int kRounds = 600;
  for (const Kind kind : allKinds()) {
    for (size_t index = 0; index < kOperationCount; ++index) {
      const auto operation = static_cast<Arithmetic>(index);
      if (!hasOperation(kind, operation)) continue;
      CAPTURE(primitive(kind)->id, index);
      int inlined = 0;
      for (int round = 0; round < kRounds; ++round) {
        inlined +=
            checkOperation(*this, operation, kind, sample(kind), rightOperand(operation, kind)) ? 1 : 0;
      }
      CHECK((inlined > kRounds / 5) == isRawNumber(kind));
    }
  }
}

TEST_CASE_METHOD(Numbers, "negation and order agree with GMP", "[numbers]") {
  for (const Kind kind : allKinds()) {
    for (int round = 0; round < 300; ++round) {
      const Big a = sample(kind);
      const Big b = sample(kind);
      const int order = compareNumbers(kind, encode(kind, a), encode(kind, b));
      REQUIRE(sgn(Big(order)) == sgn(Big(a - b)));
      const bool isLowestFix128 = kind == Kind::Fix128 && a == lowest(kind);
      requireSame(outcome(kind, [&] { return negate(runtime, kind, encode(kind, a)); }),
                  isLowestFix128 ? "underflow" : modelFit(kind, -a), kind, a);
    }
    if (hasMinimum(kind)) CHECK(decode(kind, minimumOf(runtime, kind)) == lowest(kind).get_str());
    if (hasMaximum(kind)) CHECK(decode(kind, maximumOf(runtime, kind)) == highest(kind).get_str());
  }
}

TEST_CASE_METHOD(Numbers, "every conversion agrees with GMP", "[numbers]") {
  for (const Kind from : allKinds()) {
    for (const Kind to : allKinds()) {
      CAPTURE(primitive(to)->id);
      int compared = 0;
      for (int round = 0; round < 150; ++round) {
        // Half the samples are next to something interesting in the target type.
        const Big value =
            round % 2 == 0 ? sample(from)
                           : sample(to) * power(10, scaleOf(from)) / power(10, scaleOf(to)) + round % 3 - 1;
        if (isAbove(from, value) || isBelow(from, value)) continue;
        const auto convert = [&] { return convertNumber(runtime, encode(from, value), from, to); };
        requireSame(outcome(to, convert), modelConversion(value, from, to), from, value);
        ++compared;
      }
      CHECK(compared >= 75);
    }
  }
}

TEST_CASE_METHOD(Numbers, "text and bytes agree with GMP and come back", "[numbers]") {
  for (const Kind kind : allKinds()) {
    for (int round = 0; round < 200; ++round) {
      const Big value = sample(kind);
      const std::string text = modelText(kind, value);
      requireSame(numberToString(runtime, kind, encode(kind, value)), text, kind, value);
      requireSame(parsed(kind, text), text, kind, value);

      const std::string bytes = numberToBytes(runtime, kind, encode(kind, value));
      size_t size = std::max<size_t>(bitsOf(kind) / 8, 1);
      while (lowBits(value, 8 * size, isSignedNumber(kind)) != value) ++size;
      REQUIRE(bytes.size() == size);
      Big read;
      mpz_import(read.get_mpz_t(), size, 1, 1, 0, 0, bytes.data());
      requireSame(lowBits(read, 8 * size, isSignedNumber(kind)).get_str(), value.get_str(), kind, value);
      const auto back =
          numberFromBytes(runtime, kind, {reinterpret_cast<const uint8_t*>(bytes.data()), size});
      requireSame(back ? decode(kind, *back) : "nil", value.get_str(), kind, value);
    }
  }
}

TEST_CASE_METHOD(Numbers, "fromString is strict", "[numbers]") {
  for (const char* text : {"", "-", "+-1", " 1", "1 ", "1_0", "0x1", "1.0", "128", "-129"}) {
    CHECK(parsed(Kind::Int8, text) == "nil");
  }
  for (const char* text : {"1", "1.", ".5", "1.-5", "1.2.3", "0.000000001", "92233720368.54775808"}) {
    CHECK(parsed(Kind::Fix64, text) == "nil");
  }
  CHECK(parsed(Kind::Int8, "+007") == "7");
  CHECK(parsed(Kind::Int8, std::string(500, '0') + "5") == "5");
  CHECK(parsed(Kind::Fix64, "-0.5") == "-0.50000000");
  CHECK(parsed(Kind::UInt, "+1") == "nil");
  CHECK(parsed(Kind::UFix64, "-0.0") == "nil");
}

TEST_CASE("literals are encoded in any radix and checked against their type", "[numbers]") {
  CHECK(encodeLiteral(Kind::Int8, {true, 2, "1000_0000"})->bits == rawMinimum(Kind::Int8));
  CHECK_FALSE(encodeLiteral(Kind::Int8, {false, 8, "200"}));
  CHECK_FALSE(encodeLiteral(Kind::Word8, {false, 10, "256"}));
  CHECK(encodeLiteral(Kind::UInt8, {true, 10, "0"})->bits == 0);
  CHECK(encodeLiteral(Kind::UFix64, {false, 10, "1_0", "2_5"})->bits == 1'025'000'000);
  CHECK_FALSE(encodeLiteral(Kind::UFix64, {false, 10, "0", "000000001"}));
  CHECK_FALSE(encodeLiteral(Kind::Address, {false, 16, "1_0000_0000_0000_0000"}));

  const auto wide = encodeLiteral(Kind::Int, {true, 16, "00_aB_0000_0000_0000_0001"});
  CHECK(wide->bits == 1);
  CHECK(wide->bytes == std::string("\x01\0\0\0\0\0\0\0\xAB", 9));
  CHECK(minimumText(Kind::Fix64) == "-92233720368.54775808");
  CHECK(maximumText(Kind::UInt128) == "340282366920938463463374607431768211455");
}

TEST_CASE_METHOD(Numbers, "a dead Int is reused while it has room", "[numbers]") {
  const Word number = calculate(runtime, ShiftLeft, Kind::Int, makeSmall(1), makeSmall(1000));
  const Word third = calculateInPlace(runtime, Divide, number, makeSmall(3));
  CHECK(third == number);
  CHECK(decode(Kind::Int, third) == Big(power(2, 1000) / 3).get_str());
}

TEST_CASE_METHOD(Numbers, "work on huge numbers is refused before it starts", "[numbers]") {
  const auto shifted = [&](int64_t bits) {
    return calculate(runtime, ShiftLeft, Kind::Int, makeSmall(1), makeSmall(bits));
  };
  CHECK(abortOf([&] { shifted(kSmallMax); }) == "memory-limit");
  const Word huge = shifted(8'000'000);
  const auto square = [&] { calculate(runtime, Multiply, Kind::Int, huge, huge); };
  const auto print = [&] { numberToString(runtime, Kind::Int, huge); };

  SECTION("for memory") {
    runtime.heap.setLimit(size_t{4} << 20);
    CHECK(abortOf(square) == "memory-limit");
    CHECK(abortOf(print) == "memory-limit");
  }
  SECTION("for computation") {
    runtime.meter.reset(1'000'000);
    CHECK(abortOf(square) == "computation-limit");
    runtime.meter.reset(1'000'000);
    CHECK(abortOf(print) == "computation-limit");
  }
}

}  // namespace
}  // namespace cvm
