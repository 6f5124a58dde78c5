#include "host/system/own_programs.h"

#include <algorithm>

#include "host/support/embedded_files.h"

namespace cvm {
namespace {

constexpr std::string_view kPathPrefix = "<built-in> ";

constexpr EmbeddedFile kChainPrograms[] = {
#include "chain_programs.inc"
};

}  // namespace

std::string_view chainProgramText(std::string_view name) {
  return embeddedText(kChainPrograms, std::string(name) + ".cdc");
}

SourceUnit ownUnit(std::string_view name, std::string text, ProgramKind kind) {
  std::string location = std::string("I.").append(name);
  std::ranges::replace(location, '/', '_');
  return {.path = std::string(kPathPrefix).append(name),
          .text = std::move(text),
          .location = std::move(location),
          .kind = kind};
}

bool isOwnProgramPath(std::string_view path) { return path.starts_with(kPathPrefix); }

}  // namespace cvm
