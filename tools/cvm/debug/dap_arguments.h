// The members of an object in a request. Each accessor throws DebugError, with the member's name, if that has
// the wrong type. A member that is null counts as absent.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "runtime/json/document.h"

namespace cvm {

class DapArguments {
 public:
  /// Null stands for an object with no members.
  DapArguments(const JsonNode* object, std::string_view name);

  std::optional<std::string> text(std::string_view name) const;
  std::optional<uint64_t> number(std::string_view name) const;
  std::optional<bool> truth(std::string_view name) const;
  std::span<const JsonNode> list(std::string_view name) const;
  std::vector<std::string> texts(std::string_view name) const;
  DapArguments object(std::string_view name) const { return {find(name), name}; }

  // These throw if it is absent, too.
  std::string requiredText(std::string_view name) const;
  uint64_t requiredNumber(std::string_view name) const;

 private:
  const JsonNode* find(std::string_view name) const;
  const JsonNode* find(std::string_view name, JsonNode::Kind kind, std::string_view kindName) const;

  const JsonNode* object_;
};

}  // namespace cvm
