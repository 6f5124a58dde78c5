#include "host/testing/test_files.h"

#include <algorithm>
#include <filesystem>

#include "host/imports/paths.h"
#include "host/ledger/contract_syntax.h"
#include "host/support/files.h"
#include "host/support/letter_case.h"

namespace cvm {
namespace {

bool mentionsTest(std::string_view path) {
  constexpr std::string_view kWord = "test";
  for (size_t at = 0; at + kWord.size() <= path.size(); ++at) {
    if (equalsIgnoringCase(path.substr(at, kWord.size()), kWord)) return true;
  }
  return false;
}

bool declaresTests(const std::string& path) try {
  if (!isRegularFile(path)) return false;
  std::string text = readFile(path);
  if (text.find("test") == std::string::npos) return false;  // This spares most files the parser.
  const ParsedSource parsed(path, std::move(text));
  return std::ranges::any_of(parsed.syntax().statements,
                             [](const Stmt* each) { return asTest(*each) != nullptr; });
} catch (const FileError&) {
  return false;
}

}  // namespace

const FunctionNode* asTest(const Stmt& statement) {
  const auto* declaration = statement.tryAs<FunctionDecl>();
  return declaration != nullptr && declaration->name.text.starts_with("test") ? &declaration->function
                                                                              : nullptr;
}

std::vector<std::string> findFiles(const std::string& folder, std::string_view suffix) {
  namespace fs = std::filesystem;
  std::vector<std::string> paths;
  std::error_code error;
  fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, error);
  for (; !error && entry != fs::recursive_directory_iterator(); entry.increment(error)) {
    const std::string name = entry->path().filename().string();
    if (name.starts_with('.') || name == "node_modules") {
      entry.disable_recursion_pending();
    } else if (name.ends_with(suffix)) {
      paths.push_back(entry->path().lexically_normal().string());
    }
  }
  if (error) throw FileError("cannot search '" + folder + "': " + error.message());
  std::sort(paths.begin(), paths.end());
  return paths;
}

std::vector<std::string> findOverlookedTestFiles(const std::string& folder) {
  std::vector<std::string> paths = findFiles(folder, ".cdc");
  std::erase_if(paths, [](const std::string& path) {
    return path.ends_with(kTestFileSuffix) || !mentionsTest(path) || !declaresTests(path);
  });
  return paths;
}

}  // namespace cvm
