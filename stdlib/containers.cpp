// The members of arrays and dictionaries. A result takes its element type from the receiver's run-time type,
// so it is packed as the receiver is, whatever the static type through which that is seen.
#include <algorithm>

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/conformance.h"
#include "runtime/dictionary.h"
#include "runtime/entitlements.h"
#include "runtime/equality.h"
#include "runtime/ownership.h"
#include "stdlib/catalog.h"
#include "vm/native_call.h"

namespace cvm {
namespace {

/// Calls `work` with the elements as a span of unsigned numbers of their size.
template <class Work>
auto withElements(const Array& array, Work work) {
  switch (elementSize(array.packing())) {
    case 1: return work(array.elements<uint8_t>());
    case 2: return work(array.elements<uint16_t>());
    case 4: return work(array.elements<uint32_t>());
    default: return work(array.elements<uint64_t>());
  }
}

Value copyOf(Runtime& runtime, const Type* type, const Array& source, size_t begin, size_t end) {
  Value copy = makeArray(runtime, type, end - begin);
  appendElements(runtime, copy.as<Array>(), source, begin, end);
  return copy;
}

size_t findBits(const Array& array, Word bits) {
  return withElements(array, [bits]<class T>(std::span<T> elements) {
    return static_cast<size_t>(std::find(elements.begin(), elements.end(), static_cast<T>(bits)) -
                               elements.begin());
  });
}

/// The position of the first element that equals argument one, or the length.
size_t search(NativeCall& call, const Array& array) {
  Runtime& runtime = call.runtime();
  const Type* element = array.type->element;
  runtime.meter.chargeBytes(array.length * elementSize(array.packing()));
  const bool isScalar = isRawPayload(element) || (element->form == Form::Tagged && isSmall(call.word(1)));
  if (isScalar && call.type(1) == element) return findBits(array, call.word(1));
  const Value needle = Value::share(withoutSomes(call.any(1).word()));
  if (element->form != Form::Boxed) {
    const bool isCandidate = needle.isNil() ? element->is(TypeKind::Optional)
                                            : kindOf(needle.word()) == withoutOptionals(element)->kind;
    if (!isCandidate) return array.length;
    const Word word = unbox(runtime, needle.word(), element);
    if (element->form == Form::Raw || !isObject(word)) return findBits(array, word);
  }
  if (element->isComposite(CompositeKind::Enum)) return findBits(array, needle.word());
  for (size_t index = 0; index < array.length; ++index) {
    if (element->is(TypeKind::String)
            ? valuesEqual(runtime, needle.word(), array.elements<Word>()[index])
            : valuesEqual(runtime, needle.word(), elementAt(runtime, array, index).word()))
      return index;
  }
  return array.length;
}

Value contains(NativeCall& call) {
  const Array& array = call.array(0);
  return Value::boolean(search(call, array) < array.length);
}

Value firstIndex(NativeCall& call) {
  const Array& array = call.array(0);
  const size_t index = search(call, array);
  return index < array.length ? Value::smallInt(static_cast<int64_t>(index)) : Value::nil();
}

Value reverse(NativeCall& call) {
  const Array& array = call.array(0);
  Value copy = copyOf(call.runtime(), array.type, array, 0, array.length);
  withElements(copy.as<Array>(), [](auto elements) { std::reverse(elements.begin(), elements.end()); });
  return copy;
}

Array& growable(NativeCall& call) {
  Array& array = call.arrayInPlace(0);
  if (!array.type->is(TypeKind::VariableArray)) call.refuse();
  return array;
}

Value appendAll(NativeCall& call) {
  const Array& other = call.array(1);
  requireAppendable(call.runtime(), growable(call), other);
  appendElements(call.runtime(), growable(call), other, 0, other.length);
  return {};
}

int64_t sliceBound(Word bound) {
  if (!isSmall(bound)) raise(AbortCode::Overflow, "the index does not fit in a machine word");
  return smallValue(bound);
}

Value slice(NativeCall& call) {
  const Array& array = growable(call);
  const int64_t from = sliceBound(call.integer(1));
  const int64_t upTo = sliceBound(call.integer(2));
  const bool isOutside =
      std::min(from, upTo) < 0 || static_cast<uint64_t>(std::max(from, upTo)) > lengthOf(array);
  if (isOutside || from > upTo) {
    raise(isOutside ? AbortCode::ArraySliceIndices : AbortCode::InvalidSliceIndex,
          "from " + std::to_string(from) + " up to " + std::to_string(upTo) + ", and the size is " +
              std::to_string(lengthOf(array)));
  }
  return copyOf(call.runtime(), array.type, array, static_cast<size_t>(from), static_cast<size_t>(upTo));
}

Value toVariableSized(NativeCall& call) {
  const Array& array = call.array(0);
  return copyOf(call.runtime(), call.runtime().types.array(array.type->element), array, 0, array.length);
}

Value toConstantSized(NativeCall& call) {
  const Array& array = call.array(0);
  if (array.length != call.typeArgument(0)->size) return Value::nil();
  const Type* type = call.runtime().types.constantArray(array.type->element, array.length);
  return copyOf(call.runtime(), type, array, 0, array.length);
}

Value keys(NativeCall& call) { return keysOf(call.runtime(), call.dictionary(0)); }

Value values(NativeCall& call) { return valuesOf(call.runtime(), call.dictionary(0)); }

/// The array in argument zero, with `element` as its element type if that is narrower. The compiler builds
/// the results of `map` and `filter` by their static types, and Flow gives them those that it finds when they
/// run.
Value narrowed(NativeCall& call, const Type* element) {
  Runtime& runtime = call.runtime();
  const Array& array = call.array(0);
  if (element == array.type->element || !isSubtype(element, array.type->element)) return Value::share(&array);
  element = restrictType(runtime.types, element, array.type->element);
  runtime.meter.charge(array.length);
  Value result = makeArray(runtime, runtime.types.withElement(array.type, element), array.length);
  // An element was given the levels of `?` that the static type has, and may now have fewer.
  const bool losesLevels = !isTopType(withoutOptionals(element));
  for (size_t index = 0; index < array.length; ++index) {
    Value item = elementAt(runtime, array, index);
    if (losesLevels) item = Value::share(withoutSomes(item.word()));
    if (!conformsTo(runtime, item.word(), element)) return Value::share(&array);
    appendElement(runtime, result.as<Array>(), item);
  }
  return result;
}

Value mappedBy(NativeCall& call) {
  const Value function = call.any(1);
  if (!isObjectOf(function.word(), ObjectKind::Closure)) call.refuse();
  return narrowed(call, function.as<Closure>().type->element);
}

/// The same levels of `?` around a reference to what is inside them.
const Type* lentType(TypeTable& types, const Type* element) {
  return element->is(TypeKind::Optional) ? types.optional(lentType(types, element->element))
                                         : types.reference(element);
}

Value filteredFrom(NativeCall& call) {
  const auto isReference = [](const Type* type) { return withoutOptionals(type)->is(TypeKind::Reference); };
  const Type* element = call.arrayInPlace(1).type->element;
  const bool isLent = isReference(call.array(0).type->element) && !isReference(element);
  return narrowed(call, isLent ? lentType(call.runtime().types, element) : element);
}

constexpr uint16_t kConserves = Builtin::kConserves;
constexpr uint16_t kMoves = Builtin::kMutates | Builtin::kConserves;
constexpr uint16_t kVisits = Builtin::kLendsElements | Builtin::kCallsBack;

// clang-format off
constexpr Builtin kRows[] = {
    {"Array", "length", "let length: Int", Opcode::ArrayLength, kConserves},
    {"Array", "contains", "view fun contains(_ element: Element): Bool",
     {Expansion::Contains, contains}, Builtin::kComparesElements},
    {"Array", "firstIndex", "view fun firstIndex(of: Element): Int?", firstIndex, Builtin::kComparesElements},
    {"Array", "reverse", "view fun reverse(): Self", reverse},
    {"Array", "filter", "view fun filter(_ f: view fun(Element): Bool): [Element]", Expansion::Filter, kVisits},
    {"Array", "map", "fun map<U>(_ transform: fun(Element): U): [U]",
     Expansion::Map, kVisits | Builtin::kKeepsSize},

    {"VariableArray", "append", "access(Mutate | Insert) fun append(_ element: Element)", Opcode::Append, kMoves},
    {"VariableArray", "appendAll", "access(Mutate | Insert) fun appendAll(_ other: Self)",
     appendAll, Builtin::kMutates},
    {"VariableArray", "insert", "access(Mutate | Insert) fun insert(at: Integer, _ element: Element)",
     Opcode::InsertElement, kMoves},
    {"VariableArray", "remove", "access(Mutate | Remove) fun remove(at: Integer): Element",
     Opcode::RemoveElement, kMoves},
    {"VariableArray", "removeFirst", "access(Mutate | Remove) fun removeFirst(): Element",
     Opcode::RemoveFirst, kMoves},
    {"VariableArray", "removeLast", "access(Mutate | Remove) fun removeLast(): Element",
     Opcode::RemoveLast, kMoves},
    {"VariableArray", "concat", "view fun concat(_ other: Self): Self", Opcode::JoinArrays},
    {"VariableArray", "slice", "view fun slice(from: Int, upTo: Int): Self", slice},
    {"VariableArray", "toConstantSized", "view fun toConstantSized<T>(): T?",
     toConstantSized, Builtin::kNone, Builtin::TypeArgument::SizedReceiver},
    {"ConstantArray", "toVariableSized", "view fun toVariableSized(): [Element]", toVariableSized},

    {"Dictionary", "length", "let length: Int", Opcode::DictionaryLength, kConserves},
    {"Dictionary", "keys", "let keys: [Key]", {Expansion::Keys, keys}, kConserves},
    {"Dictionary", "values", "let values: [Element]", {Expansion::Values, values}},
    {"Dictionary", "containsKey", "view fun containsKey(_ key: Key): Bool", Opcode::HasEntry, kConserves},
    {"Dictionary", "insert", "access(Mutate | Insert) fun insert(key: Key, _ value: Element): Element?",
     Opcode::InsertEntry, kMoves},
    {"Dictionary", "remove", "access(Mutate | Remove) fun remove(key: Key): Element?", Opcode::RemoveEntry, kMoves},
    {"Dictionary", "forEachKey", "fun forEachKey(_ function: fun(Key): Bool)",
     Expansion::ForEachKey, kConserves | Builtin::kCallsBack},

    // No type has this name: only the compiler calls these.
    {"$Array", "mappedBy", "view fun mappedBy(_ transform: Any): Any", mappedBy},
    {"$Array", "filteredFrom", "view fun filteredFrom(_ source: Any): Any", filteredFrom},
};
// clang-format on

}  // namespace

BuiltinCatalog::Group containerBuiltins() { return kRows; }

}  // namespace cvm
