// Strings.
#pragma once

#include "runtime/text/string.h"
#include "vm/interpreter/dispatch.h"

namespace cvm::op {

struct StringLength {
  CVM_INLINE static Flow fast(Cursor& x) {
    const uint32_t length = toObject<String>(x.b())->length;
    return length != String::kUnknownLength ? x.give(makeSmall(length)) : Flow::General;
  }
  static Flow general(Cursor& x) {
    return x.give(makeSmall(lengthOf(x.runtime(), *toObject<String>(x.b()))));
  }
};

/// With `Counting::None` it is handed the count of the left string, and so can append in place.
template <Counting kCounting>
Flow concatenate(Cursor& x) {
  return x.give(
      cvm::concatenate(x.runtime(), Value::adopt(counted<kCounting>(x.b())), *toObject<String>(x.c()))
          .take());
}

Flow getCharacter(Cursor& x);
Flow interpolate(Cursor& x);

}  // namespace cvm::op
