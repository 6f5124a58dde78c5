// What a step says about itself: which operation it is, which variant of that, and what its fields mean.
//
// A handler is made from a template, such as `GetElement<Packing::UInt8, From::Slot, From::Accumulator>`, and
// its address tells none of that. So each operation also states it as a value, by deriving from `Is`, and a
// routine keeps that value beside each step. Fusion and the listing read it, and so does the compiler of
// machine code.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <type_traits>

#include "vm/bytecode/opcode.h"

namespace cvm {

// clang-format off
/// The steps that are not named after an opcode.
#define CVM_OTHER_STEPS(X) \
  X(Release) X(Box) X(WrapRaw) X(Arithmetic) X(DivideByConstant) X(RemainderByMask) X(ConvertToFixedPoint) \
  X(ConvertFromFixedPoint) X(ConvertWrapping) X(Compare) X(CompareWide) X(CompareText) X(CompareValues) X(Switch) X(Load) X(Store) \
  X(Allocate) X(AllocateArray) X(InitializeElement) X(Translate) X(ReturnAdapted) X(CountInstructions) \
  X(ProfileEntry) X(ProfileStretch)
// clang-format on

enum class StepKind : uint8_t {
#define CVM_OPCODE(name, ...) name,
#include "vm/bytecode/opcodes.inc"
#undef CVM_OPCODE
#define CVM_STEP(name) name,
  CVM_OTHER_STEPS(CVM_STEP)
#undef CVM_STEP
};

/// Where an operand is.
enum class From : uint8_t { Slot, Accumulator, Immediate };

/// Who has the count of a word that an operation keeps or gives.
enum class Counting : uint8_t {
  None,  // There is none to add: it is handed on, borrowed, or the word is raw.
  Retain,
};

/// What the static type of a word says that it is.
enum class Shape : uint8_t { Any, Object, Container };

/// What a field of a step holds.
enum class Field : uint8_t {
  Unused,
  Result,   // The slot that the result goes to. The accumulator gets it too.
  Written,  // A slot that is written, and the accumulator left alone.
  Input,    // A slot that is read.
  First,    // An operand that is where `Operation::sources` says.
  Second,
  Literal,    // Itself: an offset, a count or some flags.
  SiteIndex,  // Of MachineState::sites.
  // Only the last field, which has 64 bits, can be one of these.
  Target,
  KnownType,
  Pointer,
};

/// The meanings of `Step::a` to `Step::d`, and of the word after them.
struct Fields {
  Field a, b, c, d, last;
};

struct Operation {
  StepKind kind;
  // The arguments of its template, sorted by their types and otherwise in order.
  std::array<From, 2> sources{};
  Counting counting{};
  std::array<uint8_t, 2> choices{};  // Of other enums, such as a Packing or a Comparison.
  uint8_t flags = 0;                 // Booleans, from the lowest bit.
  Fields fields{};
  Shape result{};  // The loader adds this to the copy that it keeps for a step.

  /// A number that is the same exactly for the same operation.
  constexpr uint64_t identity() const {
    uint64_t all = 0;
    for (const uint8_t part : {uint8_t(kind), uint8_t(sources[0]), uint8_t(sources[1]), uint8_t(counting),
                               choices[0], choices[1], flags}) {
      all = all << 8 | part;
    }
    return all;
  }
};

template <class... Arguments>
constexpr Operation describeOperation(StepKind kind, Fields fields, Arguments... arguments) {
  Operation operation{.kind = kind, .fields = fields};
  size_t sources = 0;
  size_t choices = 0;
  size_t flags = 0;
  [[maybe_unused]] const auto note = [&]<class T>(T argument) {
    if constexpr (std::is_same_v<T, From>) {
      operation.sources.at(sources++) = argument;
    } else if constexpr (std::is_same_v<T, Counting>) {
      operation.counting = argument;
    } else if constexpr (std::is_same_v<T, bool>) {
      operation.flags |= (argument ? 1 : 0) << flags++;
    } else {
      operation.choices.at(choices++) = static_cast<uint8_t>(argument);
    }
  };
  (note(arguments), ...);
  return operation;
}

/// The base of an operation. `kArguments` are all that tell its variants apart.
template <StepKind kKind, Fields kFields, auto... kArguments>
struct Is {
  static constexpr Operation kOperation = describeOperation(kKind, kFields, kArguments...);
};

}  // namespace cvm
