// Text as it must stand in an XML document.
#pragma once

#include <string>
#include <string_view>

namespace cvm {

/// One line of any bytes, as content or as an attribute's value.
std::string escapeXml(std::string_view line);

/// ` name="value"`, with the space before it.
std::string xmlAttribute(std::string_view name, std::string_view value);

}  // namespace cvm
