// Reads types from JSON-Cadence. A named type is found by its identifier; what the JSON says of its fields is
// not trusted, and is ignored.
#pragma once

#include "runtime/json/document.h"
#include "runtime/json/json_cadence.h"

namespace cvm {

class TypeImporter {
 public:
  TypeImporter(TypeTable& types, const ImportHooks& hooks) : types_(types), hooks_(hooks) {}

  const Type* read(const JsonNode& node);
  const Type* named(const std::string& written);

 private:
  const Type* readOrNull(const JsonNode& node);
  const Type* readConstantArray(const JsonNode& node);
  const Type* readReference(const JsonNode& node);
  const Type* readFunction(const JsonNode& node);
  std::vector<const Type*> readAll(const JsonNode& list, TypeKind kind);

  TypeTable& types_;
  const ImportHooks& hooks_;
};

}  // namespace cvm
