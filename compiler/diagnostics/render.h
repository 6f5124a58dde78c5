// Shows a diagnostic to a person: its message, its place, and the source lines with marks beneath.
#pragma once

#include <string>
#include <string_view>

#include "compiler/diagnostics/diagnostic.h"

namespace cvm {

enum class Colour : bool { Off, On };

/// Whole lines, each with its line end. An abort is shown as a Diagnostic whose place is `Excerpt::at`.
std::string render(const Diagnostic& diagnostic, Colour colour);

/// `text` made safe for a terminal: control characters, line ends, direction overrides and bytes that
/// are not UTF-8 become escapes such as `\u{1b}`.
std::string printable(std::string_view text);

}  // namespace cvm
