// Ranges of every integer type are computed on as `Int`s.
#include "runtime/range.h"

#include "runtime/abort.h"
#include "runtime/boxing.h"
#include "runtime/number/arithmetic.h"
#include "runtime/number/integer.h"

namespace cvm {
namespace {

[[noreturn]] void refuse(std::string_view reason) { raise(AbortCode::InclusiveRangeConstruction, reason); }

Word integerOf(Runtime& runtime, Word boxed) {
  const TypeKind kind = kindOf(boxed);
  return toInteger(runtime, kind, unboxScalar(boxed, kind));
}

Value unitStep(Runtime& runtime, TypeKind kind, bool descends) {
  if (descends && !isSignedNumber(kind)) refuse("a range of an unsigned type cannot count down");
  return boxScalar(runtime, kind, fromInteger(kind, makeSmall(descends ? -1 : 1)));
}

}  // namespace

Value makeRange(Runtime& runtime, Value start, Value end, std::optional<Value> step) {
  const TypeKind kind = kindOf(start.word());
  if (!isIntegerNumber(kind) || kindOf(end.word()) != kind || (step && kindOf(step->word()) != kind)) {
    refuse("the start, end and step must be integers of one type");
  }
  const int order = compareIntegers(integerOf(runtime, start.word()), integerOf(runtime, end.word()));
  if (!step) step = unitStep(runtime, kind, order > 0);
  const Word stride = integerOf(runtime, step->word());
  if (stride == makeSmall(0)) refuse("the step is zero");
  if (order != 0 && isNegativeInteger(stride) != (order > 0)) refuse("the step leads away from the end");
  return makeRecord(runtime, ObjectKind::Range, runtime.types.inclusiveRange(primitive(kind)),
                    {std::move(start), std::move(end), std::move(*step)});
}

bool rangeContains(Runtime& runtime, const Record& range, Word integer) {
  const Word start = integerOf(runtime, range[0]);
  if (!isSmall(integer)) runtime.meter.chargeBytes(std::abs(toObject<BigInt>(integer)->size) * sizeof(Word));
  const int fromStart = compareIntegers(integer, start);
  const int fromEnd = compareIntegers(integer, integerOf(runtime, range[1]));
  if (fromStart == 0 || fromEnd == 0) return true;
  if ((fromStart > 0) == (fromEnd > 0)) return false;
  const Word distance = calculate(runtime, Arithmetic::Subtract, TypeKind::Int, integer, start);
  const Word step = integerOf(runtime, range[2]);
  return calculate(runtime, Arithmetic::Remainder, TypeKind::Int, distance, step) == makeSmall(0);
}

}  // namespace cvm
