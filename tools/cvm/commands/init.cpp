// `cvm init`: writes the project of tools/cvm/template, which the Flow CLI can use too.
#include <filesystem>
#include <random>

#include "compiler/diagnostics/render.h"
#include "host/imports/paths.h"
#include "host/support/embedded_files.h"
#include "host/support/files.h"
#include "runtime/text/hex.h"
#include "tools/cli/console.h"
#include "tools/cvm/commands/commands.h"

namespace cvm {
namespace {

namespace fs = std::filesystem;

constexpr EmbeddedFile kTemplate[] = {
#include "project_template.inc"
};

/// Under its real name it would apply to cvm's own repository.
constexpr std::string_view kIgnoreTemplate = "gitignore";
constexpr std::string_view kKeyFile = "emulator-account.pkey";

struct NewFile {
  std::string path;
  std::string text;
};

/// cvm signs nothing, but the Flow CLI wants a key for each account. Any 255 bits are a key of P-256.
std::string makePrivateKey() {
  constexpr unsigned kWords = 8;
  std::random_device random;
  std::string key = "0x" + hexText(random() >> 1, kWords);
  for (unsigned word = 1; word < kWords; ++word) key += hexText(random(), kWords);
  return key;
}

bool isTaken(const std::string& path) {
  std::error_code error;
  return fs::exists(fs::symlink_status(path, error));
}

ExitStatus init(const CommandLine& line) {
  line.allowOperands(1);
  const std::string folder = line.operands().empty() ? "" : line.file();
  std::vector<NewFile> files = {{joinPath(folder, kKeyFile), makePrivateKey()}};
  for (const auto& [name, text] : kTemplate) {
    if (name != kIgnoreTemplate) files.push_back({joinPath(folder, name), std::string(text)});
  }
  for (const NewFile& file : files) {
    if (isTaken(file.path)) throw FileError("cannot start a project here: " + file.path + " exists already");
  }

  for (const NewFile& file : files) placeFile(file.path, file.text);
  std::error_code ignored;
  fs::permissions(files.front().path, fs::perms::owner_read | fs::perms::owner_write, ignored);
  // A repository may have one already, and the key must stay out of it all the same.
  const std::string ignorePath = joinPath(folder, ".gitignore");
  std::string rules = isRegularFile(ignorePath) ? readFile(ignorePath) : "";
  if (!rules.empty() && !rules.ends_with('\n')) rules += '\n';
  replaceFile(ignorePath, rules.append(embeddedText(kTemplate, kIgnoreTemplate)));

  for (const NewFile& file : files) printLine("wrote " + printable(file.path));
  printLine("wrote " + printable(ignorePath));
  printLine(folder.empty() ? "Next, run `cvm test`." : "Next, run `cvm test` in " + printable(folder) + ".");
  return ExitStatus::Done;
}

}  // namespace

constexpr Command kInitCommand{
    "cvm init",
    "[DIR]",
    "Start a project: a flow.json, a contract, a script, a transaction and a test.\n"
    "It goes in DIR, or else here, and overwrites nothing.",
    {},
    init};

}  // namespace cvm
