// The members of arrays and dictionaries. A result takes its element type from the receiver's run-time type,
// so it is packed as the receiver is, whatever the static type through which that is seen.
#include <algorithm>

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/conformance.h"
#include "runtime/dictionary.h"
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
size_t search(NativeCall& call) {
  Runtime& runtime = call.runtime();
  const Array& array = call.array(0);
  const Type* element = array.type->element;
  const Value needle = Value::share(withoutSomes(call.any(1).word()));
  runtime.meter.chargeBytes(array.length * elementSize(array.packing()));
  if (element->form != Form::Boxed) {
    if (kindOf(needle.word()) != element->kind) return array.length;
    const Word word = unbox(needle.word(), element);
    if (element->form == Form::Raw || isSmall(word)) return findBits(array, word);
  }
  for (size_t index = 0; index < array.length; ++index) {
    if (valuesEqual(runtime, needle.word(), elementAt(runtime, array, index).word())) return index;
  }
  return array.length;
}

Value contains(NativeCall& call) { return Value::boolean(search(call) < call.array(0).length); }

Value firstIndex(NativeCall& call) {
  const size_t index = search(call);
  return index < call.array(0).length ? Value::smallInt(static_cast<int64_t>(index)) : Value::nil();
}

Value reverse(NativeCall& call) {
  const Array& array = call.array(0);
  Value copy = copyOf(call.runtime(), array.type, array, 0, array.length);
  withElements(copy.as<Array>(), [](auto elements) { std::reverse(elements.begin(), elements.end()); });
  return copy;
}

Array& growable(NativeCall& call) {
  Array& array = call.array(0);
  if (!array.type->is(TypeKind::VariableArray)) call.refuse();
  return array;
}

/// Argument one, whose elements must suit the receiver's run-time type.
const Array& compatibleArray(NativeCall& call) {
  const Array& other = call.array(1);
  const Type* element = call.array(0).type->element;
  if (isSubtype(other.type->element, element)) return other;
  for (size_t index = 0; index < other.length; ++index) {
    requireArgumentOf(call.runtime(), elementAt(call.runtime(), other, index).word(), element,
                      other.type->element);
  }
  return other;
}

Value appendAll(NativeCall& call) {
  const Array& other = compatibleArray(call);
  appendElements(call.runtime(), growable(call), other, 0, other.length);
  return {};
}

Value concat(NativeCall& call) {
  const Array& first = growable(call);
  const Array& second = compatibleArray(call);
  Value joined = makeArray(call.runtime(), first.type, first.length + second.length);
  appendElements(call.runtime(), joined.as<Array>(), first, 0, first.length);
  appendElements(call.runtime(), joined.as<Array>(), second, 0, second.length);
  return joined;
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
      std::min(from, upTo) < 0 || static_cast<uint64_t>(std::max(from, upTo)) > array.length;
  if (isOutside || from > upTo) {
    raise(isOutside ? AbortCode::ArraySliceIndices : AbortCode::InvalidSliceIndex,
          "from " + std::to_string(from) + " up to " + std::to_string(upTo) + ", and the size is " +
              std::to_string(array.length));
  }
  return copyOf(call.runtime(), array.type, array, static_cast<size_t>(from), static_cast<size_t>(upTo));
}

Value insert(NativeCall& call) {
  Array& array = growable(call);
  requireNotIterating(array);
  const Value element = call.any(2);
  requireArgumentOf(call.runtime(), element.word(), array.type->element, call.type(2));
  insertElement(call.runtime(), array, checkIndex(call.integer(1), array, array.length + 1), element);
  return {};
}

Value removeAt(NativeCall& call, Word index) {
  Array& array = growable(call);
  requireNotIterating(array);
  return removeElement(call.runtime(), array, checkIndex(index, array, array.length));
}

Value remove(NativeCall& call) { return removeAt(call, call.integer(1)); }
Value removeFirst(NativeCall& call) { return removeAt(call, makeSmall(0)); }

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

Value values(NativeCall& call) {
  Runtime& runtime = call.runtime();
  const Dictionary& dictionary = call.dictionary(0);
  const Type* element = dictionary.type->element;
  runtime.meter.chargeBytes(dictionary.used * sizeof(Dictionary::Entry));
  Value result = makeArray(runtime, runtime.types.array(element), dictionary.length);
  for (const Dictionary::Entry& entry : dictionary.allEntries()) {
    if (entry.key == kAbsent) continue;
    const Value copy = transfer(runtime, entry.value);
    appendWord(runtime, result.as<Array>(),
               element->form == Form::Boxed ? copy.word() : unbox(copy.word(), element));
  }
  return result;
}

constexpr uint16_t kConserves = Builtin::kConserves;
constexpr uint16_t kMoves = Builtin::kMutates | Builtin::kConserves;

// clang-format off
constexpr Builtin kRows[] = {
    {"Array", "length", "let length: Int", nullptr, kConserves},
    {"Array", "contains", "view fun contains(_ element: Element): Bool", contains, Builtin::kComparesElements},
    {"Array", "firstIndex", "view fun firstIndex(of: Element): Int?", firstIndex, Builtin::kComparesElements},
    {"Array", "reverse", "view fun reverse(): Self", reverse},
    {"Array", "filter", "view fun filter(_ f: view fun(Element): Bool): [Element]",
     nullptr, Builtin::kLendsElements},
    {"Array", "map", "fun map<U>(_ transform: fun(Element): U): [U]",
     nullptr, Builtin::kLendsElements | Builtin::kKeepsSize},

    {"VariableArray", "append", "access(Mutate | Insert) fun append(_ element: Element)", nullptr, kMoves},
    {"VariableArray", "appendAll", "access(Mutate | Insert) fun appendAll(_ other: Self)",
     appendAll, Builtin::kMutates},
    {"VariableArray", "insert", "access(Mutate | Insert) fun insert(at: Integer, _ element: Element)",
     insert, kMoves},
    {"VariableArray", "remove", "access(Mutate | Remove) fun remove(at: Integer): Element", remove, kMoves},
    {"VariableArray", "removeFirst", "access(Mutate | Remove) fun removeFirst(): Element", removeFirst, kMoves},
    {"VariableArray", "removeLast", "access(Mutate | Remove) fun removeLast(): Element", nullptr, kMoves},
    {"VariableArray", "concat", "view fun concat(_ other: Self): Self", concat},
    {"VariableArray", "slice", "view fun slice(from: Int, upTo: Int): Self", slice},
    {"VariableArray", "toConstantSized", "view fun toConstantSized<T>(): T?",
     toConstantSized, Builtin::kNone, Builtin::TypeArgument::SizedReceiver},
    {"ConstantArray", "toVariableSized", "view fun toVariableSized(): [Element]", toVariableSized},

    {"Dictionary", "length", "let length: Int", nullptr, kConserves},
    {"Dictionary", "keys", "let keys: [Key]", keys, kConserves},
    {"Dictionary", "values", "let values: [Element]", values},
    {"Dictionary", "containsKey", "view fun containsKey(_ key: Key): Bool", nullptr, kConserves},
    {"Dictionary", "insert", "access(Mutate | Insert) fun insert(key: Key, _ value: Element): Element?",
     nullptr, kMoves},
    {"Dictionary", "remove", "access(Mutate | Remove) fun remove(key: Key): Element?", nullptr, kMoves},
    {"Dictionary", "forEachKey", "fun forEachKey(_ function: fun(Key): Bool)", nullptr, kConserves},
};
// clang-format on

}  // namespace

BuiltinCatalog::Group containerBuiltins() { return kRows; }

}  // namespace cvm
