// The header of everything on the heap, reference counting, and the small immutable objects.
//
// A field, element or boxed register that holds an object owns one count. BigInts differ in one way: a
// register whose type is a tagged number does not count them, so arithmetic never touches a count. One
// whose count is zero lives until the heap finds that no register holds it (`Heap::sweepBigInts`).
#pragma once

#include <span>
#include <utility>

#include "runtime/word.h"

namespace cvm {

enum class ObjectKind : uint8_t {
  BigInt,
  RawBox,  // A raw number or an address too wide for an immediate.
  String,  // A String or a Character.
  // Records.
  TaggedBox,   // [number] A tagged number other than `Int` that is too wide for an immediate.
  Some,        // [payload]
  Path,        // [identifier]
  Capability,  // [address, id]
  Range,       // [start, end, step]
  Cell,        // [content] The only mutable record; its content is in the form of the variable's type.
  Iteration,   // [reference] Keeps the target from changing while it lives.
  Pair,        // [first, rest] A list of things that a storage reference keeps alive.
  RawCell,     // A cell whose content is raw.
  EntryCursor,
  Closure,
  Reference,
  // Containers.
  Array,
  Dictionary,
  Composite,
};

struct Object {
  enum Flags : uint8_t {
    /// `transfer` must do more than count: an anchored container, a Some, or a dead reference.
    kTransferWithCare = 1,
    kIterating = 2,    // A container that a loop is reading, and which therefore must not change.
    kAwaitsSweep = 4,  // A BigInt on the heap's list of those that may be garbage.
    kOwnsData = 8,     // An array whose elements are in an allocation of their own.
    kHasCursors = 16,  // A dictionary whose keys a loop is reading.
    kPaged = 32,       // An array or a dictionary whose contents are loaded on demand; see paged.h.
  };

  uint32_t count;
  ObjectKind kind;
  uint8_t flags;
  uint8_t sizeClass;  // The heap's.
  uint8_t detail;     // Each kind's own: a record's slot count, an array's packing, a reference's state.
  /// The run-time type. Null for a Some and a direct reference, whose types follow from their content.
  const Type* type;

  bool isContainer() const { return kind >= ObjectKind::Array; }
  bool isPaged() const { return (flags & kPaged) != 0; }
};

inline Word toWord(const Object* object) { return reinterpret_cast<Word>(object) + 1; }

template <class T = Object>
T* toObject(Word word) {
  return reinterpret_cast<T*>(word - 1);
}

inline bool isObjectOf(Word word, ObjectKind kind) { return isObject(word) && toObject(word)->kind == kind; }

/// The array of `T` that follows `object` in the same allocation.
template <class T, class Header>
T* trailing(Header* object) {
  return reinterpret_cast<T*>(object + 1);
}

/// Frees an object whose count has reached zero, and whatever only it held. Never recurses.
void dispose(Object* object) noexcept;

inline Word retain(Word word) {
  if (isObject(word)) ++toObject(word)->count;
  return word;
}

inline void release(Word word) {
  if (isObject(word) && --toObject(word)->count == 0) dispose(toObject(word));
}

/// An owned boxed word, for native code. Copying one makes an alias; a Cadence copy is `transfer`.
class Value {
 public:
  Value() = default;
  Value(const Value& other) : word_(retain(other.word_)) {}
  Value(Value&& other) noexcept : word_(other.take()) {}
  Value& operator=(Value other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  ~Value() { release(word_); }

  /// Takes over a count that the caller owns.
  static Value adopt(Word word) { return Value(word); }
  static Value adopt(Object* object) { return Value(toWord(object)); }
  /// Adds a count.
  static Value share(Word word) { return Value(retain(word)); }
  static Value share(const Object* object) { return share(toWord(object)); }

  static Value nil() { return Value(kNil); }
  static Value boolean(bool value) { return Value(boxBool(value)); }
  static Value smallInt(int64_t value) { return Value(makeSmall(value)); }
  static Value type(const Type* type) { return Value(boxType(type)); }

  Word word() const { return word_; }
  bool isNil() const { return word_ == kNil; }
  template <class T>
  T& as() const {
    return *toObject<T>(word_);
  }
  /// For code that changes a counted word where it is.
  Word& place() { return word_; }
  /// Hands the count to the caller.
  [[nodiscard]] Word take() { return std::exchange(word_, kVoid); }

 private:
  explicit Value(Word word) : word_(word) {}

  Word word_ = kVoid;
};

/// An integer outside the small range, in GMP's layout. Immutable once it has been seen as a Word.
struct BigInt : Object {
  int32_t size;  // The number of limbs, negated for a negative number. The top limb is not zero.
  uint32_t capacity;
  BigInt* nextAbandoned;  // The heap's.

  uint64_t* limbs() { return trailing<uint64_t>(this); }
  const uint64_t* limbs() const { return trailing<const uint64_t>(this); }
};

struct RawBox : Object {
  uint64_t bits;
};

/// A fixed number of boxed words; `ObjectKind` lists them.
struct Record : Object {
  std::span<Word> slots() { return {trailing<Word>(this), detail}; }
  Word& operator[](size_t index) { return trailing<Word>(this)[index]; }
  Word operator[](size_t index) const { return trailing<const Word>(this)[index]; }
};

/// A function value. Its tagged and boxed captures follow it, and then its raw ones.
struct Closure : Object {
  void* routine;  // The virtual machine's.
  uint32_t captureCount;
  uint32_t rawCount;

  std::span<Word> captures() { return {trailing<Word>(this), captureCount}; }
};

/// A String or a Character: NFC-normalised UTF-8. It changes only by appending, while it is unshared.
///
/// Its capacity is a whole number of words, and the first is padded with zeros, so that short texts are
/// compared as numbers.
struct String : Object {
  static constexpr uint32_t kUnknownLength = UINT32_MAX;

  uint32_t size;      // In bytes.
  uint32_t capacity;  // In bytes.
  uint32_t length;    // In graphemes, or kUnknownLength. Equal to `size` when each byte is a grapheme.
  uint32_t hash;      // Zero until it is computed.
  Word offsets;       // Nil, or an owned index of grapheme boundaries.

  char* bytes() { return trailing<char>(this); }
  std::string_view view() const { return {trailing<const char>(this), size}; }
};

struct Reference;

/// An array, a dictionary or a composite; ownership.h gives the rules for sharing and changing one.
struct Container : Object {
  Reference* anchor;  // The one Reference that points here, if there is any; see reference.h.
};

/// What will be done at a place that is looked up in a container. To write, that must be unique.
enum class Lookup : bool { ToRead, ToWrite };

}  // namespace cvm
