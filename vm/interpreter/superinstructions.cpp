// Sequences of steps that run as one, without a dispatch in between.
//
// Only the first step's handler is replaced. The others stay where they are, so a jump into the middle and a
// slow path that leaves the sequence both find ordinary code. The families below are those that
// `bench/sequences` counts most often; each is a product, so that it covers the variants of a common idiom.
#include <algorithm>

#include "vm/interpreter/branches.h"
#include "vm/interpreter/calls.h"
#include "vm/interpreter/composites.h"
#include "vm/interpreter/dictionaries.h"
#include "vm/interpreter/interpreter.h"
#include "vm/interpreter/places.h"
#include "vm/interpreter/references.h"

namespace cvm {

struct Superinstruction {
  std::array<Handler, 3> parts;  // The third may be null.
  Handler fused;
};

namespace {

using namespace op;

template <class... Operations>
struct OneOf {};

template <class... Left, class... Right>
constexpr OneOf<Left..., Right...> operator|(OneOf<Left...>, OneOf<Right...>) {
  return {};
}

template <class... Operations>
constexpr OneOf<Operations...> kAny;

template <class T, size_t... kSizes>
constexpr auto joined(const std::array<T, kSizes>&... arrays) {
  std::array<T, (kSizes + ...)> all{};
  auto next = all.begin();
  ((next = std::copy(arrays.begin(), arrays.end(), next)), ...);
  return all;
}

/// Every sequence that starts with `Chosen` and goes on with one operation from each set.
template <class... Chosen>
constexpr auto sequences() {
  return std::array{Superinstruction{{handlerOf<Chosen>()...}, handlerOf<Chosen...>()}};
}
template <class... Chosen, class... Options, class... Sets>
constexpr auto sequences(OneOf<Options...>, Sets... rest) {
  return joined(sequences<Chosen..., Options>(rest...)...);
}

constexpr From kSlot = From::Slot;
constexpr From kLast = From::Accumulator;
constexpr From kConstant = From::Immediate;
constexpr Counting kUncounted = Counting::None;
constexpr Counting kRetained = Counting::Retain;

template <Arithmetic kOperation, From kLeft>
constexpr auto kIntOperation =
    kAny<TaggedArithmetic<kOperation, kLeft, kSlot>, TaggedArithmetic<kOperation, kLeft, kConstant>>;
template <From kLeft>
constexpr auto kIntArithmetic =
    kIntOperation<Arithmetic::Add, kLeft> | kIntOperation<Arithmetic::Subtract, kLeft> |
    kIntOperation<Arithmetic::Multiply, kLeft> |
    kAny<DivideByConstant<Domain::Tagged, Arithmetic::Remainder, kLeft>,
         RemainderByMask<Domain::Tagged, kLeft>>;

template <Domain kDomain, Comparison kComparison, bool kCloses>
constexpr auto kTest = kAny<Compare<kDomain, kComparison, kLast, kSlot, kCloses>,
                            Compare<kDomain, kComparison, kLast, kConstant, kCloses>>;
template <Domain kDomain, bool kCloses>
constexpr auto kOrderTests =
    kTest<kDomain, Comparison::Less, kCloses> | kTest<kDomain, Comparison::AtMost, kCloses> |
    kTest<kDomain, Comparison::Greater, kCloses> | kTest<kDomain, Comparison::AtLeast, kCloses>;
/// Also the tests of a Bool, and for nil.
template <From kLeft, bool kCloses>
constexpr auto kConstantTests =
    kAny<Compare<Domain::Signed, Comparison::Equal, kLeft, kConstant, kCloses>,
         Compare<Domain::Signed, Comparison::NotEqual, kLeft, kConstant, kCloses>>;
template <bool kCloses>
constexpr auto kIntTests = kOrderTests<Domain::Tagged, kCloses> | kConstantTests<kLast, kCloses> |
                           kAny<Compare<Domain::Tagged, Comparison::NotEqual, kLast, kSlot, kCloses>>;

using Increment = TaggedArithmetic<Arithmetic::Add, kSlot, kConstant>;
using NilTest = Compare<Domain::Signed, Comparison::Equal, kLast, kConstant, false>;
constexpr auto kUnwraps = kAny<Unwrap<kLast, Form::Boxed, kUncounted>, Unwrap<kLast, Form::Raw, kUncounted>>;
constexpr auto kSteppings =
    kIntOperation<Arithmetic::Add, kSlot> | kAny<TaggedArithmetic<Arithmetic::Subtract, kSlot, kConstant>>;

template <From kOwner>
using ScalarField = Load<KnownField<kOwner>, Loading::Scalar, kUncounted>;
template <From kOwner>
using BoxedField = Load<KnownField<kOwner>, Loading::Boxed, kUncounted>;
template <From kOwner>
using UniqueField = Load<KnownField<kOwner>, Loading::Unique, kUncounted>;
using BoxedGlobal = Load<GlobalVariable<false>, Loading::Boxed, kUncounted>;
using UniqueGlobal = Load<GlobalVariable<false>, Loading::Unique, kUncounted>;
constexpr auto kFieldStores =
    kAny<Store<KnownField<kSlot>, true, kUncounted>, Store<KnownField<kSlot>, false, kRetained>,
         Store<KnownField<kSlot>, false, kUncounted>>;

template <class Element>
constexpr auto kElementLoads = kAny<GetElement<Element, kSlot, kSlot>, GetElement<Element, kLast, kSlot>,
                                    GetElement<Element, kSlot, kLast>>;
constexpr auto kArrayWrites =
    kAny<SetScalarElement<Word, kSlot, true>, SetScalarElement<Word, kLast, true>,
         SetScalarElement<Word, kSlot>, SetScalarElement<uint8_t, kSlot>, Append<Word, kRetained>,
         Append<Word>, Append<uint8_t>, Append<Word, kUncounted, true>>;
/// What is done with a container that has just been reached.
constexpr auto kInspections =
    kAny<GetElement<Word, kLast, kSlot>, GetElement<uint8_t, kLast, kSlot>, ScalarField<kLast>,
         BoxedField<kLast>, Length<Array, kLast>, GetEntry<kUncounted, false>>;
constexpr auto kWrites =
    kArrayWrites | kAny<GetElementUnique<kUncounted>, SetEntry, RemoveLast<Word, Form::Tagged>>;

constexpr auto kMoves =
    kAny<Move<kSlot, kUncounted>, Move<kLast, kUncounted>, Move<kSlot, kRetained>, op::Constant>;
constexpr auto kCalls = kAny<Call, CallMethod>;
constexpr auto kReturns =
    kAny<Return<kSlot, kUncounted>, Return<kLast, kUncounted>, Return<kConstant, kUncounted>>;

template <TypeKind kKind, Arithmetic kOperation, From kLeft>
constexpr auto kRawOperation =
    kAny<RawArithmetic<kKind, kOperation, kLeft, kSlot>, RawArithmetic<kKind, kOperation, kLeft, kConstant>>;
template <From kLeft>
constexpr auto kBitOperations = kAny<RawArithmetic<TypeKind::Word64, Arithmetic::BitXor, kLeft, kSlot>,
                                     RawArithmetic<TypeKind::Word64, Arithmetic::BitOr, kLeft, kSlot>> |
                                kRawOperation<TypeKind::Word64, Arithmetic::BitAnd, kLeft>;
constexpr auto kShifts = kAny<RawArithmetic<TypeKind::Word64, Arithmetic::ShiftRight, kSlot, kConstant>,
                              RawArithmetic<TypeKind::Word32, Arithmetic::ShiftLeft, kSlot, kConstant>,
                              RawArithmetic<TypeKind::Word64, Arithmetic::ShiftLeft, kSlot, kConstant>>;

template <TypeKind kKind, TypeKind kSum = kKind>
constexpr auto multiplyAdds() {
  constexpr auto kProducts =
      kRawOperation<kKind, Arithmetic::Multiply, kSlot> | kRawOperation<kKind, Arithmetic::Multiply, kLast>;
  return sequences(kProducts, kRawOperation<kSum, Arithmetic::Add, kLast>);
}

template <TypeKind kKind>
constexpr auto countedLoops() {
  return sequences(kAny<RawArithmetic<kKind, Arithmetic::Add, kSlot, kConstant>>,
                   kTest<domainOf(kKind), Comparison::Less, true>);
}

constexpr auto kSuperinstructions = joined(
    // The ends of loops.
    sequences(kSteppings | kAny<Length<Array, kSlot>, Length<Array, kLast>, GetElement<Word, kLast, kSlot>,
                                GetElement<Word, kSlot, kSlot>>,
              kIntTests<true>),
    sequences(kSteppings, kAny<Compare<Domain::Tagged, Comparison::Less, kSlot, kSlot, true>,
                               Compare<Domain::Tagged, Comparison::AtMost, kSlot, kSlot, true>>),
    sequences(kIntOperation<Arithmetic::Add, kLast>, kAny<Increment>,
              kTest<Domain::Tagged, Comparison::Less, true>),
    countedLoops<TypeKind::Int64>(), countedLoops<TypeKind::UInt64>(),
    // Expressions on Int.
    sequences(kIntArithmetic<kSlot> | kIntArithmetic<kLast> | kElementLoads<Word> |
                  kAny<ScalarField<kSlot>, ScalarField<kLast>, Length<Array, kSlot>>,
              kIntArithmetic<kLast> | kIntTests<false> | kAny<GetElement<Word, kSlot, kLast>>),
    sequences(kIntArithmetic<kSlot> | kIntArithmetic<kLast>,
              kAny<Increment, Call, Return<kLast, kUncounted>, Jump<false>>),
    sequences(kAny<TaggedArithmetic<Arithmetic::Remainder, kSlot, kSlot>>,
              kConstantTests<kLast, false> | kAny<Move<kSlot, kUncounted>>),
    // Expressions on raw numbers.
    sequences(kShifts | kBitOperations<kSlot> | kBitOperations<kLast>, kShifts | kBitOperations<kLast>),
    multiplyAdds<TypeKind::Int64>(), multiplyAdds<TypeKind::UInt64>(), multiplyAdds<TypeKind::Word64>(),
    multiplyAdds<TypeKind::Word32>(), multiplyAdds<TypeKind::Fix64, TypeKind::Int64>(),
    multiplyAdds<TypeKind::UFix64, TypeKind::UInt64>(),
    // Paths to containers.
    sequences(kAny<Dereference<kSlot, kUncounted>, Dereference<kLast, kUncounted>, BoxedField<kSlot>,
                   BoxedField<kLast>, BoxedGlobal> |
                  kElementLoads<Word>,
              kInspections),
    sequences(kAny<Unique, Dereference<kSlot, kUncounted>, UniqueField<kSlot>, UniqueGlobal,
                   GetElementUnique<kUncounted>>,
              kWrites),
    sequences(kElementLoads<Word> | kAny<Unique>,
              kAny<GetElement<Word, kSlot, kSlot>, SetScalarElement<Word, kLast, true>>),
    sequences(kElementLoads<Word>, kAny<Transfer<kRetained>, Unique>),
    sequences(kElementLoads<uint8_t> | kAny<HasEntry, BoxedField<kSlot>, BoxedField<kLast>>,
              kConstantTests<kLast, false>),
    sequences(kArrayWrites, kAny<Increment, SetScalarElement<Word, kSlot, true>>),
    sequences(kAny<ScalarField<kSlot>, ScalarField<kLast>> | kFieldStores,
              kAny<ScalarField<kSlot>> | kFieldStores),
    // Optionals.
    sequences(kAny<GetEntry<kUncounted, false>>, kAny<NilTest>, kUnwraps),
    sequences(kAny<GetEntry<kUncounted, false>>, kUnwraps | kConstantTests<kLast, false>),
    sequences(kAny<NilTest>, kUnwraps), sequences(kUnwraps, kAny<Jump<false>, Release>),
    // Calls, and the moves and releases around them.
    sequences(kMoves, kMoves | kCalls | kAny<Jump<false>, Increment> | kConstantTests<kSlot, true>),
    sequences(kMoves, kAny<Move<kSlot, kUncounted>>, kAny<CallValue>),
    sequences(kAny<Move<kSlot, kUncounted>>, kAny<CallValue>),
    sequences(kAny<Transfer<kUncounted>, Transfer<kRetained>>, kCalls | kMoves),
    sequences(kAny<Release>, kReturns | kAny<Release, Jump<false>, Increment>),
    sequences(kAny<Destroy, ScalarField<kSlot>, BorrowContainer<true>, SetEntry> | kFieldStores,
              kAny<Release>),
    sequences(
        kAny<GetCapture<kUncounted>>,
        kIntOperation<Arithmetic::Add, kLast> |
            kAny<Load<CellContent, Loading::Scalar, kUncounted>, Store<CellContent, false, kRetained>>));

using Prefix = std::pair<uintptr_t, uintptr_t>;

Prefix prefixOf(Handler first, Handler second) {
  return {reinterpret_cast<uintptr_t>(first), reinterpret_cast<uintptr_t>(second)};
}
Prefix prefixOf(const Superinstruction* sequence) { return prefixOf(sequence->parts[0], sequence->parts[1]); }

}  // namespace

void fuseSteps(MachineState& vm, std::span<Step> steps) {
  std::vector<const Superinstruction*>& sorted = vm.superinstructions;
  if (sorted.empty()) {
    sorted.reserve(kSuperinstructions.size());
    for (const Superinstruction& each : kSuperinstructions) sorted.push_back(&each);
    std::sort(sorted.begin(), sorted.end(),
              [](auto* left, auto* right) { return prefixOf(left) < prefixOf(right); });
  }
  // Going forward, the steps after this one still have their own handlers.
  for (size_t index = 0; index + 1 < steps.size(); ++index) {
    const Prefix wanted = prefixOf(steps[index].handler, steps[index + 1].handler);
    const Handler third = index + 2 < steps.size() ? steps[index + 2].handler : nullptr;
    auto candidate = std::partition_point(sorted.begin(), sorted.end(),
                                          [&](auto* each) { return prefixOf(each) < wanted; });
    for (; candidate != sorted.end() && prefixOf(*candidate) == wanted; ++candidate) {
      const Handler last = (*candidate)->parts[2];
      if (last == nullptr || last == third) steps[index].handler = (*candidate)->fused;
      if (last == third) break;
    }
  }
}

}  // namespace cvm
