// The time of the test chain: the wall clock plus an offset, unless it is frozen.
#pragma once

#include <algorithm>
#include <cstdint>
#include <ctime>
#include <optional>

namespace cvm {

class BlockClock {
 public:
  /// The same for all that asks, until the block is sealed or the clock is set.
  uint64_t timeOfNextBlock() {
    if (!nextBlock_) nextBlock_ = static_cast<uint64_t>(now());
    return *nextBlock_;
  }
  void blockSealed() { nextBlock_.reset(); }

  /// Stays within what the `UFix64` of a block's timestamp can hold.
  void set(int64_t time) {
    time = std::clamp<int64_t>(time, 0, kLatest);
    offset_ = time - std::time(nullptr);
    if (frozenAt_) frozenAt_ = time;
    nextBlock_.reset();
  }
  void move(int64_t seconds) { set(now() + seconds); }

  void freeze() { frozenAt_ = now(); }
  /// It goes on from where it stood.
  void unfreeze() {
    set(now());
    frozenAt_.reset();
  }

 private:
  static constexpr int64_t kLatest = 184'000'000'000;

  int64_t now() const { return frozenAt_.value_or(std::time(nullptr) + offset_); }

  int64_t offset_ = 0;
  std::optional<int64_t> frozenAt_;
  std::optional<uint64_t> nextBlock_;
};

}  // namespace cvm
