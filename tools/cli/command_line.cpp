// Reads command lines, and is the outermost frame of both programs.
#include "tools/cli/command_line.h"

#include <algorithm>
#include <cctype>
#include <charconv>

#include "compiler/diagnostics/spelling.h"
#include "host/support/files.h"
#include "tools/cli/console.h"

namespace cvm {
namespace {

constexpr size_t kHelpColumn = 32;

/// A flag of the Flow CLI, and ours for the same purpose.
constexpr std::pair<std::string_view, std::string_view> kFlowFlags[] = {
    {"--authorizer", "--signer"},
    {"--output", "--json"},
    {"-o", "--json"},
    {"--compute-limit", "--max-computation"},
    {"--gas-limit", "--max-computation"}};

UsageError unknownFlag(const Command& command, std::string_view name) {
  ClosestName closest(name);
  for (const Flag* flag : command.flags) closest.consider(flag->name);
  std::string_view meant = closest.best();
  for (const auto& [theirs, ours] : kFlowFlags) {
    if (name == theirs && command.find(ours) != nullptr) meant = ours;
  }
  const std::string problem = "unknown flag `" + std::string(name) + "`";
  if (!meant.empty()) return UsageError{problem + "; did you mean `" + std::string(meant) + "`?"};
  const bool takesValues = command.operands.find("ARG") != std::string_view::npos ||
                           command.operands.find("CODE") != std::string_view::npos;
  return UsageError{problem + " for `" + std::string(command.name) + "`" +
                    (takesValues ? "; put `--` before an argument that starts with `-`" : "")};
}

UsageError badValue(const Flag& flag, std::string_view text, const std::string& wanted) {
  return UsageError{std::string(flag.name) + " takes " + wanted + ", not `" + std::string(text) + "`"};
}

/// Reads the digits that open `text`, and leaves the rest.
std::optional<uint64_t> takeNumber(std::string_view& text) {
  uint64_t number = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), number);
  text.remove_prefix(static_cast<size_t>(end - text.data()));
  return failure == std::errc() ? std::optional(number) : std::nullopt;
}

/// The power of two that a unit such as "M", "MB" or "MiB" stands for.
std::optional<unsigned> shiftOf(std::string_view unit) {
  if (unit.empty() || unit == "B") return 0;
  const size_t power =
      std::string_view("KMG").find(static_cast<char>(std::toupper(static_cast<uint8_t>(unit.front()))));
  unit.remove_prefix(1);
  if (power == std::string_view::npos || !(unit.empty() || unit == "B" || unit == "iB")) return std::nullopt;
  return 10 * (power + 1);
}

ExitStatus dispatch(const Command& command, Words words) {
  const CommandLine line(command, words);
  if (line.has(kHelp)) {
    print(command.help());
  } else if (line.has(kVersion)) {
    printLine(versionOf(command.name.substr(0, command.name.find(' '))));
  } else {
    return command.run(line);
  }
  return ExitStatus::Done;
}

}  // namespace

bool looksLikeFlag(std::string_view word) {
  const size_t dashes = word.starts_with("--") ? 2 : 1;
  return word.starts_with('-') && word.size() > dashes &&
         std::isalpha(static_cast<uint8_t>(word[dashes])) != 0;
}

std::string versionOf(std::string_view program) {
  return std::string(program) + " " CVM_VERSION " (Cadence v1.10.3)";
}

std::string helpRow(std::string_view term, std::string_view meaning) {
  std::string row = "  " + std::string(term);
  row.resize(std::max(row.size() + 2, kHelpColumn), ' ');
  return row.append(meaning) + "\n";
}

const Flag* Command::find(std::string_view flagName) const {
  if (flagName == kHelp.name || flagName == "-h") return &kHelp;
  if (flagName == kVersion.name) return &kVersion;
  const auto found =
      std::find_if(flags.begin(), flags.end(), [&](const Flag* flag) { return flag->name == flagName; });
  return found != flags.end() ? *found : nullptr;
}

std::string Command::help() const {
  std::string text = "Usage: " + std::string(name) + " [FLAG...]" + (operands.empty() ? "" : " ") +
                     std::string(operands) + "\n\n";
  text.append(summary).append("\n\nFlags:\n");
  for (const Flag* flag : flags)
    text += helpRow(std::string(flag->name) + " " + std::string(flag->valueName), flag->help);
  return text + helpRow(kHelp.name, kHelp.help) + helpRow(kVersion.name, kVersion.help);
}

CommandLine::CommandLine(const Command& command, Words words) {
  while (!words.empty() && words.front() != "--") {
    const bool isFlag = looksLikeFlag(words.front());
    if (!isFlag) operands_.emplace_back(words.front());
    words = words.subspan(isFlag ? readFlag(command, words) : 1);
  }
  if (!words.empty()) operands_.insert(operands_.end(), words.begin() + 1, words.end());
}

