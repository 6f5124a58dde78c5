#include "tools/cli/project_flags.h"

#include <algorithm>

#include "host/imports/flow_project.h"
#include "host/imports/paths.h"
#include "runtime/number/format.h"

namespace cvm {
namespace {

std::optional<uint64_t> addressIn(const std::string& text) {
  if (text.empty() || text == "0x") return std::nullopt;
  return addressFromString(text.starts_with("0x") ? text : "0x" + text);
}

}  // namespace

// The Flow CLI also takes a list with commas.
std::vector<std::string> namedProjectPaths(const CommandLine& line) {
  std::vector<std::string> paths;
  for (const std::string& list : line.values({&kConfigPath, &kShortConfigPath})) {
    for (size_t start = 0, end = 0; start < list.size(); start = end + 1) {
      end = isRegularFile(list) ? list.size() : std::min(list.find(',', start), list.size());
      paths.push_back(list.substr(start, end - start));
    }
  }
  return paths;
}

std::vector<std::string> projectPathsOf(const CommandLine& line, const std::string& file) {
  std::vector<std::string> paths = namedProjectPaths(line);
  if (!paths.empty()) return paths;
  paths = findUpwards({}, kProjectFileName);
  if (paths.empty()) paths = findUpwards(folderOf(file), kProjectFileName);
  if (!paths.empty()) paths.resize(1);
  return paths;
}

// A name such as "ada" or "feed" is also hexadecimal, and then the project's account is what was meant.
uint64_t parseAccount(const std::string& text, const CommandLine& line, const std::string& file) {
  const std::optional<uint64_t> address = addressIn(text);
  const bool startsWithDigit = !text.empty() && text.front() >= '0' && text.front() <= '9';
  if (address && startsWithDigit) return *address;
  const std::vector<std::string> paths = projectPathsOf(line, file);
  const FlowProject project = FlowProject::read(paths);
  if (project.accounts.contains(text)) return project.addressOfAccount(text);
  if (address) return *address;
  throw UsageError(
      "`" + text + "` is not an address, which is up to 16 hexadecimal digits, as in 0x1; and " +
      (paths.empty() ? "there is no flow.json to name accounts" : project.describeMissingAccount(text)));
}

}  // namespace cvm
