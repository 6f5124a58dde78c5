// Sequences of steps that run as one, without a dispatch in between.
//
// Only the first step's handler is replaced. The others stay where they are, so a jump into the middle and a
// slow path that leaves the sequence both find ordinary code. The families below are those that
// `bench/sequences` counts most often; each is a product, so that it covers the variants of a common idiom.
#include <algorithm>

#include "vm/interpreter/branches.h"
#include "vm/interpreter/calls.h"
#include "vm/interpreter/casts.h"
#include "vm/interpreter/composites.h"
#include "vm/interpreter/dictionaries.h"
#include "vm/interpreter/interpreter.h"
#include "vm/interpreter/places.h"
#include "vm/interpreter/references.h"
#include "vm/interpreter/strings.h"

namespace cvm {
namespace {

using namespace op;

constexpr size_t kLongestSequence = 4;
using Identities = std::array<uint64_t, kLongestSequence>;

/// No operation has this identity: `Constant`, whose kind is zero, gets it one more.
constexpr uint64_t kEnd = 0;
constexpr uint64_t identityOf(const Operation& operation) { return operation.identity() + 1; }

struct Superinstruction {
  Identities parts;
  Handler fused;
};

template <class... Ops>
struct OneOf {};

template <class... Left, class... Right>
constexpr OneOf<Left..., Right...> operator|(OneOf<Left...>, OneOf<Right...>) {
  return {};
}

template <class... Ops>
constexpr OneOf<Ops...> kAny;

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
  return std::array{Superinstruction{{identityOf(Chosen::kOperation)...}, handlerOf<Chosen...>()}};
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

// Numbers.

template <Arithmetic kArithmetic, From kLeft>
constexpr auto kIntOperation =
    kAny<TaggedArithmetic<kArithmetic, kLeft, kSlot>, TaggedArithmetic<kArithmetic, kLeft, kConstant>>;
template <From kLeft>
using Modulo = DivideByConstant<Domain::Tagged, Arithmetic::Remainder, kLeft>;
template <From kLeft>
constexpr auto kIntSums = kIntOperation<Arithmetic::Add, kLeft> | kIntOperation<Arithmetic::Subtract, kLeft>;
template <From kLeft>
constexpr auto kIntArithmetic =
    kIntSums<kLeft> | kIntOperation<Arithmetic::Multiply, kLeft> | kAny<Modulo<kLeft>>;
using Increment = TaggedArithmetic<Arithmetic::Add, kSlot, kConstant>;
constexpr auto kSteppings =
    kIntOperation<Arithmetic::Add, kSlot> | kAny<TaggedArithmetic<Arithmetic::Subtract, kSlot, kConstant>>;

template <TypeKind kKind, Arithmetic kArithmetic, From kLeft>
constexpr auto kRawOperation = kAny<RawArithmetic<kKind, kArithmetic, kLeft, kSlot>,
                                    RawArithmetic<kKind, kArithmetic, kLeft, kConstant>>;
/// Also those of a `UFix64`.
constexpr auto kBalanceChanges = kRawOperation<TypeKind::UInt64, Arithmetic::Add, kLast> |
                                 kAny<RawArithmetic<TypeKind::UInt64, Arithmetic::Subtract, kLast, kSlot>>;
constexpr auto kBitOperations = kAny<RawArithmetic<TypeKind::Word64, Arithmetic::BitXor, kLast, kSlot>,
                                     RawArithmetic<TypeKind::Word64, Arithmetic::BitOr, kLast, kSlot>> |
                                kRawOperation<TypeKind::Word64, Arithmetic::BitAnd, kLast>;
constexpr auto kShifts = kAny<RawArithmetic<TypeKind::Word64, Arithmetic::ShiftRight, kSlot, kConstant>,
                              RawArithmetic<TypeKind::Word32, Arithmetic::ShiftLeft, kSlot, kConstant>,
                              RawArithmetic<TypeKind::Word64, Arithmetic::ShiftLeft, kSlot, kConstant>>;

template <TypeKind kKind, TypeKind kSum = kKind>
constexpr auto multiplyAdds() {
  return sequences(
      kRawOperation<kKind, Arithmetic::Multiply, kSlot> | kRawOperation<kKind, Arithmetic::Multiply, kLast>,
      kAny<RawArithmetic<kSum, Arithmetic::Add, kLast, kSlot>>);
}

// Tests.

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
constexpr auto kIntTests = kOrderTests<Domain::Tagged, kCloses> | kConstantTests<kLast, kCloses>;
using NilTest = Compare<Domain::Signed, Comparison::Equal, kLast, kConstant, false>;
using LoopTest = Compare<Domain::Tagged, Comparison::Less, kLast, kSlot, true>;
constexpr auto kCaseTests =
    kAny<CompareWide<Comparison::Equal, kLast, false>, CompareWide<Comparison::NotEqual, kLast, false>>;
constexpr auto kBalanceTests = kAny<Compare<Domain::Unsigned, Comparison::Less, kLast, kSlot, false>,
                                    Compare<Domain::Unsigned, Comparison::AtMost, kLast, kSlot, false>,
                                    Compare<Domain::Unsigned, Comparison::Greater, kLast, kSlot, false>,
                                    Compare<Domain::Unsigned, Comparison::AtLeast, kLast, kSlot, false>,
                                    Compare<Domain::Signed, Comparison::NotEqual, kLast, kSlot, false>>;

// Paths to values.

template <From kOwner>
using ScalarField = Load<KnownField<kOwner>, Loading::Scalar, kUncounted>;
template <From kOwner>
using CheckedField = Load<KnownField<kOwner>, Loading::Checked, kUncounted>;
template <From kOwner>
using UniqueField = Load<KnownField<kOwner>, Loading::Unique, kUncounted>;
using FieldByName = Load<NamedField<false>, Loading::Scalar, kUncounted>;
using CheckedGlobal = Load<GlobalVariable<false>, Loading::Checked, kUncounted>;
using UniqueGlobal = Load<GlobalVariable<false>, Loading::Unique, kUncounted>;
using RawStore = Store<KnownField<kSlot>, false, kUncounted>;
using IntStore = Store<KnownField<kSlot>, true, kRetained>;
constexpr auto kFieldStores = kAny<RawStore, IntStore, Store<KnownField<kSlot>, true, kUncounted>>;
constexpr auto kFirstStores =
    kAny<Store<KnownField<kLast>, false, kUncounted>, Store<KnownField<kLast>, false, kRetained>>;
constexpr auto kFollowings = kAny<Dereference<kSlot, kUncounted>, Dereference<kLast, kUncounted>>;
constexpr auto kInnerFields = kAny<ScalarField<kLast>, CheckedField<kLast>, UniqueField<kLast>>;
constexpr auto kScalarFields = kAny<ScalarField<kSlot>, ScalarField<kLast>>;

using UnwrapSame = Unwrap<Payload::Same, kLast, kUncounted>;
constexpr auto kUnwraps = kAny<UnwrapSame, Unwrap<Payload::Raw, kLast, kUncounted>>;
using Anchor = Borrow<false>;
using AnchorInner = Borrow<true>;

// Containers.

template <Packing kPacking>
constexpr auto kElementLoads = kAny<GetElement<kPacking, kSlot, kSlot>, GetElement<kPacking, kLast, kSlot>,
                                    GetElement<kPacking, kSlot, kLast>>;
constexpr auto kWordLoads = kElementLoads<Packing::Raw64>;
using InnerWordLoad = GetElement<Packing::Raw64, kLast, kSlot>;
using IntElementStore = SetScalarElement<Packing::Counted, kSlot>;
using LastElementStore = SetScalarElement<Packing::Counted, kLast>;
using IntAppend = Append<Packing::Counted, kRetained>;
using IntPop = RemoveAtEnd<Packing::Counted, false, false>;
constexpr auto kArrayWrites =
    kAny<IntElementStore, SetScalarElement<Packing::Raw64, kSlot>, SetScalarElement<Packing::UInt8, kSlot>,
         IntAppend, Append<Packing::UInt8>, Append<Packing::Counted, kUncounted, true>>;
constexpr auto kLookups = kAny<GetEntry<Keys::Raw, kUncounted>, GetEntry<Keys::Texts, kUncounted>,
                               GetEntry<Keys::Mixed, kUncounted>, GetEntry<Keys::Cases, kUncounted>>;
constexpr auto kUniqueLookups =
    kAny<GetEntry<Keys::Raw, kUncounted, true>, GetEntry<Keys::Texts, kUncounted, true>,
         GetEntry<Keys::Mixed, kUncounted, true>>;
/// What is done with a container that has just been reached.
constexpr auto kInspections =
    kAny<InnerWordLoad, GetElement<Packing::UInt8, kLast, kSlot>, ArrayLength<kLast>> | kInnerFields;

// Calls.

constexpr auto kMoves =
    kAny<Move<kSlot, kUncounted>, Move<kLast, kUncounted>, Move<kSlot, kRetained>, op::Constant<kUncounted>>;
constexpr auto kCalls = kAny<Call, CallMethod>;
constexpr auto kReturns =
    kAny<Return<kSlot, kUncounted>, Return<kLast, kUncounted>, Return<kConstant, kUncounted>>;

constexpr auto kSuperinstructions = joined(
    // The ends of loops.
    sequences(kSteppings | kAny<ArrayLength<kSlot>, ArrayLength<kLast>, InnerWordLoad>, kIntTests<true>),
    sequences(kSteppings, kAny<Compare<Domain::Tagged, Comparison::Less, kSlot, kSlot, true>,
                               Compare<Domain::Tagged, Comparison::NotEqual, kLast, kSlot, true>>),
    sequences(kIntOperation<Arithmetic::Add, kLast> | kArrayWrites | kAny<Release>, kAny<Increment>,
              kAny<LoopTest>),
    sequences(kAny<RawArithmetic<TypeKind::UInt64, Arithmetic::Add, kSlot, kConstant>>,
              kTest<Domain::Unsigned, Comparison::Less, true>),
    sequences(kAny<RawArithmetic<TypeKind::Int64, Arithmetic::Add, kSlot, kConstant>>,
              kTest<Domain::Signed, Comparison::Less, true>),
    sequences(kAny<NextEntry>,
              kAny<NilTest, Compare<Domain::Signed, Comparison::NotEqual, kLast, kConstant, true>>),
    // Expressions on Int.
    sequences(
        kIntArithmetic<kSlot> | kIntArithmetic<kLast> | kWordLoads | kScalarFields | kAny<ArrayLength<kSlot>>,
        kIntOperation<Arithmetic::Add, kLast> | kIntOperation<Arithmetic::Multiply, kLast> |
            kAny<TaggedArithmetic<Arithmetic::Subtract, kLast, kConstant>, Modulo<kLast>,
                 GetElement<Packing::Raw64, kSlot, kLast>>),
    sequences(kWordLoads | kScalarFields |
                  kAny<ArrayLength<kSlot>, Modulo<kSlot>, Increment,
                       TaggedArithmetic<Arithmetic::Subtract, kSlot, kConstant>>,
              kIntTests<false>),
    sequences(kIntSums<kSlot> | kAny<TaggedArithmetic<Arithmetic::Add, kLast, kSlot>>,
              kAny<Increment, Call, Return<kLast, kUncounted>, Jump<false>,
                   GetElement<Packing::UInt8, kSlot, kLast>, IntAppend>),
    sequences(
        kAny<TaggedArithmetic<Arithmetic::Remainder, kSlot, kSlot>, RemainderByMask<Domain::Tagged, kSlot>>,
        kConstantTests<kLast, false> | kAny<Move<kSlot, kUncounted>>),
    sequences(kAny<TaggedArithmetic<Arithmetic::Remainder, kSlot, kSlot>,
                   TaggedArithmetic<Arithmetic::Add, kSlot, kSlot>>,
              kAny<Move<kSlot, kUncounted>>, kAny<Move<kSlot, kUncounted>>, kConstantTests<kLast, true>),
    // Expressions on raw numbers.
    sequences(kShifts | kBitOperations, kShifts | kBitOperations), multiplyAdds<TypeKind::Int64>(),
    multiplyAdds<TypeKind::UInt64>(), multiplyAdds<TypeKind::Word64>(),
    multiplyAdds<TypeKind::Fix64, TypeKind::Int64>(), multiplyAdds<TypeKind::UFix64, TypeKind::UInt64>(),
    // Fields.
    sequences(kScalarFields | kAny<FieldByName>, kBalanceTests | kAny<ScalarField<kSlot>>),
    sequences(kScalarFields, kBalanceChanges), sequences(kScalarFields, kBalanceChanges, kAny<RawStore>),
    sequences(kScalarFields, kIntSums<kLast>, kAny<IntStore>),
    sequences(kFieldStores, kAny<ScalarField<kSlot>, Release, Jump<false>> | kFieldStores),
    sequences(kAny<CheckedField<kSlot>, CheckedField<kLast>>,
              kConstantTests<kLast, false> | kCaseTests | kAny<Switch<Subject::RawValue, false>>),
    sequences(kAny<CheckedField<kSlot>, CheckedField<kLast>>, kAny<NilTest>, kUnwraps),
    // Making composites.
    sequences(kAny<Allocate>, kFirstStores),
    sequences(kAny<Allocate> | kFirstStores, kFirstStores, kFirstStores),
    sequences(kFirstStores, kFirstStores | kAny<Return<kLast, kUncounted>>),
    // Paths to containers.
    sequences(kFollowings | kAny<CheckedField<kSlot>, CheckedField<kLast>, CheckedGlobal> | kWordLoads,
              kInspections),
    sequences(kAny<GetContract<kUncounted>>, kAny<Dereference<kLast, kUncounted>>, kInnerFields),
    sequences(kAny<Unique, Dereference<kSlot, kUncounted>, UniqueField<kSlot>, UniqueGlobal,
                   GetElementUnique<kUncounted>>,
              kArrayWrites | kAny<GetElementUnique<kUncounted>, IntPop>),
    sequences(kWordLoads | kAny<Unique>,
              kAny<GetElement<Packing::Raw64, kSlot, kSlot>, LastElementStore, Transfer<kRetained>>),
    sequences(kElementLoads<Packing::UInt8> |
                  kAny<HasEntry<Keys::Raw>, HasEntry<Keys::Texts>, HasEntry<Keys::Mixed>, IsInstance<true>>,
              kConstantTests<kLast, false>),
    sequences(kArrayWrites | kAny<LastElementStore>, kAny<Increment, IntElementStore, Jump<false>>),
    sequences(kAny<GetElement<Packing::Raw64, kSlot, kSlot>, GetCharacter>, kCaseTests),
    sequences(kWordLoads, kAny<Transfer<kRetained>>, kAny<Increment, CheckedField<kLast>>),
    // Stacks and queues.
    sequences(kAny<IntPop>, kAny<IntPop, LastElementStore> | kConstantTests<kLast, false>),
    sequences(kAny<Release>, kAny<IntPop>), sequences(kAny<Release>, kAny<IntPop>, kAny<IntPop>),
    sequences(kAny<ScalarField<kSlot>>, kAny<Release>, kAny<IntAppend, IntPop, Jump<false>>),
    sequences(
        kAny<TaggedArithmetic<Arithmetic::Add, kLast, kSlot>,
             TaggedArithmetic<Arithmetic::Multiply, kLast, kSlot>, GetElement<Packing::Raw64, kSlot, kLast>>,
        kAny<IntAppend>, kAny<Jump<false>>),
    // Entries and optionals.
    sequences(kLookups | kUniqueLookups, kAny<NilTest>, kAny<UnwrapSame>),
    sequences(kLookups, kAny<NilTest>, kAny<Unwrap<Payload::Raw, kLast, kUncounted>>),
    sequences(kLookups, kUnwraps | kConstantTests<kLast, false>),
    sequences(kAny<CheckedField<kSlot>, CheckedField<kLast>>, kLookups), sequences(kAny<NilTest>, kUnwraps),
    sequences(kUnwraps, kAny<Jump<false>, Release, ScalarField<kLast>, RawStore>),
    // References.
    sequences(kAny<Anchor>,
              kAny<CheckedField<kSlot>, UniqueField<kSlot>, GetElement<Packing::Raw64, kSlot, kSlot>,
                   GetElementUnique<kUncounted>>,
              kAny<AnchorInner>, kAny<Release>),
    sequences(kAny<UnwrapSame>, kAny<AnchorInner, Borrow<true, true>>),
    sequences(kAny<AnchorInner>, kAny<Release>),
    // Calls, and the moves and releases around them.
    sequences(kMoves, kMoves | kCalls | kAny<Jump<false>, Increment>),
    sequences(kMoves, kAny<Move<kSlot, kUncounted>>, kCalls | kAny<CallValue>),
    sequences(kAny<Move<kSlot, kUncounted>>,
              kAny<CallValue> | kConstantTests<kSlot, true> | kConstantTests<kLast, true>),
    sequences(kAny<Transfer<kUncounted>, Transfer<kRetained>, Dereference<kSlot, kUncounted>>,
              kCalls | kAny<Move<kSlot, kUncounted>>),
    sequences(kAny<Release>, kReturns | kAny<Release, Jump<false>, Increment>),
    sequences(kAny<Destroy, ScalarField<kSlot>>, kAny<Release>),
    sequences(kAny<GetCapture<kUncounted>>,
              kIntOperation<Arithmetic::Add, kLast> |
                  kAny<Load<CellContent, Loading::Scalar, kUncounted>, Store<CellContent, true, kRetained>>));

/// A sequence comes before those that it begins. Sorting them while compiling would exceed what compilers
/// allow.
std::vector<const Superinstruction*> sortedSuperinstructions() {
  std::vector<const Superinstruction*> sorted;
  sorted.reserve(kSuperinstructions.size());
  for (const Superinstruction& each : kSuperinstructions) sorted.push_back(&each);
  std::ranges::sort(sorted, {},
                    [](const Superinstruction* each) -> const Identities& { return each->parts; });
  return sorted;
}

/// The handler of the longest sequence that `operations` begin with, or null.
Handler fusedHandler(std::span<const Operation> operations) {
  static const std::vector<const Superinstruction*> kSorted = sortedSuperinstructions();
  std::span<const Superinstruction* const> candidates = kSorted;
  Handler longest = nullptr;
  for (size_t part = 0; part < std::min(operations.size(), kLongestSequence) && !candidates.empty(); ++part) {
    const auto wanted = identityOf(operations[part]);
    const auto isBefore = [&](const Superinstruction* each) { return each->parts[part] < wanted; };
    const auto isMatch = [&](const Superinstruction* each) { return each->parts[part] == wanted; };
    const auto first = std::partition_point(candidates.begin(), candidates.end(), isBefore);
    candidates = {first, std::partition_point(first, candidates.end(), isMatch)};
    if (!candidates.empty() && (part + 1 == kLongestSequence || candidates.front()->parts[part + 1] == kEnd))
      longest = candidates.front()->fused;
  }
  return longest;
}

}  // namespace

void fuseSteps(Routine& routine) {
  for (size_t index = 0; index < routine.steps.size(); ++index) {
    if (const Handler fused = fusedHandler(std::span(routine.operations).subspan(index)))
      routine.steps[index].handler = fused;
  }
}

}  // namespace cvm
