// Follows the fields of layouts with a work list, as composites may refer to one another.
#include "runtime/json/portability.h"

#include <unordered_set>

#include "runtime/composite.h"

namespace cvm {
namespace {

bool isBuiltinComposite(const Type* type) {
  return type->is(TypeKind::Composite) && type->nominal->location.empty();
}

bool isKeyMaterial(const Type* type) {
  return type->id == "PublicKey" || type->isComposite(CompositeKind::Enum);
}

/// Whether `accepts` holds for `root` and for each type that a value of it may contain.
bool holdsThroughout(const Type* root, bool (*accepts)(const Type*)) {
  std::vector<const Type*> pending = {root};
  std::unordered_set<const Type*> seen = {root};
  const auto reach = [&](const Type* type) {
    if (seen.insert(type).second) pending.push_back(type);
  };
  while (!pending.empty()) {
    const Type* type = pending.back();
    pending.pop_back();
    if (!accepts(type)) return false;
    if (type->is(TypeKind::Optional) || type->isArray() || type->is(TypeKind::Dictionary))
      reach(type->element);
    if (!type->is(TypeKind::Composite) || type->nominal->layout == nullptr) continue;
    for (const Layout::Field& field : type->nominal->layout->fields) reach(field.type);
  }
  return true;
}

bool mayLeave(const Type* type) {
  if (type->isComposite(CompositeKind::Contract) || type->isComposite(CompositeKind::Transaction))
    return false;
  return !isOpaqueBuiltin(type) || isOfAccount(type);
}

bool mayEnter(const Type* type) {
  if (type->is(TypeKind::Function) || type->is(TypeKind::Reference) || isResource(type)) return false;
  if (isBuiltinComposite(type)) return isKeyMaterial(type);
  return !type->is(TypeKind::Composite) || type->isComposite(CompositeKind::Struct) ||
         type->isComposite(CompositeKind::Enum);
}

}  // namespace

bool isExportableComposite(const Type* composite) { return holdsThroughout(composite, mayLeave); }

bool isImportableComposite(const Type* composite) { return holdsThroughout(composite, mayEnter); }

bool isOfAccount(const Type* type) { return type->id == "Account" || type->id.starts_with("Account."); }

bool isOpaqueBuiltin(const Type* type) {
  return isBuiltinComposite(type) && type->isComposite(CompositeKind::Struct) && !isKeyMaterial(type) &&
         type->id != "AccountKey" && type->id != "DeploymentResult";
}

}  // namespace cvm
