// Reads flow.json. Most entries are an object, or for short just the value of that object's main member.
#include <algorithm>
#include <charconv>
#include <cstdlib>

#include "compiler/diagnostics/decoding.h"
#include "host/imports/flow_project.h"
#include "host/imports/paths.h"
#include "host/imports/system_table.h"
#include "host/support/files.h"
#include "host/support/letter_case.h"
#include "runtime/abort.h"
#include "runtime/json/document.h"

namespace cvm {
namespace {

using Kind = JsonNode::Kind;

/// "NAME" for "$NAME" and "${NAME}"; empty for anything else.
std::string variableIn(std::string_view text) {
  if (text.starts_with("${") && text.ends_with('}')) return std::string(text.substr(2, text.size() - 3));
  return std::string(text.starts_with('$') ? text.substr(1) : "");
}

FlowProject::Account accountAt(std::string text) {
  if (const std::string variable = variableIn(text); !variable.empty()) {
    const char* value = std::getenv(variable.c_str());
    if (value == nullptr || *value == '\0')
      return {{}, "the environment variable " + variable + " is not set"};
    text = value;
  }
  if (text == "service") return {kService.on(Network::Emulator)};
  if (const std::optional<uint64_t> address = parseProjectAddress(text)) return {address};
  return {{}, "\"" + text + "\" is not an address"};
}

/// For the two things that editors allow and JSON does not. `fault` is where reading stopped.
std::string likelyCause(std::string_view text, size_t fault) {
  if (fault >= text.size()) return {};
  if (text[fault] == '/') return "; JSON has no comments";
  const size_t before = fault == 0 ? std::string_view::npos : text.find_last_not_of(" \t\r\n", fault - 1);
  const bool closes = text[fault] == '}' || text[fault] == ']';
  return closes && before != std::string_view::npos && text[before] == ',' ? "; remove the comma before it"
                                                                           : "";
}

class ProjectReader {
 public:
  ProjectReader(const std::string& path, std::string content, FlowProject& project)
      : path_(path), root_(parse(std::move(content))), project_(project) {}

  void read() {
    // An entry of `contracts` replaces the dependency of the same name.
    for (const JsonNode& entry : section(root_, "dependencies")) readDependency(entry);
    for (const JsonNode& entry : section(root_, "contracts")) readContract(entry, sourceOf(entry));
    for (const JsonNode& account : section(root_, "accounts"))
      project_.accounts[account.key] = accountAt(member(account, "address").text);
    for (const JsonNode& network : section(root_, "networks")) {
      const JsonNode& fork = member(network, "fork");
      if (fork.is(Kind::String)) project_.forks[network.key] = fork.text;
    }
    for (const JsonNode& network : section(root_, "deployments")) {
      for (const JsonNode& account : membersOf(network)) readDeployments(network.key, account);
    }
  }

 private:
  [[noreturn]] void refuse(const std::string& reason) const {
    throw FileError("cannot use '" + path_ + "': " + reason);
  }

  JsonNode parse(std::string content) const {
    std::vector<Diagnostic> problems;
    const Source source = decodeSource(path_, std::move(content), problems);
    if (!problems.empty()) {
      refuse(problems.front().message + ", on line " + std::to_string(problems.front().place.position.line));
    }
    size_t fault = std::string::npos;
    try {
      JsonNode root = JsonNode::parse(source.text(), &fault);
      if (!root.is(Kind::Object)) refuse("it must hold a JSON object");
      return root;
    } catch (const Abort&) {
      if (fault == std::string::npos) refuse("it is not valid JSON, or is nested too deeply");
      const Position position = source.position(static_cast<uint32_t>(std::min(fault, source.text().size())));
      refuse("it is not valid JSON at line " + std::to_string(position.line) + ", column " +
             std::to_string(position.column) + likelyCause(source.text(), fault));
    }
  }

  /// The last with this key in any case of letters, as the Flow CLI reads the keys that the format defines.
  /// A JSON null if there is none, or `object` is something else.
  const JsonNode& member(const JsonNode& object, std::string_view key) const {
    const auto hasKey = [key](const JsonNode& child) { return equalsIgnoringCase(child.key, key); };
    const auto found = std::find_if(object.children.rbegin(), object.children.rend(), hasKey);
    return object.is(Kind::Object) && found != object.children.rend() ? *found : null_;
  }

