#include "host/testing/test_libraries.h"

#include "host/support/embedded_files.h"

namespace cvm {
namespace {

constexpr EmbeddedFile kTestLibraries[] = {
#include "test_libraries.inc"
};

/// Empty unless the problem is that a name is not declared.
std::string_view undeclaredNameIn(const Diagnostic& problem) {
  const size_t open = problem.message.find('`');
  if (problem.code != "not-declared" || open == std::string::npos) return {};
  const std::string_view rest = std::string_view(problem.message).substr(open + 1);
  return rest.substr(0, rest.find('`'));
}

}  // namespace

std::string_view testLibraryText(std::string_view name) {
  return embeddedText(kTestLibraries, std::string(name) + ".cdc");
}

std::vector<Diagnostic> withAdviceOnTestLibraries(std::vector<Diagnostic> problems) {
  const std::string_view helpers = testLibraryText("BlockchainHelpers");
  for (Diagnostic& problem : problems) {
    const std::string name(undeclaredNameIn(problem));
    if (name == "Test") problem.help = {"add `import Test`"};
    if (helpers.find("access(all) fun " + name + "(") != std::string_view::npos)
      problem.help = {"add `import BlockchainHelpers`"};
  }
  return problems;
}

}  // namespace cvm
