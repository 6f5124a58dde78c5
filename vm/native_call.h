// What a built-in's native code sees of its call.
//
// Arguments are borrowed from the caller's registers. A receiver is argument zero; it has been dereferenced
// if it was reached through a reference, and is unique if the row has `kMutates`. The other arguments have
// been converted to the declared parameter types and transferred. The typed accessors check what they give,
// and the machine checks the result, so that bytecode which misuses a built-in only aborts.
//
// The result is in any form. Where the result type is optional, a plain value or nil will do.
#pragma once

#include "runtime/runtime.h"
#include "vm/bytecode/builtin.h"

namespace cvm {

class Machine;
struct Array;
struct Composite;
struct Dictionary;

/// One place in the code that calls a built-in.
struct NativeSite {
  struct Argument {
    const Type* type;
    uint32_t slot;
  };

  const Builtin* builtin;
  const Type* owner;  // For a static member, the type through which it was reached: `UInt8` in `UInt8.max`.
  const Type* result;
  std::span<const Argument> arguments;
  std::span<const Type* const> typeArguments;
};

class NativeCall {
 public:
  NativeCall(Machine& machine, Runtime& runtime, const NativeSite& site, const Word* frame)
      : machine_(machine), runtime_(runtime), site_(site), frame_(frame) {}

  Machine& machine() const { return machine_; }
  Runtime& runtime() const { return runtime_; }

  size_t size() const { return site_.arguments.size(); }
  /// An argument's static type, and its word in that type's form.
  const Type* type(size_t index) const { return argument(index).type; }
  Word word(size_t index) const { return frame_[argument(index).slot]; }

  const Builtin& builtin() const { return *site_.builtin; }
  const Type* resultType() const { return site_.result; }
  const Type* ownerType() const;
  bool hasTypeArguments() const { return !site_.typeArguments.empty(); }
  const Type* typeArgument(size_t index) const;

  /// The argument in any form.
  Value any(size_t index) const;
  bool isNil(size_t index) const {
    return word(index) == kNil && (type(index)->form == Form::Boxed || type(index)->is(TypeKind::Optional));
  }

  // These look through an optional that is not nil.
  /// A Bool, an Address or a number up to 64 bits wide.
  uint64_t raw(size_t index) const;
  /// A value of any integer type, as a tagged `Int`.
  Word integer(size_t index) const;
  /// What a `Type` value stands for; null if that type could not be loaded.
  const Type* typeValue(size_t index) const;
  /// A String or a Character.
  String& string(size_t index) const { return object<String>(index, ObjectKind::String); }
  /// For reading, and flat: all the pages of a paged one are loaded.
  const Array& array(size_t index) const;
  /// As it is, and so only for the functions of runtime/array.h.
  Array& arrayInPlace(size_t index) const { return object<Array>(index, ObjectKind::Array); }
  /// The elements of a `[UInt8]` or `[UInt8; N]`.
  std::span<const uint8_t> bytes(size_t index) const;
  /// It may be paged.
  Dictionary& dictionary(size_t index) const { return object<Dictionary>(index, ObjectKind::Dictionary); }
  Composite& composite(size_t index) const { return object<Composite>(index, ObjectKind::Composite); }
  Record& record(size_t index, ObjectKind kind) const { return object<Record>(index, kind); }
  Reference& reference(size_t index) const { return object<Reference>(index, ObjectKind::Reference); }

  /// Aborts with `invalid-bytecode`: the call does not fit the built-in's declaration.
  [[noreturn]] void refuse() const;

 private:
  const NativeSite::Argument& argument(size_t index) const {
    if (index >= size()) refuse();
    return site_.arguments[index];
  }

  template <class T>
  T& object(size_t index, ObjectKind kind) const {
    if (type(index)->form != Form::Boxed || !isObjectOf(word(index), kind)) refuse();
    return *toObject<T>(word(index));
  }

  Machine& machine_;
  Runtime& runtime_;
  const NativeSite& site_;
  const Word* frame_;
  mutable std::vector<Value> unpaged_;  // By argument, for those that are paged.
};

}  // namespace cvm