size_t CommandLine::readFlag(const Command& command, Words words) {
  const std::string_view word = words.front();
  if (const Flag* flag = command.find(word)) {
    const bool takesValue = !flag->valueName.empty() && !flag->valueName.starts_with('[');
    if (takesValue && words.size() < 2)
      throw UsageError(std::string(word) + " needs a value: " + std::string(flag->valueName));
    settings_.push_back({flag, takesValue ? words[1] : ""});
    return takesValue ? 2 : 1;
  }
  const bool isLong = word.starts_with("--");
  const std::string_view name = word.substr(0, isLong ? word.find('=') : 2);
  const Flag* flag = command.find(name);
  if (flag == nullptr) throw unknownFlag(command, isLong ? name : word);
  const std::string_view value = word.substr(name.size() + (isLong ? 1 : 0));
  if (!flag->valueName.empty()) {
    settings_.push_back({flag, value});
  } else if (isLong && value == "true") {  // As scripts for the Flow CLI may write a switch.
    settings_.push_back({flag, ""});
  } else if (isLong && value == "false") {
    std::erase_if(settings_, [flag](const Setting& earlier) { return earlier.flag == flag; });
  } else {
    throw UsageError(std::string(name) + " takes no value");
  }
  return 1;
}

const std::string& CommandLine::file() const {
  if (operands_.empty()) throw UsageError("no file was given");
  return operands_.front();
}

std::vector<std::string> CommandLine::operandsAfterFile() const {
  return {operands_.begin() + (operands_.empty() ? 0 : 1), operands_.end()};
}

void CommandLine::allowOperands(size_t most) const {
  if (operands_.size() > most) throw UsageError("unexpected argument `" + operands_[most] + "`");
}

std::vector<std::string> CommandLine::values(Spellings flags) const {
  std::vector<std::string> found;
  for (const Setting& setting : settings_) {
    if (std::find(flags.begin(), flags.end(), setting.flag) != flags.end()) found.emplace_back(setting.value);
  }
  return found;
}

std::optional<std::string> CommandLine::value(Spellings flags) const {
  std::vector<std::string> all = values(flags);
  return all.empty() ? std::nullopt : std::optional(std::move(all.back()));
}

std::string CommandLine::choice(const Flag& flag, Choices choices) const {
  std::string chosen = value(flag).value_or(std::string(*choices.begin()));
  if (std::find(choices.begin(), choices.end(), chosen) != choices.end()) return chosen;
  std::string list;
  for (const std::string_view each : choices) list.append(list.empty() ? "" : ", ").append(each);
  throw badValue(flag, chosen, "one of " + list);
}

std::optional<uint64_t> CommandLine::number(const Flag& flag, uint64_t largest) const {
  const std::optional<std::string> text = value(flag);
  if (!text) return std::nullopt;
  std::string_view rest = *text;
  const std::optional<uint64_t> read = takeNumber(rest);
  if (!read || !rest.empty()) throw badValue(flag, *text, "a whole number");
  if (*read > largest) throw badValue(flag, *text, "a number up to " + std::to_string(largest));
  return read;
}

std::optional<uint64_t> CommandLine::size(const Flag& flag) const {
  const std::optional<std::string> text = value(flag);
  if (!text) return std::nullopt;
  std::string_view unit = *text;
  const std::optional<uint64_t> count = takeNumber(unit);
  const std::optional<unsigned> shift = shiftOf(unit);
  if (!count || !shift || *count > UINT64_MAX >> *shift)
    throw badValue(flag, *text, "a size such as 65536, 512M or 2G");
  return *count << *shift;
}

int execute(const Command& command, Words words) {
  treatOutputSignalsAsErrors();
  const bool wantsJson = std::any_of(words.begin(), std::find(words.begin(), words.end(), "--"),
                                     [](auto word) { return word == kJson.name || word == "--json=true"; });
  Diagnostic problem;
  try {
    const ExitStatus status = dispatch(command, words);
    finishOutput();
    return static_cast<int>(status);
  } catch (const UsageError& error) {
    problem = {
        .code = "usage", .message = error.what(), .help = {"see `" + std::string(command.name) + " --help`"}};
  } catch (const FileError& error) {
    problem = {.code = "file", .message = error.what()};
  } catch (const std::bad_alloc&) {
    problem = {.code = "memory-limit", .message = "the system has no more memory"};
  }
  showFatal(problem, wantsJson);
  return static_cast<int>(ExitStatus::Unusable);
}

}  // namespace cvm
