// They become the words of a `cvm debug` line, so that the two mean the same and refuse the same.
#include "tools/cvm/debug/dap_launch.h"

#include <algorithm>
#include <filesystem>

#include "host/debugging/debug_error.h"
#include "host/support/joined.h"
#include "tools/cvm/commands/commands.h"
#include "tools/cvm/debug/launch_flags.h"

namespace cvm {
namespace {

bool isJsonCadence(const JsonNode& argument) { return argument.is(JsonNode::Kind::Object); }

std::string literalIn(const JsonNode& argument) {
  if (argument.is(JsonNode::Kind::Null)) return "nil";
  if (isJsonCadence(argument))
    throw DebugError(R"(either all of "args" are JSON-Cadence objects, or none is)");
  return argument.is(JsonNode::Kind::Array) ? argument.serialize() : argument.text;
}

std::vector<std::string> wordsOf(const DapArguments& arguments, DapPaths& paths) {
  std::vector<std::string> words = arguments.texts("flags");
  const std::vector<std::string_view> flags(words.begin(), words.end());
  if (!CommandLine(kDebugCommand, flags).operands().empty() || std::ranges::count(flags, "--") != 0)
    throw DebugError(R"("flags" may hold only flags; the arguments of the program go in "args")");
  const auto addFlag = [&](const Flag& flag, const std::optional<std::string>& value) {
    // An editor's template may leave one empty.
    if (value && !value->empty()) words.push_back(std::string(flag.name) + "=" + *value);
  };
  addFlag(kState, paths.fromClient(arguments.text("state").value_or("")));
  addFlag(kOnlyTest, arguments.text("test"));
  for (const std::string& signer : arguments.texts("signers")) addFlag(kSigner, signer);
  const std::span<const JsonNode> values = arguments.list("args");
  const bool areJsonCadence = !values.empty() && std::ranges::all_of(values, isJsonCadence);
  if (areJsonCadence)
    addFlag(kArgumentsJson,
            "[" + joined(values, ",", [](const JsonNode& each) { return each.serialize(); }) + "]");
  words.emplace_back("--");
  words.push_back(paths.fromClient(arguments.requiredText("program")));
  if (!areJsonCadence) std::ranges::transform(values, std::back_inserter(words), literalIn);
  return words;
}

}  // namespace

Launch launchOf(const DapArguments& arguments, DapPaths& paths) {
  const std::vector<std::string> words = wordsOf(arguments, paths);
  if (const std::string folder = paths.fromClient(arguments.text("cwd").value_or("")); !folder.empty()) {
    std::error_code error;
    std::filesystem::current_path(folder, error);
    if (error) throw DebugError("cannot work in '" + folder + "': " + error.message());
  }
  const std::vector<std::string_view> views(words.begin(), words.end());
  Launch launch = launchOf(CommandLine(kDebugCommand, views));
  launch.stopsOnEntry = arguments.truth("stopOnEntry").value_or(false);
  return launch;
}

}  // namespace cvm
