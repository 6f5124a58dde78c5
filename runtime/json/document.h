// Parsed JSON, with accessors that refuse what has the wrong shape. It keeps the JSON library out of every
// other file. A refusal is an `invalid-entry-point-argument` abort, since that is how JSON mostly arrives.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cvm {

[[noreturn]] void refuseArgument(const std::string& reason);

struct JsonNode {
  enum class Kind : uint8_t { Null, Bool, Number, String, Array, Object };

  /// Refuses what is malformed or has more than `kMaxJsonDepth` levels, so a walk of the result may recurse.
  /// If it is malformed, `*faultOffset` is first set to the place.
  static JsonNode parse(std::string_view json, size_t* faultOffset = nullptr);
  std::string serialize() const;

  bool is(Kind other) const { return kind == other; }
  /// The member of an object, or null.
  const JsonNode* find(std::string_view name) const;
  const JsonNode& operator[](std::string_view name) const;
  /// The content of a string, or the spelling of a Bool or number.
  const std::string& textOf(Kind expected) const;
  const std::string& string() const { return textOf(Kind::String); }
  const std::vector<JsonNode>& elements() const;

  Kind kind = Kind::Null;
  std::string key;  // Of a member of an object.
  std::string text;
  std::vector<JsonNode> children;
};

}  // namespace cvm
