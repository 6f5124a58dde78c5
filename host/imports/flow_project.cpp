#include "host/imports/flow_project.h"

#include <nlohmann/json.hpp>

#include "compiler/diagnostics/decoding.h"
#include "host/files.h"
#include "host/imports/paths.h"
#include "runtime/number/format.h"

namespace cvm {
namespace {

using Json = nlohmann::json;

std::optional<uint64_t> parseAddress(const Json& json) {
  if (!json.is_string()) return std::nullopt;
  const auto& text = json.get_ref<const std::string&>();
  return addressFromString(text.starts_with("0x") ? text : "0x" + text);
}

class ProjectReader {
 public:
  explicit ProjectReader(const std::string& path) : path_(path), root_(parse()) {}

  FlowProject read() {
    // An entry of `contracts` replaces the dependency of the same name.
    for (const auto& [name, entry] : section(root_, "dependencies")) {
      project_.contracts[name] = readContract(name, entry, dependencyPath(name, sourceOf(name, entry)));
    }
    for (const auto& [name, entry] : section(root_, "contracts")) {
      project_.contracts[name] = readContract(name, entry, sourceOf(name, entry));
    }
    const Json& deployments = member(root_, "deployments");
    for (const auto& [network, ignored] : section(root_, "deployments")) {
      for (const auto& [account, names] : section(deployments, network))
        readDeployment(network, account, names);
    }
    return std::move(project_);
  }

 private:
  [[noreturn]] void refuse(const std::string& reason) const {
    throw FileError("cannot use '" + path_ + "': " + reason);
  }

  Json parse() const {
    std::vector<Diagnostic> problems;
    const Source source = decodeSource(path_, readFile(path_), problems);
    if (!problems.empty()) {
      refuse(problems.front().message + ", on line " + std::to_string(problems.front().place.position.line));
    }
    try {
      Json root = Json::parse(source.text());
      if (!root.is_object()) refuse("it must hold a JSON object");
      return root;
    } catch (const Json::parse_error& error) {
      const Position position =
          source.position(static_cast<uint32_t>(std::min(error.byte - 1, source.text().size())));
      refuse("it is not valid JSON at line " + std::to_string(position.line) + ", column " +
             std::to_string(position.column));
    } catch (const Json::out_of_range&) {
      refuse("it holds a number that is too large");
    }
  }

  /// Null if it is not there.
  const Json& member(const Json& object, const std::string& key) const {
    const auto found = object.find(key);
    return found == object.end() ? null_ : *found;
  }

  const Json::object_t& section(const Json& object, const std::string& key) const {
    const Json& found = member(object, key);
    if (found.is_null()) return empty_;
    if (!found.is_object()) refuse("\"" + key + "\" must be an object");
    return found.get_ref<const Json::object_t&>();
  }

  std::string sourceOf(const std::string& name, const Json& entry) const {
    const Json& source = entry.is_object() ? member(entry, "source") : entry;
    if (source.is_null()) return {};
    if (!source.is_string()) refuse("the source of \"" + name + "\" must be a string");
    return source.get<std::string>();
  }

  /// Where `flow dependencies install` puts the contract "mainnet://f233dcee88fe0abe.FungibleToken".
  std::string dependencyPath(const std::string& name, const std::string& source) const {
    const size_t scheme = source.find("://");
    const size_t dot = source.find('.', scheme);
    const std::optional<uint64_t> address =
        dot == std::string::npos ? std::nullopt : parseAddress(source.substr(scheme + 3, dot - scheme - 3));
    if (!address) refuse("the source of \"" + name + "\" must have the form network://address.Name");
    return "imports/" + addressToString(*address).substr(2) + "/" + source.substr(dot + 1) + ".cdc";
  }

  FlowProject::Contract readContract(const std::string& name, const Json& entry,
                                     const std::string& source) const {
    FlowProject::Contract contract{source.empty() ? source : joinPath(folderOf(path_), source), {}};
    for (const auto& [network, alias] : section(entry, "aliases")) {
      const std::optional<uint64_t> address = parseAddress(alias);
      if (!address) refuse("the \"" + network + "\" alias of \"" + name + "\" is not an address");
      contract.addresses[network] = *address;
    }
    return contract;
  }

  /// An account whose address is not written out, as when it comes from the environment, is passed over.
  void readDeployment(const std::string& network, const std::string& account, const Json& names) {
    const std::optional<uint64_t> address =
        parseAddress(member(member(member(root_, "accounts"), account), "address"));
    if (!address || !names.is_array()) return;
    for (const Json& entry : names) {
      const Json& name = entry.is_object() ? member(entry, "name") : entry;
      if (!name.is_string()) continue;
      const auto contract = project_.contracts.find(name.get_ref<const std::string&>());
      if (contract != project_.contracts.end()) contract->second.addresses.emplace(network, *address);
    }
  }

  const std::string& path_;
  const Json null_;
  const Json::object_t empty_;
  const Json root_;
  FlowProject project_;
};

}  // namespace

FlowProject FlowProject::read(const std::string& path) { return ProjectReader(path).read(); }

}  // namespace cvm
