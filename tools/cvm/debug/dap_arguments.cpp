#include "tools/cvm/debug/dap_arguments.h"

#include <charconv>

#include "host/debugging/debug_error.h"

namespace cvm {
namespace {

[[noreturn]] void refuseMember(std::string_view name, std::string_view expected) {
  throw DebugError("\"" + std::string(name) + "\" must be " + std::string(expected));
}

template <class T>
T requiredMember(std::optional<T> value, std::string_view name) {
  if (!value) refuseMember(name, "given");
  return std::move(*value);
}

}  // namespace

DapArguments::DapArguments(const JsonNode* object, std::string_view name) : object_(object) {
  if (object != nullptr && !object->is(JsonNode::Kind::Object)) refuseMember(name, "an object");
}

const JsonNode* DapArguments::find(std::string_view name) const {
  const JsonNode* member = object_ != nullptr ? object_->find(name) : nullptr;
  return member != nullptr && !member->is(JsonNode::Kind::Null) ? member : nullptr;
}

const JsonNode* DapArguments::find(std::string_view name, JsonNode::Kind kind,
                                   std::string_view kindName) const {
  const JsonNode* member = find(name);
  if (member != nullptr && !member->is(kind)) refuseMember(name, kindName);
  return member;
}

std::optional<std::string> DapArguments::text(std::string_view name) const {
  const JsonNode* member = find(name, JsonNode::Kind::String, "a string");
  return member != nullptr ? std::optional(member->text) : std::nullopt;
}

std::optional<uint64_t> DapArguments::number(std::string_view name) const {
  constexpr std::string_view kExpected = "a whole number that is not negative";
  const JsonNode* member = find(name, JsonNode::Kind::Number, kExpected);
  if (member == nullptr) return std::nullopt;
  const std::string& digits = member->text;
  uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || end != digits.data() + digits.size()) refuseMember(name, kExpected);
  return value;
}

std::optional<bool> DapArguments::truth(std::string_view name) const {
  const JsonNode* member = find(name, JsonNode::Kind::Bool, "true or false");
  return member != nullptr ? std::optional(member->text == "true") : std::nullopt;
}

std::span<const JsonNode> DapArguments::list(std::string_view name) const {
  const JsonNode* member = find(name, JsonNode::Kind::Array, "an array");
  return member != nullptr ? std::span(member->children) : std::span<const JsonNode>();
}

std::vector<std::string> DapArguments::texts(std::string_view name) const {
  std::vector<std::string> all;
  for (const JsonNode& each : list(name)) {
    if (!each.is(JsonNode::Kind::String)) refuseMember(name, "an array of strings");
    all.push_back(each.text);
  }
  return all;
}

std::string DapArguments::requiredText(std::string_view name) const {
  return requiredMember(text(name), name);
}

uint64_t DapArguments::requiredNumber(std::string_view name) const {
  return requiredMember(number(name), name);
}

}  // namespace cvm
