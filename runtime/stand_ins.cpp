// A stand-in cannot be found by its identifier, so the real type may still arrive later.
#include "runtime/stand_ins.h"

#include <set>

#include "runtime/abort.h"
#include "runtime/composite.h"

namespace cvm {

StandIns::StandIns(TypeTable& types) : types_(types) {}
StandIns::~StandIns() = default;

const Type* StandIns::named(TypeKind kind, std::string_view id) {
  const Type*& known = made_[static_cast<char>(kind) + std::string(id)];
  if (known != nullptr) return known;
  const size_t dot = id.find('.', id.find('.') + 1);
  const Type* type = types_.declareUnlisted(kind, id.substr(0, dot), id.substr(dot + 1));
  type->nominal->whyMissing = id.starts_with("S.")
                                  ? "comes from a file and not from a deployed contract; here that file is "
                                    "not imported, or no longer declares it"
                                  : "is no longer declared, or its contract does not compile";
  return known = type;
}

const Type* StandIns::shaped(const Type* type, CompositeKind kind, std::span<const std::string_view> fields,
                             std::string_view reason) {
  std::string key = std::to_string(type->index) + ' ' + std::to_string(static_cast<int>(kind));
  for (const std::string_view name : fields) key.append(" " + std::to_string(name.size()) + " ").append(name);
  const Type*& known = made_[key];
  if (known != nullptr) return known;

  std::vector<Layout::Field> declared;
  declared.reserve(fields.size());
  for (const std::string_view name : fields)
    declared.push_back({std::string(name), primitive(TypeKind::Any)});
  const Type* standIn =
      types_.declareUnlisted(TypeKind::Composite, type->nominal->location, type->nominal->qualifiedName);
  Nominal& nominal = *standIn->nominal;
  nominal.kind = kind;
  nominal.isResource = kind == CompositeKind::Resource;
  nominal.whyMissing = reason;
  nominal.layout = layouts_.emplace_back(std::make_unique<Layout>(std::move(declared))).get();
  return known = standIn;
}

const Type* StandIns::partOf(const Type* type) const {
  if (made_.empty() || isPrimitive(type->kind)) return nullptr;
  if (type->nominal != nullptr) return isStandIn(type) ? type : nullptr;
  std::set<const Type*> seen;
  for (std::vector<const Type*> pending{type}; !pending.empty();) {
    const Type* part = pending.back();
    pending.pop_back();
    if (part == nullptr || !seen.insert(part).second) continue;
    if (isStandIn(part)) return part;
    const auto entitlements = part->authorization.entitlements;
    pending.insert(pending.end(), {part->element, part->key});
    pending.insert(pending.end(), part->types.begin(), part->types.end());
    pending.insert(pending.end(), entitlements.begin(), entitlements.end());
  }
  return nullptr;
}

void raiseMissing(const Type* standIn) {
  raise(AbortCode::TypeLoading, "`" + std::string(standIn->id) + "` " + standIn->nominal->whyMissing);
}

}  // namespace cvm
