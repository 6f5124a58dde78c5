#include "host/debugging/source_files.h"

#include <algorithm>
#include <filesystem>

#include "compiler/diagnostics/decoding.h"
#include "host/imports/paths.h"
#include "host/support/files.h"
#include "host/system/own_programs.h"
#include "runtime/text/unicode.h"
#include "vm/bytecode/module.h"

namespace cvm {
namespace {

std::string readText(const std::string& path) {
  std::vector<Diagnostic> problems;
  const Source source = decodeSource(path, readFile(path), problems);
  if (!problems.empty()) throw FileError("cannot read '" + path + "': " + problems.front().message);
  return source.text();
}

std::string_view takeLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

bool isImportLine(std::string_view line) {
  line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t")));
  return line.starts_with("import");
}

bool isSameCode(std::string_view left, std::string_view right) {
  while (!left.empty() || !right.empty()) {
    const std::string_view first = takeLine(left);
    const std::string_view second = takeLine(right);
    if (first == second || (isImportLine(first) && isImportLine(second))) continue;
    // Code that has passed through a String is in normal form.
    if (normalize(first) != normalize(second)) return false;
  }
  return true;
}

}  // namespace

bool SourceFile::isBuiltIn() const { return path.empty() && isOwnProgramPath(name); }

const SourceFile& SourceFiles::open(const std::string& path) {
  const std::string canonical = isRegularFile(path) ? canonicalPath(path) : "";
  const auto known = std::ranges::find(files_, canonical, &SourceFile::path);
  if (!canonical.empty() && known != files_.end()) return *known;
  std::error_code error;
  // Reading a pipe or a device could wait forever, and a path that leads nowhere is explained by `readFile`.
  if (canonical.empty() && std::filesystem::exists(path, error))
    throw FileError("cannot read '" + path + "': it is not a regular file");
  std::string text = readText(path);
  const std::string relative = std::filesystem::proximate(canonical, error).string();
  const bool isNearby = !error && !relative.starts_with("../../");
  bySource_.clear();  // Code that had no file may be this one's.
  return files_.emplace_back(SourceFile{static_cast<uint32_t>(files_.size() + 1),
                                        isNearby ? relative : canonical, canonical, std::move(text)});
}

const SourceFile& SourceFiles::of(const SourceText& source) {
  if (const auto known = bySource_.find(&source); known != bySource_.end()) return *known->second;
  const SourceFile& file = identify(source);
  bySource_.emplace(&source, &file);
  return file;
}

const SourceFile& SourceFiles::identify(const SourceText& source) {
  try {
    if (isRegularFile(source.path) && isSameCode(open(source.path).text, source.text))
      return open(source.path);
  } catch (const FileError&) {
    // Then it is code without a file.
  }
  const auto holdsIt = [&](const SourceFile& file) {
    return !file.path.empty() && isSameCode(file.text, source.text);
  };
  const auto isIt = [&](const SourceFile& file) {
    return file.name == source.path && file.text == source.text;
  };
  auto found = std::ranges::find_if(files_, holdsIt);
  if (found == files_.end()) found = std::ranges::find_if(files_, isIt);
  if (found != files_.end()) return *found;
  return files_.emplace_back(
      SourceFile{static_cast<uint32_t>(files_.size() + 1), source.path, {}, source.text});
}

const SourceFile* SourceFiles::withNumber(uint64_t number) const {
  return number != 0 && number <= files_.size() ? &files_[number - 1] : nullptr;
}

void SourceFiles::reload() {
  bySource_.clear();
  for (SourceFile& file : files_) {
    try {
      if (!file.path.empty() && isRegularFile(file.path)) file.text = readText(file.path);
    } catch (const FileError&) {
      // If the run needs it, that will say so.
    }
  }
}

}  // namespace cvm