  std::span<const JsonNode> membersOf(const JsonNode& node) const {
    if (!node.is(Kind::Object) && !node.is(Kind::Null)) refuse("\"" + node.key + "\" must be an object");
    return node.children;
  }

  std::span<const JsonNode> section(const JsonNode& object, std::string_view key) const {
    return membersOf(member(object, key));
  }

  const JsonNode& mainPart(const JsonNode& entry, std::string_view key) const {
    return entry.is(Kind::Object) ? member(entry, key) : entry;
  }

  /// Empty if `part`, which is what `entry` has as `key`, is absent.
  std::string textOf(const JsonNode& entry, std::string_view key, const JsonNode& part) const {
    if (part.is(Kind::Null)) return {};
    if (!part.is(Kind::String))
      refuse("the " + std::string(key) + " of \"" + entry.key + "\" must be a string");
    return part.text;
  }
  std::string textOf(const JsonNode& entry, std::string_view key) const {
    return textOf(entry, key, member(entry, key));
  }
  std::string sourceOf(const JsonNode& entry) const {
    return textOf(entry, "source", mainPart(entry, "source"));
  }

  uint64_t blockHeightOf(const JsonNode& entry) const {
    const JsonNode& node = member(entry, "block_height");
    if (node.is(Kind::Null)) return 0;
    uint64_t height = 0;
    const char* end = node.text.data() + node.text.size();
    const auto [stop, failure] = std::from_chars(node.text.data(), end, height);
    if (!node.is(Kind::Number) || failure != std::errc() || stop != end)
      refuse("the block_height of \"" + entry.key + "\" must be a whole number");
    return height;
  }

  FlowProject::Contract& readContract(const JsonNode& entry, const std::string& source) {
    FlowProject::Contract& contract = project_.contracts[entry.key];
    contract = {entry.key, source.empty() ? source : joinPath(folderOf(path_), source),
                textOf(entry, "canonical")};
    if (contract.canonical == entry.key) refuse("\"" + entry.key + "\" has itself as its canonical contract");
    for (const JsonNode& alias : section(entry, "aliases")) {
      const std::optional<uint64_t> address =
          alias.is(Kind::String) ? parseProjectAddress(alias.text) : std::nullopt;
      if (!address) refuse("the \"" + alias.key + "\" alias of \"" + entry.key + "\" is not an address");
      contract.aliases[alias.key] = *address;
    }
    return contract;
  }

  void readDependency(const JsonNode& entry) {
    const std::optional<ContractSource> source = ContractSource::parse(sourceOf(entry));
    if (!source) refuse("the source of \"" + entry.key + "\" must have the form network://address.Name");
    project_.dependencies[entry.key] = {*source, textOf(entry, "hash"), blockHeightOf(entry)};
    FlowProject::Contract& contract = readContract(entry, source->path());
    contract.aliases = source->completed(std::move(contract.aliases));
    contract.origin = source;
    if (contract.canonical.empty() && source->contract != entry.key) contract.canonical = source->contract;
  }

  void readDeployments(const std::string& network, const JsonNode& account) {
    const std::string place = "the deployments of \"" + account.key + "\" on \"" + network + "\"";
    if (!account.is(Kind::Array) && !account.is(Kind::Null)) refuse(place + " must be an array");
    std::erase_if(project_.deployments, [&](const FlowProject::Deployment& earlier) {
      return earlier.network == network && earlier.account == account.key;
    });
    for (const JsonNode& entry : account.children) {
      const JsonNode& name = mainPart(entry, "name");
      const JsonNode& arguments = member(entry, "args");
      if (!name.is(Kind::String) || !(arguments.is(Kind::Array) || arguments.is(Kind::Null)))
        refuse("each of " + place + R"( must be a name, or {"name": ..., "args": [...]})");
      project_.deployments.push_back(
          {network, account.key, name.text, arguments.is(Kind::Null) ? "[]" : arguments.serialize()});
    }
  }

  const std::string& path_;
  const JsonNode null_;
  const JsonNode root_;
  FlowProject& project_;
};

}  // namespace

FlowProject FlowProject::read(std::span<const std::string> paths) {
  FlowProject project{.path = paths.empty() ? "" : paths.front()};
  for (const std::string& each : paths) ProjectReader(each, readFile(each), project).read();
  return project;
}

FlowProject FlowProject::parse(const std::string& path, std::string content) {
  FlowProject project{.path = path};
  ProjectReader(path, std::move(content), project).read();
  return project;
}

}  // namespace cvm
