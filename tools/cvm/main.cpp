// The `cvm` program: chooses a command. A line that names none is `cvm run`.
#include <unistd.h>

#include <algorithm>

#include "compiler/diagnostics/spelling.h"
#include "tools/cvm/commands/commands.h"

namespace cvm {
namespace {

std::string_view wordOf(const Command& command) { return command.name.substr(command.name.find(' ') + 1); }

bool isCalled(const Command& command, std::string_view word) {
  return word == wordOf(command) || (!word.empty() && word == command.synonym);
}

bool takesValue(std::string_view word) {
  return std::any_of(kCommands.begin(), kCommands.end(), [word](const Command* command) {
    const Flag* flag = command->find(word);
    return flag != nullptr && !flag->valueName.empty();
  });
}

/// The position of the first word that is neither a flag nor the value of one.
size_t firstOperand(Words words) {
  size_t index = 0;
  while (index < words.size() && looksLikeFlag(words[index])) index += takesValue(words[index]) ? 2 : 1;
  return std::min(index, words.size());
}

std::string overview() {
  std::string text = "Runs Cadence programs. `cvm FILE` is short for `cvm run FILE`.\n\nCommands:\n";
  for (const Command* command : kCommands) {
    text += helpRow(std::string(wordOf(*command)) + " " + std::string(command->operands),
                    command->summary.substr(0, command->summary.find('\n')));
  }
  return text + "\n`cvm COMMAND --help` lists a command's flags. These are those of `cvm run`.";
}

/// A word that users of the Flow CLI and of other tools try, and what does that here.
constexpr std::pair<std::string_view, std::string_view> kForeignCommands[] = {
    {"scripts", "cvm run FILE"},    {"transactions", "cvm run FILE --signer ACCOUNT"},
    {"project", "cvm deploy"},      {"accounts", "cvm state"},
    {"check", "cdcc --check FILE"}, {"compile", "cdcc FILE"},
    {"version", "cvm --version"}};

ExitStatus refuseCommand(const CommandLine& line) {
  if (line.operands().empty()) throw UsageError("no command or file was given");
  ClosestName closest(line.file());
  for (const Command* command : kCommands) closest.consider(wordOf(*command));
  std::string_view meant = closest.best();
  for (const auto& [foreign, ours] : kForeignCommands) {
    if (line.file() == foreign) meant = ours;
  }
  const std::string hint = meant.empty() ? "" : "; did you mean `" + std::string(meant) + "`?";
  throw UsageError("`" + line.file() + "` is neither a command nor a file" + hint);
}

bool mayBeFile(std::string_view word) {
  return word == "--" || word.find_first_of("./") != std::string_view::npos ||
         access(std::string(word).c_str(), F_OK) == 0;
}

int start(std::vector<std::string_view> words) {
  const size_t position = firstOperand(words);
  if (position < words.size() && words[position] == "help" && !mayBeFile(words[position])) {
    words[position] = kHelp.name;
    return start(std::move(words));
  }
  if (position < words.size()) {
    for (const Command* command : kCommands) {
      if (!isCalled(*command, words[position])) continue;
      words.erase(words.begin() + static_cast<ptrdiff_t>(position));
      return execute(*command, words);
    }
    if (mayBeFile(words[position])) return execute(kRunCommand, words);
  }
  const std::string summary = overview();
  return execute({"cvm", "COMMAND [ARG...]", summary, kRunCommand.flags, refuseCommand}, words);
}

}  // namespace
}  // namespace cvm

int main(int count, char** words) { return cvm::start({words + std::min(count, 1), words + count}); }
