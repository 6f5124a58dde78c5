// Commands and their flags as constant tables, and a command line read against one.
//
// Flags may stand anywhere, as `--name VALUE`, `--name=VALUE` or `-IVALUE`. A negative number is an operand,
// and so is everything after `--`.
//
// A library would build its tables at each start. With 20 flags, CLI11 2.1 was measured to add 0.14 ms to a
// run that takes 1.0 ms in all, and 8 s to the compiling of each file that includes it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace cvm {

class CommandLine;

enum class ExitStatus : uint8_t {
  Done = 0,
  Failed = 1,    // The program was rejected or aborted, or a test failed.
  Unusable = 2,  // A wrong command line, or a file that cannot be read, written or loaded.
};

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Flag {
  std::string_view name;
  std::string_view valueName;  // Empty if it takes no value; in brackets if it takes one only after `=`.
  std::string_view help;
};

inline constexpr Flag kHelp{"--help", "", "show this help"};
inline constexpr Flag kVersion{"--version", "", "show the version"};
inline constexpr Flag kJson{"--json", "", "print one JSON report on standard output, and nothing else there"};

struct Command {
  std::string_view name;      // As it is typed: "cvm run".
  std::string_view operands;  // For the usage line.
  std::string_view summary;
  std::span<const Flag* const> flags;  // Besides --help and --version.
  ExitStatus (*run)(const CommandLine&);
  std::string_view synonym = {};  // Another word for it.

  /// The flag with this name, or null.
  const Flag* find(std::string_view flagName) const;
  std::string help() const;
};

using Words = std::span<const std::string_view>;

bool looksLikeFlag(std::string_view word);

/// Each of these throws UsageError on what it cannot read.
class CommandLine {
 public:
  CommandLine(const Command& command, Words words);

  const std::vector<std::string>& operands() const { return operands_; }
  /// The first operand, which is a file. `operandsAfterFile` gives the rest.
  const std::string& file() const;
  std::vector<std::string> operandsAfterFile() const;
  void allowOperands(size_t most) const;

  bool has(const Flag& flag) const { return !values(flag).empty(); }
  std::vector<std::string> values(const Flag& flag) const { return values({&flag}); }
  /// Of a flag that has several names.
  using Spellings = std::initializer_list<const Flag*>;
  std::vector<std::string> values(Spellings flags) const;
  /// The last, if it is given more than once.
  std::optional<std::string> value(const Flag& flag) const { return value({&flag}); }
  std::optional<std::string> value(Spellings flags) const;
  using Choices = std::initializer_list<std::string_view>;
  /// One of `choices`, the first of which is the default.
  std::string choice(const Flag& flag, Choices choices) const;
  std::optional<uint64_t> number(const Flag& flag, uint64_t largest = UINT64_MAX) const;
  /// A number of bytes, with K, M or G for powers of 1024.
  std::optional<uint64_t> size(const Flag& flag) const;

 private:
  struct Setting {
    const Flag* flag;
    std::string_view value;
  };

  /// Gives the number of words that it used.
  size_t readFlag(const Command& command, Words words);

  std::vector<std::string> operands_;
  std::vector<Setting> settings_;
};

/// What --version shows.
std::string versionOf(std::string_view program);

/// One line of a help text, in two columns.
std::string helpRow(std::string_view term, std::string_view meaning);

/// What `main` does: reads the words, answers --help and --version, runs the command, and reports what it
/// throws.
int execute(const Command& command, Words words);

}  // namespace cvm
