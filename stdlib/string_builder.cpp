// StringBuilder. As on Flow, the copies of a builder share their text, so its one field is a reference to
// the state: an array of the String so far and the number of bytes that were appended.
#include "runtime/array.h"
#include "runtime/composite.h"
#include "runtime/ownership.h"
#include "runtime/text/string.h"
#include "stdlib/catalog.h"
#include "vm/native_call.h"

namespace cvm {
namespace {

struct State {
  Word& text;
  Word& appendedBytes;
};

State stateOf(const NativeCall& call) {
  const Composite& builder = call.composite(0);
  if (builder.layout().fields.size() != 1) call.refuse();
  const Value field = fieldOf(call.runtime(), builder, builder.layout().fields.front());
  const Word target = isObjectOf(field.word(), ObjectKind::Reference) ? field.as<Reference>().target : kNil;
  if (!isObjectOf(target, ObjectKind::Array)) call.refuse();
  const Array& array = *toObject<Array>(target);
  if (!array.type->element->is(TypeKind::AnyStruct) || array.length != 2) call.refuse();
  const std::span<Word> slots = array.elements<Word>();
  if (!isObjectOf(slots[0], ObjectKind::String) || !isSmall(slots[1])) call.refuse();
  return {slots[0], slots[1]};
}

Value makeBuilder(NativeCall& call) {
  Runtime& runtime = call.runtime();
  const Value state = makeArray(runtime, runtime.types.array(primitive(TypeKind::AnyStruct)), 2);
  appendWord(runtime, state.as<Array>(), makeNormalizedString(runtime, {}).word());
  appendWord(runtime, state.as<Array>(), makeSmall(0));
  return makeComposite(runtime, runtime.types.find("StringBuilder"), {makeReference(runtime, state.word())});
}

Value append(NativeCall& call) {
  const State state = stateOf(call);
  const String& text = call.string(1);
  state.appendedBytes += makeSmall(text.size);
  // The text leaves its slot meanwhile, so that it is unshared and grows in place.
  state.text = concatenate(call.runtime(), Value::adopt(std::exchange(state.text, kVoid)), text).take();
  return {};
}

Value clear(NativeCall& call) {
  const State state = stateOf(call);
  release(std::exchange(state.text, makeNormalizedString(call.runtime(), {}).take()));
  state.appendedBytes = makeSmall(0);
  return {};
}

Value toString(NativeCall& call) { return Value::share(stateOf(call).text); }

Value length(NativeCall& call) { return Value::share(stateOf(call).appendedBytes); }

constexpr Builtin kRows[] = {
    {"StringBuilder", "init", "view fun init(): StringBuilder", makeBuilder, Builtin::kStatic},
    {"StringBuilder", "append", "fun append(_ string: String)", append},
    {"StringBuilder", "appendCharacter", "fun appendCharacter(_ character: Character)", append},
    {"StringBuilder", "clear", "fun clear()", clear},
    {"StringBuilder", "toString", "view fun toString(): String", toString},
    {"StringBuilder", "length", "let length: Int", length},
};

}  // namespace

BuiltinCatalog::Group stringBuilderBuiltins() { return kRows; }

}  // namespace cvm
