// Builds the tree from the JSON library's events, which keeps the order of members and bounds the depth.
#include "runtime/json/document.h"

#include <nlohmann/json.hpp>

#include "runtime/abort.h"
#include "runtime/json/json_cadence.h"

namespace cvm {
namespace {

using Json = nlohmann::json;
using Kind = JsonNode::Kind;

class TreeBuilder final : public nlohmann::json_sax<Json> {
 public:
  explicit TreeBuilder(size_t* faultOffset) : faultOffset_(faultOffset) {}

  JsonNode take() { return std::move(root_); }

  bool null() override { return add(Kind::Null, "null"); }
  bool boolean(bool value) override { return add(Kind::Bool, value ? "true" : "false"); }
  bool number_integer(int64_t value) override { return add(Kind::Number, std::to_string(value)); }
  bool number_unsigned(uint64_t value) override { return add(Kind::Number, std::to_string(value)); }
  bool number_float(double /*value*/, const std::string& text) override { return add(Kind::Number, text); }
  bool string(std::string& value) override { return add(Kind::String, std::move(value)); }
  bool binary(Json::binary_t& /*value*/) override { return false; }
  bool start_object(size_t /*size*/) override { return open(Kind::Object); }
  bool start_array(size_t /*size*/) override { return open(Kind::Array); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(std::string& name) override {
    key_ = std::move(name);
    return true;
  }

  bool parse_error(size_t position, const std::string& /*token*/, const Json::exception& /*error*/) override {
    if (faultOffset_ != nullptr) *faultOffset_ = position - 1;
    refuseArgument("the JSON is malformed at byte " + std::to_string(position));
  }

 private:
  bool add(Kind kind, std::string text) {
    JsonNode& node = open_.empty() ? root_ : open_.back()->children.emplace_back();
    node = {kind, std::exchange(key_, {}), std::move(text)};
    return true;
  }

  bool open(Kind kind) {
    if (open_.size() == kMaxJsonDepth) {
      refuseArgument("the JSON has more than " + std::to_string(kMaxJsonDepth) + " levels");
    }
    add(kind, {});
    open_.push_back(open_.empty() ? &root_ : &open_.back()->children.back());
    return true;
  }

  bool close() {
    open_.pop_back();
    return true;
  }

  size_t* faultOffset_;
  JsonNode root_;
  std::vector<JsonNode*> open_;  // Only the last of them grows, so none of them moves.
  std::string key_;
};

void require(const JsonNode& node, Kind expected) {
  constexpr std::array<std::string_view, 6> kNames = {"null",     "true or false", "a number",
                                                      "a string", "an array",      "an object"};
  if (node.is(expected)) return;
  const std::string place = node.key.empty() ? "" : " for \"" + node.key + "\"";
  refuseArgument("expected " + std::string(kNames[static_cast<size_t>(expected)]) + place +
                 " in the JSON, found " + std::string(kNames[static_cast<size_t>(node.kind)]));
}

void write(std::string& out, const JsonNode& node) {
  if (node.is(Kind::String)) return appendJsonString(out, node.text);
  const bool isObject = node.is(Kind::Object);
  if (!isObject && !node.is(Kind::Array)) {
    out += node.text;
    return;
  }
  out += isObject ? '{' : '[';
  for (const JsonNode& child : node.children) {
    if (&child != node.children.data()) out += ',';
    if (isObject) {
      appendJsonString(out, child.key);
      out += ':';
    }
    write(out, child);
  }
  out += isObject ? '}' : ']';
}

}  // namespace

void refuseArgument(const std::string& reason) { raise(AbortCode::InvalidEntryPointArgument, reason); }

JsonNode JsonNode::parse(std::string_view json, size_t* faultOffset) {
  TreeBuilder builder(faultOffset);
  Json::sax_parse(json.begin(), json.end(), &builder);
  return builder.take();
}

std::string JsonNode::serialize() const {
  std::string out;
  write(out, *this);
  return out;
}

const JsonNode* JsonNode::find(std::string_view name) const {
  require(*this, Kind::Object);
  for (const JsonNode& child : children) {
    if (child.key == name) return &child;
  }
  return nullptr;
}

const JsonNode& JsonNode::operator[](std::string_view name) const {
  const JsonNode* member = find(name);
  if (member == nullptr) refuseArgument("a JSON object lacks the member \"" + std::string(name) + "\"");
  return *member;
}

const std::string& JsonNode::textOf(Kind expected) const {
  require(*this, expected);
  return text;
}

const std::vector<JsonNode>& JsonNode::elements() const {
  require(*this, Kind::Array);
  return children;
}

std::vector<std::string> splitJsonArray(std::string_view json) {
  const JsonNode array = JsonNode::parse(json);
  std::vector<std::string> texts;
  for (const JsonNode& element : array.elements()) texts.push_back(element.serialize());
  return texts;
}

}  // namespace cvm
