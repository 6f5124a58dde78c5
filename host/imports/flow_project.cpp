#include "host/imports/flow_project.h"

#include <algorithm>
#include <span>

#include "compiler/diagnostics/decoding.h"
#include "host/files.h"
#include "host/imports/paths.h"
#include "runtime/abort.h"
#include "runtime/json/document.h"
#include "runtime/number/format.h"

namespace cvm {
namespace {

using Kind = JsonNode::Kind;

std::optional<uint64_t> parseAddress(const std::string& text) {
  return addressFromString(text.starts_with("0x") ? text : "0x" + text);
}

std::optional<uint64_t> addressIn(const JsonNode& node) {
  return node.is(Kind::String) ? parseAddress(node.text) : std::nullopt;
}

class ProjectReader {
 public:
  explicit ProjectReader(const std::string& path) : path_(path), root_(parse()) {}

  FlowProject read() {
    // An entry of `contracts` replaces the dependency of the same name.
    for (const JsonNode& entry : section(root_, "dependencies")) readContract(entry, dependencyPath(entry));
    for (const JsonNode& entry : section(root_, "contracts")) readContract(entry, sourceOf(entry));
    for (const JsonNode& network : section(root_, "deployments")) {
      for (const JsonNode& account : membersOf(network)) readDeployment(network.key, account);
    }
    return std::move(project_);
  }

 private:
  [[noreturn]] void refuse(const std::string& reason) const {
    throw FileError("cannot use '" + path_ + "': " + reason);
  }

  JsonNode parse() const {
    std::vector<Diagnostic> problems;
    const Source source = decodeSource(path_, readFile(path_), problems);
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
             std::to_string(position.column));
    }
  }

  /// The last of that name; a JSON null if there is none, or `object` is something else.
  const JsonNode& member(const JsonNode& object, std::string_view key) const {
    const auto hasKey = [key](const JsonNode& child) { return child.key == key; };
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

  /// An entry is an object with this member, or for short just the member's value.
  const JsonNode& mainPart(const JsonNode& entry, std::string_view key) const {
    return entry.is(Kind::Object) ? member(entry, key) : entry;
  }

  std::string sourceOf(const JsonNode& entry) const {
    const JsonNode& source = mainPart(entry, "source");
    if (source.is(Kind::Null)) return {};
    if (!source.is(Kind::String)) refuse("the source of \"" + entry.key + "\" must be a string");
    return source.text;
  }

  /// Where `flow dependencies install` puts the contract "mainnet://f233dcee88fe0abe.FungibleToken".
  std::string dependencyPath(const JsonNode& entry) const {
    const std::string source = sourceOf(entry);
    const size_t scheme = source.find("://");
    const size_t dot = source.find('.', scheme);
    const std::optional<uint64_t> address =
        dot == std::string::npos ? std::nullopt : parseAddress(source.substr(scheme + 3, dot - scheme - 3));
    if (!address) refuse("the source of \"" + entry.key + "\" must have the form network://address.Name");
    return "imports/" + addressToString(*address).substr(2) + "/" + source.substr(dot + 1) + ".cdc";
  }

  void readContract(const JsonNode& entry, const std::string& source) {
    FlowProject::Contract& contract = project_.contracts[entry.key];
    contract = {source.empty() ? source : joinPath(folderOf(path_), source), {}};
    for (const JsonNode& alias : section(entry, "aliases")) {
      const std::optional<uint64_t> address = addressIn(alias);
      if (!address) refuse("the \"" + alias.key + "\" alias of \"" + entry.key + "\" is not an address");
      contract.addresses[alias.key] = *address;
    }
  }

  /// An account whose address is not written out, as when it comes from the environment, is passed over.
  void readDeployment(const std::string& network, const JsonNode& account) {
    const std::optional<uint64_t> address =
        addressIn(member(member(member(root_, "accounts"), account.key), "address"));
    if (!address || !account.is(Kind::Array)) return;
    for (const JsonNode& entry : account.children) {
      const JsonNode& name = mainPart(entry, "name");
      if (!name.is(Kind::String)) continue;
      const auto contract = project_.contracts.find(name.text);
      if (contract != project_.contracts.end()) contract->second.addresses.emplace(network, *address);
    }
  }

  const std::string& path_;
  const JsonNode null_;
  const JsonNode root_;
  FlowProject project_;
};

}  // namespace

FlowProject FlowProject::read(const std::string& path) { return ProjectReader(path).read(); }

}  // namespace cvm
