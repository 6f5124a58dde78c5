// Paths made at run time, whose identifier may be any string.
#include "runtime/path.h"
#include "runtime/text/string.h"
#include "stdlib/catalog.h"
#include "vm/native_call.h"

namespace cvm {
namespace {

template <TypeKind kKind>
Value construct(NativeCall& call) {
  return makePath(call.runtime(), kKind, Value::share(&call.string(0)));
}

Value toString(NativeCall& call) {
  return makeString(call.runtime(), pathToString(call.record(0, ObjectKind::Path)));
}

constexpr std::string_view kConstructor = "view fun init(identifier: String): Self?";

constexpr Builtin kRows[] = {
    {"StoragePath", "init", kConstructor, construct<TypeKind::StoragePath>, Builtin::kStatic},
    {"PublicPath", "init", kConstructor, construct<TypeKind::PublicPath>, Builtin::kStatic},
    {"PrivatePath", "init", kConstructor, construct<TypeKind::PrivatePath>, Builtin::kStatic},
    {"Path", "toString", "view fun toString(): String", toString},
};

}  // namespace

BuiltinCatalog::Group pathBuiltins() { return kRows; }

}  // namespace cvm
