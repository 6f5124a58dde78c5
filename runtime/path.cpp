// Making and spelling paths.
#include "runtime/path.h"

#include "runtime/boxing.h"

namespace cvm {

Value makePath(Runtime& runtime, TypeKind kind, Value identifier) {
  return makeRecord(runtime, ObjectKind::Path, primitive(kind), {std::move(identifier)});
}

std::string_view domainName(TypeKind kind) {
  if (kind == TypeKind::StoragePath) return "storage";
  return kind == TypeKind::PublicPath ? "public" : "private";
}

std::optional<TypeKind> domainKind(std::string_view name) {
  for (const TypeKind kind : {TypeKind::StoragePath, TypeKind::PublicPath, TypeKind::PrivatePath}) {
    if (domainName(kind) == name) return kind;
  }
  return std::nullopt;
}

std::string pathToString(const Record& path) {
  return std::string("/").append(domainName(path.type->kind)).append("/").append(identifierOf(path));
}

}  // namespace cvm
