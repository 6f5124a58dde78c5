// How a `UInt64?` or an `Address?` fits in one word, though it has one value more than a word has.
//
// The words below 2^32 are reserved: `kNil` and `kAbsent` are among them. A present payload is held XORed
// with a constant, which moves the numbers that programs use far away from that range. One payload in four
// billion still lands in it, and is replaced by its position in a table of such *escapes*.
//
//   nil                    kNil
//   5 as UInt64?           5 ^ kScramble
//   kScramble as UInt64?   kFirstEscape + its position in the table
//
// So the word is never counted, equal optionals are equal words, and one comparison covers both rare cases.
#pragma once

#include <unordered_map>
#include <vector>

#include "runtime/word.h"

namespace cvm {

class Heap;

constexpr Word kScramble = 0xA5C3'96E1'0000'0000;

/// Whether an optional is nil or an escape, or a scrambled payload needs to become one.
constexpr bool isReserved(Word optional) { return optional >> 32 == 0; }

class EscapeTable {
 public:
  Word wrap(Heap& heap, Word payload) {
    return isReserved(payload ^ kScramble) ? escape(heap, payload) : payload ^ kScramble;
  }
  /// `optional` is not nil.
  Word unwrap(Word optional) const {
    return isReserved(optional) ? payloads_[optional - kFirstEscape] : optional ^ kScramble;
  }

 private:
  static constexpr Word kFirstEscape = 1 << 16;
  static_assert(kNil < kFirstEscape && kAbsent < kFirstEscape);

  Word escape(Heap& heap, Word payload);

  std::vector<Word> payloads_;
  std::unordered_map<Word, Word> escapes_;
};

}  // namespace cvm
