// The memory of one machine's code.
//
// Each piece gets pages of its own. They are written, made executable, and never made writable again, so no
// page is both at once and a refusal by the system cannot take away code that is running. Nothing is freed
// before the whole space is, since a frame may hold a return address into code that has been replaced.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace cvm::native {

class CodeSpace {
 public:
  /// One reservation, so that every piece reaches every other with a short call.
  static constexpr size_t kBytes = size_t{64} << 20;

  CodeSpace();
  ~CodeSpace();
  CodeSpace(const CodeSpace&) = delete;
  CodeSpace& operator=(const CodeSpace&) = delete;

  /// Where the next piece will be. Null if the system has refused the reservation.
  const uint8_t* next() const { return base_ != nullptr ? base_ + used_ : nullptr; }
  /// Returns false if there is no room, or the system refuses.
  [[nodiscard]] bool add(std::span<const uint8_t> code);

 private:
  uint8_t* base_;
  size_t used_ = 0;
};

}  // namespace cvm::native
