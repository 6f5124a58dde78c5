// Shorthand for building types and values in tests of the runtime.
#pragma once

#include <string>

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/runtime.h"

namespace cvm {

constexpr const Type* kIntType = primitive(TypeKind::Int);
constexpr const Type* kStringType = primitive(TypeKind::String);
constexpr const Type* kAnyStructType = primitive(TypeKind::AnyStruct);

inline Value arrayOf(Runtime& runtime, const Type* element, std::initializer_list<Value> elements) {
  Value array = makeArray(runtime, runtime.types.array(element));
  for (const Value& each : elements) appendElement(runtime, array.as<Array>(), each);
  return array;
}

/// The code with which `work` aborts, or "no abort".
template <class Work>
std::string abortOf(Work work) {
  try {
    work();
  } catch (const Abort& abort) {
    return std::string(codeName(abort.code));
  }
  return "no abort";
}

}  // namespace cvm
