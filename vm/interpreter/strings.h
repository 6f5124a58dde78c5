// Strings.
#pragma once

#include <bit>

#include "runtime/text/string.h"
#include "vm/interpreter/dispatch.h"

namespace cvm::op {

struct StringLength : Plain<StepKind::StringLength> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const uint32_t length = toObject<String>(x.b())->length;
    return length != String::kUnknownLength ? x.give(makeSmall(length)) : Flow::General;
  }
  static Flow general(Cursor& x) {
    return x.give(makeSmall(lengthOf(x.runtime(), *toObject<String>(x.b()))));
  }
};

struct GetCharacter : Plain<StepKind::GetCharacter> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const auto& string = *toObject<String>(x.b());
    const Word index = std::rotr(x.c(), 1);
    if (!isSimple(string) || index >= string.size) return Flow::General;
    String* character = x.runtime().shortCharacters[static_cast<uint8_t>(string.view()[index])];
    if (character == nullptr) return Flow::General;
    ++character->count;
    return x.give(toWord(character));
  }
  static Flow general(Cursor& x);
};

/// With `Counting::None` it is handed the count of the left string, and so can append in place.
template <Counting kCounting>
struct Concatenate : Is<StepKind::Concatenate, Fields{Result, Input, Input}, kCounting> {
  static Flow general(Cursor& x) {
    Value left = Value::adopt(counted<kCounting>(x.b()));
    return x.give(concatenate(x.runtime(), std::move(left), *toObject<String>(x.c())).take());
  }
};

struct Interpolate : Plain<StepKind::Interpolate> {
  static Flow general(Cursor& x);
};

}  // namespace cvm::op
