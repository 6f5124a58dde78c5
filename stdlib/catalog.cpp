#include "stdlib/catalog.h"

namespace cvm {

const BuiltinCatalog& builtinCatalog() {
  static const BuiltinCatalog::Group kGroups[] = {
#define CVM_BUILTIN_GROUP(name) name(),
#include "stdlib/groups.inc"
#undef CVM_BUILTIN_GROUP
  };
  static const BuiltinCatalog kCatalog(kGroups);
  return kCatalog;
}

}  // namespace cvm
