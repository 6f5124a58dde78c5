// A value as one line of bounded length, which is safe for a terminal.
//
// It differs from what `log` prints where that helps to read it: types have short names, a reference shows
// its `&`, the case of an enum has its name, and what does not fit is left out.
#pragma once

#include <span>

#include "host/engine.h"

namespace cvm {

constexpr std::string_view kMovedText = "<moved>";
constexpr std::string_view kUnsetText = "<not set yet>";

/// About how many characters a preview may have.
enum class PreviewSize : uint16_t { Brief = 100, Full = 2000 };

/// `any` belongs to the machine of `engine`. Its `movedFields` are shown as moved, whatever they hold.
std::string previewOf(Engine& engine, Word any, PreviewSize size,
                      std::span<const std::string_view> movedFields = {});

}  // namespace cvm
