// Copying text that is usually a few bytes long, for which a call to memcpy costs more than the copy.
#pragma once

#include <cstring>
#include <string_view>

namespace cvm {

/// Copies `text` to `out`, which does not overlap it, and returns the end of the copy.
[[gnu::always_inline]] inline char* copyText(char* out, std::string_view text) {
  const char* in = text.data();
  const size_t size = text.size();
  // Two moves, one from each end, cover every size from one move to two.
  if (size > 16) {
    std::memcpy(out, in, size);
  } else if (size >= 8) {
    std::memcpy(out, in, 8);
    std::memcpy(out + size - 8, in + size - 8, 8);
  } else if (size >= 4) {
    std::memcpy(out, in, 4);
    std::memcpy(out + size - 4, in + size - 4, 4);
  } else if (size != 0) {
    out[0] = in[0];
    out[size / 2] = in[size / 2];
    out[size - 1] = in[size - 1];
  }
  return out + size;
}

}  // namespace cvm
