// The arguments of one run of a property test, as plain data that can be made smaller, written out and built.
//
// A *shape* says what may be drawn for a type, and a *sample* is one draw. Every sample is an integer, a list
// of samples or a fixed row of them, so shrinking needs to know only those three:
//
//   testSwap(amounts: [1.5, 0.0], to: nil)     Call ─┬─ Array ─┬─ Number 150000000
//                                                    │         └─ Number 0
//                                                    └─ Optional, with no part
#pragma once

#include <gmpxx.h>

#include <optional>
#include <string>
#include <vector>

#include "runtime/text/unicode.h"
#include "runtime/type.h"

namespace cvm {

struct ValueShape {
  enum class Kind : uint8_t {
    // Integers, of which zero is the simplest.
    Number,  // A fixed-point one is scaled.
    Bool,
    Address,
    Case,    // Of an enum: its place among the cases.
    Letter,  // A code point, by its `rankOf`.
    // Lists, whose elements have the one shape in `parts`.
    String,
    Character,
    Path,  // The letters of its identifier.
    Optional,
    Array,
    Dictionary,
    // Rows, with an element for each shape in `parts`.
    Entry,
    Call,  // Of a struct's initialiser, or of the test.
    // One element, of any shape in `parts`: for a supertype such as `Integer`.
    OneOf,
  };

  Kind kind;
  const Type* type = nullptr;  // In the test's machine; null for a letter, an entry and the test itself.
  std::vector<const ValueShape*> parts;
  std::string name;                // What a call calls.
  std::vector<std::string> words;  // The labels of a call, or the expression for each case.
  std::optional<mpz_class> lowest;
  std::optional<mpz_class> highest;
  size_t shortest = 0;
  size_t longest = SIZE_MAX;

  bool isInteger() const { return kind <= Kind::Letter; }
  bool isList() const { return kind >= Kind::String && kind <= Kind::Dictionary; }
  bool admits(const mpz_class& number) const {
    return (!lowest || number >= *lowest) && (!highest || number <= *highest);
  }
  /// What stands for 1 or 1.0 in a number of this shape.
  mpz_class unit() const;
};

struct Sample {
  const ValueShape* shape;
  mpz_class number;
  std::vector<Sample> parts;

  bool operator==(const Sample& other) const {
    return shape == other.shape && number == other.number && parts == other.parts;
  }
};

mpz_class powerOfTen(unsigned exponent);

/// Zero, the shortest list, and so on.
Sample simplestOf(const ValueShape& shape);

// Code points are ranked from the plainest, `a`, so that a lower rank reads more easily. Surrogates have
// none.
inline constexpr uint32_t kRankedLetters = 52;
inline constexpr uint32_t kRankedPrintables = 95;
inline constexpr uint32_t kHighestRank = 0x10FFFF - 0x800;
uint32_t rankOf(CodePoint point);
CodePoint codePointAt(uint32_t rank);

/// The UTF-8 of a string, a character or a path's identifier.
std::string lettersOf(const Sample& sample);

/// Cadence source that gives the value where its type is expected. It is all printable ASCII.
std::string sourceOf(const Sample& sample);

}  // namespace cvm
