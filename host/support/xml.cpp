// XML has no way to write control characters, U+FFFE or U+FFFF, so those are spelled out.
#include "host/support/xml.h"

#include "compiler/diagnostics/render.h"

namespace cvm {

std::string escapeXml(std::string_view line) {
  constexpr std::pair<std::string_view, std::string_view> kEscapes[] = {
      {"&", "&amp;"},   {"<", "&lt;"},           {">", "&gt;"},
      {"\"", "&quot;"}, {"\uFFFE", "\\u{fffe}"}, {"\uFFFF", "\\u{ffff}"}};
  const std::string text = printable(line);
  std::string out;
  for (std::string_view rest = text; !rest.empty();) {
    std::pair step{rest.substr(0, 1), rest.substr(0, 1)};
    for (const auto& escape : kEscapes) {
      if (rest.starts_with(escape.first)) step = escape;
    }
    out += step.second;
    rest.remove_prefix(step.first.size());
  }
  return out;
}

std::string xmlAttribute(std::string_view name, std::string_view value) {
  return " " + std::string(name) + "=\"" + escapeXml(value) + '"';
}

}  // namespace cvm
