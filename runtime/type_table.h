// Creates and owns types. Asking twice for the same structure gives the same pointer.
//
// A type beyond the limits below is refused with a `value-too-deep` Abort, so that code which walks a type
// may recurse, and does work that is bounded however much the type shares its parts.
#pragma once

#include <memory>

#include "runtime/type.h"

namespace cvm {

class TypeTable {
 public:
  static constexpr uint32_t kMaxDepth = 1024;
  static constexpr size_t kMaxIdSize = size_t{1} << 18;
  /// The entitlements of a reference, and the interfaces of a type. Sets are searched member by member.
  static constexpr size_t kMaxSetSize = 256;

  struct Limits {
    uint32_t depth = kMaxDepth;
    size_t idSize = kMaxIdSize;
    size_t bytesHeld = SIZE_MAX;
  };

  /// Bounds the memory of the types that one program or module adds while this lives. A few bytes of input
  /// can name a type whose identifier has `kMaxIdSize`. It may also lower the limits on each type.
  class Ration {
   public:
    static constexpr size_t kBytes = size_t{256} << 20;

    explicit Ration(TypeTable& table, uint32_t depth = kMaxDepth, size_t idSize = kMaxIdSize);
    ~Ration();
    Ration(const Ration&) = delete;
    Ration& operator=(const Ration&) = delete;

   private:
    TypeTable& table_;
    Limits outer_;
  };

  TypeTable();
  ~TypeTable();
  TypeTable(const TypeTable&) = delete;
  TypeTable& operator=(const TypeTable&) = delete;

  const Type* optional(const Type* element);
  const Type* array(const Type* element);
  const Type* constantArray(const Type* element, uint64_t size);
  const Type* dictionary(const Type* key, const Type* value);
  /// The entitlements may come in any order, and are copied.
  const Type* reference(const Type* referenced, Authorization authorization = {});
  const Type* function(std::span<const Type* const> parameters, const Type* result, bool isView);
  /// The type of a composite's name used as a function: `function` with `isConstructor` set.
  const Type* constructor(const Type* function);
  /// A new subtype of `function`, with `isOneOfAKind` set.
  const Type* oneOfAKind(const Type* function);
  /// A null argument gives the bare `Capability` or `InclusiveRange`.
  const Type* capability(const Type* borrowed);
  const Type* inclusiveRange(const Type* member);
  const Type* intersection(std::span<const Type* const> interfaces);
  const Type* cell(const Type* content);
  /// A type that is like `type` in all but its `element`, which it must have.
  const Type* withElement(const Type* type, const Type* element);

  /// A new type parameter, equal to no other. `bound` may be null.
  const Type* parameter(std::string_view name, const Type* bound);

  /// A new named type, whose `nominal` the caller completes. It replaces any earlier type with the same
  /// identifier in `find`, but is not equal to it.
  const Type* declare(TypeKind kind, std::string_view location, std::string_view qualifiedName);
  /// The same, but `find` does not give it.
  const Type* declareUnlisted(TypeKind kind, std::string_view location, std::string_view qualifiedName);

  /// The primitive, built-in or declared type with this identifier, or null. Built-in named types, such
  /// as `Account.Storage` and `Mutate`, are created when first asked for.
  const Type* find(std::string_view id);

  /// How often `declare` has replaced a type.
  size_t replacedCount() const;
  /// One more than the largest `Type::index` so far.
  size_t size() const;
  /// The memory that the types take.
  size_t bytesHeld() const;

 private:
  struct State;

  const Type* search(std::string_view id);

  std::unique_ptr<State> state_;
};

}  // namespace cvm
