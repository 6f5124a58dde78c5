// Recursion follows the JSON, whose depth is bounded.
#include "runtime/json/type_import.h"

#include <cctype>
#include <charconv>

namespace cvm {
namespace {

TypeKind kindOfDeclaration(std::string_view jsonKind) {
  if (jsonKind == "Entitlement") return TypeKind::Entitlement;
  return jsonKind.ends_with("Interface") ? TypeKind::Interface : TypeKind::Composite;
}

/// An identifier may leave out the leading zeros of its address, as "A.01.Token" does.
std::string withFullAddress(std::string id) {
  constexpr size_t kStart = 2;
  constexpr size_t kDigits = 16;
  const size_t end = id.find('.', kStart);
  if (!id.starts_with("A.") || end > kStart + kDigits) return id;
  for (size_t at = kStart; at < end; ++at)
    id[at] = static_cast<char>(std::tolower(static_cast<unsigned char>(id[at])));
  return id.insert(kStart, kStart + kDigits - end, '0');
}

}  // namespace

const Type* TypeImporter::read(const JsonNode& node) {
  if (node.is(JsonNode::Kind::String)) return named(node.text);
  const std::string& kind = node["kind"].string();
  if (kind == "Optional") return types_.optional(read(node["type"]));
  if (kind == "VariableSizedArray") return types_.array(read(node["type"]));
  if (kind == "ConstantSizedArray") return readConstantArray(node);
  if (kind == "Dictionary") return types_.dictionary(read(node["key"]), read(node["value"]));
  if (kind == "Capability") return types_.capability(readOrNull(node["type"]));
  if (kind == "InclusiveRange") return types_.inclusiveRange(readOrNull(node["element"]));
  if (kind == "Reference") return readReference(node);
  if (kind == "Function") return readFunction(node);
  if (kind == "Intersection") {
    if (node["types"].elements().empty()) refuseArgument("an intersection type needs an interface");
    return types_.intersection(readAll(node["types"], TypeKind::Interface));
  }
  const JsonNode* id = node.find("typeID");
  if (id == nullptr) return named(kind);
  const Type* type = named(id->string());
  if (!type->is(kindOfDeclaration(kind))) refuseArgument("`" + id->string() + "` is not a `" + kind + "`");
  return type;
}

const Type* TypeImporter::named(const std::string& written) {
  const std::string id = withFullAddress(written);
  const Type* type = types_.find(id);
  if (type == nullptr && hooks_.loadType) type = hooks_.loadType(id);
  if (type == nullptr) refuseArgument("there is no type `" + id + "`");
  return type;
}

const Type* TypeImporter::readOrNull(const JsonNode& node) {
  const bool isMissing =
      node.is(JsonNode::Kind::Null) || (node.is(JsonNode::Kind::String) && node.text.empty());
  return isMissing ? nullptr : read(node);
}

const Type* TypeImporter::readConstantArray(const JsonNode& node) {
  const std::string& digits = node["size"].textOf(JsonNode::Kind::Number);
  uint64_t size = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), size);
  if (error != std::errc() || end != digits.data() + digits.size()) {
    refuseArgument(digits + " is not the size of an array");
  }
  return types_.constantArray(read(node["type"]), size);
}

const Type* TypeImporter::readReference(const JsonNode& node) {
  const JsonNode& authorization = node["authorization"];
  const std::string& kind = authorization["kind"].string();
  if (kind == "Unauthorized") return types_.reference(read(node["type"]));
  const bool isDisjunction = kind == "EntitlementDisjunctionSet";
  if (!isDisjunction && kind != "EntitlementConjunctionSet") {
    refuseArgument("`" + kind + "` is not a kind of authorization");
  }
  const std::vector<const Type*> entitlements = readAll(authorization["entitlements"], TypeKind::Entitlement);
  return types_.reference(read(node["type"]), {entitlements, isDisjunction});
}

const Type* TypeImporter::readFunction(const JsonNode& node) {
  std::vector<const Type*> parameters;
  for (const JsonNode& parameter : node["parameters"].elements())
    parameters.push_back(read(parameter["type"]));
  const JsonNode* purity = node.find("purity");
  return types_.function(parameters, read(node["return"]), purity != nullptr && purity->text == "view");
}

std::vector<const Type*> TypeImporter::readAll(const JsonNode& list, TypeKind kind) {
  std::vector<const Type*> types;
  for (const JsonNode& element : list.elements()) {
    types.push_back(read(element));
    if (types.back()->is(kind)) continue;
    refuseArgument("`" + displayName(types.back()) + "` is not " +
                   (kind == TypeKind::Interface ? "an interface" : "an entitlement"));
  }
  return types;
}

}  // namespace cvm
