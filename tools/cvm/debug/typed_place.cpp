#include "tools/cvm/debug/typed_place.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <filesystem>

#include "host/debugging/debug_error.h"
#include "host/imports/paths.h"
#include "host/support/joined.h"

namespace cvm {
namespace {

/// The search for a file gives up after this many, in case the working directory is a very large one.
constexpr size_t kMostEntriesSearched = 100'000;

bool isEndOfPath(std::string_view end, std::string_view path) {
  return path.ends_with(end) && (path.size() == end.size() || path[path.size() - end.size() - 1] == '/');
}

std::vector<std::string> searchForFile(std::string_view name) {
  namespace fs = std::filesystem;
  std::vector<std::string> paths;
  std::error_code error;
  fs::recursive_directory_iterator entry(".", fs::directory_options::skip_permission_denied, error);
  for (size_t seen = 0; !error && entry != fs::recursive_directory_iterator() && seen < kMostEntriesSearched;
       entry.increment(error), ++seen) {
    const std::string last = entry->path().filename().string();
    if (last.starts_with('.') || last == "node_modules") {
      entry.disable_recursion_pending();
    } else if (isEndOfPath(name, entry->path().string())) {
      paths.push_back(entry->path().lexically_normal().string());
    }
  }
  std::ranges::sort(paths);
  return paths;
}

const SourceFile& fileCalled(const std::string& name, SourceFiles& files) {
  if (isRegularFile(name)) return files.open(name);
  std::vector<std::string> paths = searchForFile(name);
  for (auto known = files.all().rbegin(); paths.empty() && known != files.all().rend(); ++known) {
    if (known->name == name || isEndOfPath(name, known->path)) return *known;
  }
  if (paths.size() == 1) return files.open(paths.front());
  throw DebugError(paths.empty() ? "there is no file `" + name + "` here or in a folder below"
                                 : "`" + name + "` could be " + joined(paths, " or "));
}

bool isFunctionName(std::string_view text) {
  const auto fits = [](unsigned char each) { return std::isalnum(each) != 0 || each == '_' || each == '.'; };
  return text == "<closure>" || (!text.empty() && std::ranges::all_of(text, fits) && !text.ends_with(".cdc"));
}

}  // namespace

std::optional<uint64_t> wholeNumberIn(std::string_view text) {
  uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

uint64_t numberOr(std::string_view operand, uint64_t otherwise) {
  const std::optional<uint64_t> count = operand.empty() ? otherwise : wholeNumberIn(operand);
  if (!count) throw DebugError("`" + std::string(operand) + "` is not a number");
  return *count;
}

TypedPlace::TypedPlace(std::string_view text, const SourceFile& current, SourceFiles& files) {
  const size_t colon = text.rfind(':');
  const bool namesFile = colon != std::string_view::npos;
  if (const std::optional<uint64_t> number = wholeNumberIn(namesFile ? text.substr(colon + 1) : text)) {
    file = namesFile ? &fileCalled(std::string(text.substr(0, colon)), files) : &current;
    line = *number;
  } else if (isFunctionName(text)) {
    function = text;
  } else {
    throw DebugError("`" + std::string(text) +
                     "` is not a place; write LINE, FILE:LINE or the name of a function");
  }
}

}  // namespace cvm
