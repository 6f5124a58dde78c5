// Finds the files that hold tests.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cvm {

struct FunctionNode;
struct Stmt;

constexpr std::string_view kTestFileSuffix = "_test.cdc";

/// The function that a top-level statement declares, if that is a test.
const FunctionNode* asTest(const Stmt& statement);

/// The files under `folder` whose names end in `suffix`, sorted. Throws FileError.
std::vector<std::string> findFiles(const std::string& folder, std::string_view suffix);

/// Those that `flow test` finds. Throws FileError.
inline std::vector<std::string> findTestFiles(const std::string& folder) {
  return findFiles(folder, kTestFileSuffix);
}

/// Those that declare tests and are not found by their names. It looks only at files with `test` in their
/// path.
std::vector<std::string> findOverlookedTestFiles(const std::string& folder);

}  // namespace cvm
