// The computation budget. The interpreter charges one unit for each call and each turn of a loop, and
// built-ins charge by size before they do the work, so the same program and input always use the same amount.
#pragma once

#include <atomic>
#include <cstdint>

namespace cvm {

class Meter {
 public:
  static constexpr uint64_t kUnlimited = UINT64_MAX;
  /// It runs dry one unit after each slice. That period is a prime, so it keeps in step with no loop.
  static constexpr uint64_t kSlice = 1020;

  /// Starts counting from zero.
  void reset(uint64_t limit = kUnlimited);
  uint64_t used() const { return granted_ - static_cast<uint64_t>(fuel_); }

  void charge(uint64_t units) {
    fuel_ -= static_cast<int64_t>(units < kLargestCharge ? units : kLargestCharge);
    if (fuel_ < 0) [[unlikely]]
      refuel();
  }
  /// For work that is linear in an amount of memory.
  void chargeBytes(uint64_t bytes) { charge(bytes / kBytesPerUnit); }

  /// Charges one unit. If it returns false, the caller must call `refuel`.
  [[nodiscard]] bool tick() { return --fuel_ >= 0; }
  bool isDry() const { return fuel_ < 0; }
  /// For machine code, which keeps it in a register and ticks it there.
  int64_t& fuel() { return fuel_; }
  /// Grants the next slice of the budget, or aborts if there is none or the run was interrupted.
  void refuel();

  /// Nothing is charged, and nothing interrupted, while this lives. For work that has been paid for in one
  /// sum.
  class Pause;

  /// The run aborts soon after `*flag` becomes true, which a signal handler or another thread may cause.
  void watch(const std::atomic<bool>* flag) { interrupt_ = flag; }

 private:
  static constexpr uint64_t kBytesPerUnit = 64;
  static constexpr uint64_t kLargestCharge = uint64_t{1} << 60;

  int64_t fuel_ = 0;
  uint64_t granted_ = 0;
  uint64_t limit_ = kUnlimited;
  const std::atomic<bool>* interrupt_ = nullptr;
};

class Meter::Pause {
 public:
  explicit Pause(Meter& meter) : meter_(meter), before_(meter) {
    meter.limit_ = kUnlimited;
    meter.interrupt_ = nullptr;
  }
  ~Pause() { meter_ = before_; }
  Pause(const Pause&) = delete;
  Pause& operator=(const Pause&) = delete;

 private:
  Meter& meter_;
  Meter before_;
};

}  // namespace cvm
