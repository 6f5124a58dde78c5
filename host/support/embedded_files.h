// Text files that are part of the binary. cmake/Embed.cmake writes the rows of a folder.
#pragma once

#include <span>
#include <string_view>

namespace cvm {

struct EmbeddedFile {
  std::string_view path;  // Within its folder.
  std::string_view text;
};

/// Empty if there is no such file.
constexpr std::string_view embeddedText(std::span<const EmbeddedFile> folder, std::string_view path) {
  for (const EmbeddedFile& file : folder) {
    if (file.path == path) return file.text;
  }
  return {};
}

}  // namespace cvm
