// Paths: a record whose type names the domain, and whose one slot is the identifier.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "runtime/runtime.h"

namespace cvm {

/// `kind` is `StoragePath`, `PublicPath` or `PrivatePath`, and `identifier` is any String.
Value makePath(Runtime& runtime, TypeKind kind, Value identifier);

/// "storage", "public" or "private".
std::string_view domainName(TypeKind kind);
std::optional<TypeKind> domainKind(std::string_view name);

inline std::string_view identifierOf(const Record& path) { return toObject<String>(path[0])->view(); }

/// "/storage/vault"
std::string pathToString(const Record& path);

}  // namespace cvm
