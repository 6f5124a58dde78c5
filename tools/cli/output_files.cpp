#include "tools/cli/output_files.h"

#include <array>
#include <cstdio>
#include <filesystem>
#include <memory>

#include "host/imports/flow_project.h"
#include "host/imports/paths.h"
#include "host/support/files.h"
#include "host/support/letter_case.h"

namespace cvm {
namespace {

namespace fs = std::filesystem;

bool isDatabase(const std::string& path) {
  constexpr std::string_view kSignature = "SQLite format 3";
  const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
  std::array<char, kSignature.size()> start{};
  return file != nullptr && std::fread(start.data(), start.size(), 1, file.get()) == 1 &&
         std::string_view(start.data(), start.size()) == kSignature;
}

/// What the file at `path` is, if that is something that no output may replace; otherwise empty.
std::string_view preciousKindOf(const std::string& path) {
  if (!isRegularFile(path)) return {};
  for (const fs::path& name : {fs::path(path), fs::path(canonicalPath(path))}) {
    if (equalsIgnoringCase(name.extension().string(), ".cdc")) return "a Cadence source";
    if (name.filename() == kProjectFileName) return "a project's configuration";
  }
  return isDatabase(path) ? "a ledger" : "";
}

/// Whether two paths are one file, or will be once it exists.
bool leadToOneFile(const std::string& first, const std::string& second) {
  std::error_code error;
  if (fs::exists(first, error)) return isRegularFile(first) && isSameFile(first, second);
  const auto placeOf = [&error](const std::string& path) {
    return fs::weakly_canonical(fs::absolute(path, error), error);
  };
  return placeOf(first) == placeOf(second) && !error;
}

[[noreturn]] void refuseOutput(const std::string& path, const std::string& reason) {
  throw FileError("cannot write " + path + ": " + reason);
}

}  // namespace

void OutputFiles::protect(const std::string& input) {
  if (!input.empty()) inputs_.push_back(input);
}

void OutputFiles::claim(const std::string& path) {
  for (const std::string& input : inputs_) {
    if (leadToOneFile(path, input)) refuseOutput(path, "it is the input " + input);
  }
  if (const std::string_view kind = preciousKindOf(path); !kind.empty())
    refuseOutput(path, "it is " + std::string(kind) + ", which would be lost");
  for (const std::string& output : outputs_) {
    if (leadToOneFile(path, output)) refuseOutput(path, "two flags name it");
  }
  requireWritable(path);
  outputs_.push_back(path);
}

}  // namespace cvm
