// Structural types are interned by the addresses of their parts, so a lookup hashes a few words and builds
// no text. Everything lives in one arena and dies with the table.
#include "runtime/type_table.h"

#include <algorithm>
#include <cstring>
#include <deque>
#include <memory_resource>
#include <unordered_map>
#include <unordered_set>

#include "runtime/abort.h"
#include "runtime/builtin_types.h"
#include "runtime/composite.h"
#include "runtime/type_spelling.h"

namespace cvm {
namespace {

using Types = std::span<const Type* const>;

constexpr uint64_t kOddMultiplier = 0x9E3779B97F4A7C15;
constexpr unsigned kRecentBits = 8;

template <class Visit>
void forEachPart(const Type& type, Visit visit) {
  if (type.element != nullptr) visit(type.element);
  if (type.key != nullptr) visit(type.key);
  for (const Type* part : type.types) visit(part);
  for (const Type* part : type.authorization.entitlements) visit(part);
}

std::vector<const Type*> sortedSet(Types members) {
  std::vector<const Type*> set(members.begin(), members.end());
  std::sort(set.begin(), set.end(), [](const Type* left, const Type* right) {
    return left->id != right->id ? left->id < right->id : left->index < right->index;
  });
  set.erase(std::unique(set.begin(), set.end()), set.end());
  if (set.size() > TypeTable::kMaxSetSize) {
    raise(AbortCode::ValueTooDeep,
          "a set may have " + std::to_string(TypeTable::kMaxSetSize) + " entitlements or interfaces");
  }
  return set;
}

/// The depth of a new type. Refuses one that is beyond the limits before any text is built for it.
uint32_t checkedDepth(const Type& type, const TypeTable::Limits& limits) {
  uint32_t depth = 0;
  size_t idSize = 0;
  forEachPart(type, [&](const Type* part) {
    depth = std::max(depth, part->depth + 1);
    idSize += part->id.size();
  });
  if (depth > limits.depth) {
    raise(AbortCode::ValueTooDeep, "a type may have " + std::to_string(limits.depth) + " levels");
  }
  if (idSize > limits.idSize) {
    raise(AbortCode::ValueTooDeep,
          "a type's identifier may have " + std::to_string(limits.idSize) + " bytes");
  }
  return depth;
}

}  // namespace

struct TypeTable::State {
  struct StructureHash {
    size_t operator()(const Type* type) const {
      uint64_t hash = type->size << 8 | static_cast<uint64_t>(type->kind);
      forEachPart(*type, [&](const Type* part) { hash = hash * kOddMultiplier + part->index; });
      return hash;
    }
  };

  struct SameStructure {
    bool operator()(const Type* left, const Type* right) const {
      return left->kind == right->kind && left->element == right->element && left->key == right->key &&
             left->size == right->size && left->isView == right->isView &&
             left->isConstructor == right->isConstructor && std::ranges::equal(left->types, right->types) &&
             left->authorization.isDisjunction == right->authorization.isDisjunction &&
             std::ranges::equal(left->authorization.entitlements, right->authorization.entitlements);
    }
  };

  template <class T>
  std::span<T> keep(std::span<const T> items) {
    if (items.empty()) return {};
    bytes += items.size_bytes();
    auto* copy = static_cast<T*>(arena.allocate(items.size_bytes(), alignof(T)));
    std::uninitialized_copy(items.begin(), items.end(), copy);
    return {copy, items.size()};
  }

  Type* create(Type type, std::string_view id) {
    // An `Int` is the same word whether tagged or boxed, and an `Int?` is counted among the boxed.
    const bool hasFormOfElement = type.is(TypeKind::Optional) && !type.element->is(TypeKind::Int);
    type.form = hasFormOfElement ? type.element->form : Form::Boxed;
    type.index = count++;
    type.id = {keep<char>(id).data(), id.size()};
    type.types = keep(type.types);
    type.authorization.entitlements = keep(type.authorization.entitlements);
    return keep<Type>({&type, 1}).data();
  }

  const Type* intern(const Type& type) {
    const auto found = structural.find(&type);
    return found != structural.end() ? *found : add(type);
  }

  const Type* add(Type type) {
    type.depth = checkedDepth(type, limits);
    if (bytes > limits.bytesHeld) {
      raise(AbortCode::ValueTooDeep,
            "the types of one program may take " + std::to_string(Ration::kBytes >> 20) + " MiB");
    }
    return *structural.insert(create(type, composeTypeId(type))).first;
  }

  /// Identifiers share their beginnings, so this looks at their ends.
  const Type*& recentPlace(std::string_view id) {
    uint32_t ending = 0;
    if (id.size() >= sizeof(ending)) std::memcpy(&ending, &id[id.size() - sizeof(ending)], sizeof(ending));
    return recentlyFound[(ending + (id.size() << 32)) * kOddMultiplier >> (64 - kRecentBits)];
  }

  std::pmr::monotonic_buffer_resource arena;
  std::unordered_set<const Type*, StructureHash, SameStructure> structural;
  std::unordered_map<std::string_view, const Type*> named;
  /// In front of `named`, since stored values name the same few types again and again.
  std::array<const Type*, size_t{1} << kRecentBits> recentlyFound{};
  size_t replacedCount = 0;
  std::array<const Type*, kPrimitiveCount> primitiveArrays{};  // Built-ins ask for these on every call.
  std::deque<Nominal> nominals;
  std::vector<std::unique_ptr<Layout>> builtinLayouts;
  uint32_t count = kPrimitiveCount;
  size_t bytes = 0;
  Limits limits;
};

TypeTable::Ration::Ration(TypeTable& table, uint32_t depth, size_t idSize)
    : table_(table),
      outer_(std::exchange(table.state_->limits, {depth, idSize, table.state_->bytes + kBytes})) {}

TypeTable::Ration::~Ration() { table_.state_->limits = outer_; }

TypeTable::TypeTable() : state_(std::make_unique<State>()) {}
TypeTable::~TypeTable() = default;

const Type* TypeTable::optional(const Type* element) {
  return state_->intern({.kind = TypeKind::Optional, .element = element});
}

const Type* TypeTable::array(const Type* element) {
  const auto intern = [&] { return state_->intern({.kind = TypeKind::VariableArray, .element = element}); };
  if (!isPrimitive(element->kind)) return intern();
  const Type*& known = state_->primitiveArrays[static_cast<size_t>(element->kind)];
  return known != nullptr ? known : known = intern();
}

const Type* TypeTable::constantArray(const Type* element, uint64_t size) {
  return state_->intern({.kind = TypeKind::ConstantArray, .element = element, .size = size});
}

const Type* TypeTable::dictionary(const Type* key, const Type* value) {
  return state_->intern({.kind = TypeKind::Dictionary, .element = value, .key = key});
}

const Type* TypeTable::reference(const Type* referenced, Authorization authorization) {
  if (authorization.entitlements.size() <= 1)
    return state_->intern(
        {.kind = TypeKind::Reference, .element = referenced, .authorization = {authorization.entitlements}});
  const std::vector<const Type*> entitlements = sortedSet(authorization.entitlements);
  const Authorization canonical{entitlements, authorization.isDisjunction && entitlements.size() > 1};
  return state_->intern({.kind = TypeKind::Reference, .element = referenced, .authorization = canonical});
}

const Type* TypeTable::function(Types parameters, const Type* result, bool isView) {
  return state_->intern(
      {.kind = TypeKind::Function, .isView = isView, .element = result, .types = parameters});
}

const Type* TypeTable::constructor(const Type* function) {
  Type type = *function;
  type.isConstructor = true;
  return state_->intern(type);
}

const Type* TypeTable::oneOfAKind(const Type* function) {
  Type type = *function;
  type.isOneOfAKind = true;
  return state_->create(type, function->id);
}

const Type* TypeTable::capability(const Type* borrowed) {
  return state_->intern({.kind = TypeKind::Capability, .element = borrowed});
}

const Type* TypeTable::inclusiveRange(const Type* member) {
  return state_->intern({.kind = TypeKind::InclusiveRange, .element = member});
}

const Type* TypeTable::intersection(Types interfaces) {
  if (interfaces.size() == 1) return state_->intern({.kind = TypeKind::Intersection, .types = interfaces});
  const std::vector<const Type*> set = sortedSet(interfaces);
  return state_->intern({.kind = TypeKind::Intersection, .types = set});
}

const Type* TypeTable::cell(const Type* content) {
  return state_->intern({.kind = TypeKind::Cell, .element = content});
}

const Type* TypeTable::withElement(const Type* type, const Type* element) {
  Type changed = *type;
  changed.element = element;
  changed.isOneOfAKind = false;
  return state_->intern(changed);
}

const Type* TypeTable::parameter(std::string_view name, const Type* bound) {
  return state_->create({.kind = TypeKind::Parameter, .element = bound}, name);
}

const Type* TypeTable::declare(TypeKind kind, std::string_view location, std::string_view qualifiedName) {
  const Type* type = declareUnlisted(kind, location, qualifiedName);
  state_->recentPlace(type->id) = nullptr;
  if (!state_->named.insert_or_assign(type->id, type).second) ++state_->replacedCount;
  return type;
}

size_t TypeTable::replacedCount() const { return state_->replacedCount; }

const Type* TypeTable::declareUnlisted(TypeKind kind, std::string_view location,
                                       std::string_view qualifiedName) {
  Nominal& nominal = state_->nominals.emplace_back();
  nominal.location = location;
  nominal.qualifiedName = qualifiedName;
  const std::string id =
      location.empty() ? nominal.qualifiedName : nominal.location + "." + nominal.qualifiedName;
  return state_->create({.kind = kind, .nominal = &nominal}, id);
}

const Type* TypeTable::find(std::string_view id) {
  const Type*& recent = state_->recentPlace(id);
  if (recent == nullptr || recent->id != id) recent = search(id);
  return recent;
}

const Type* TypeTable::search(std::string_view id) {
  if (const auto found = state_->named.find(id); found != state_->named.end()) return found->second;
  for (const Type& type : kPrimitiveTypes) {
    if (type.id == id && !type.is(TypeKind::Invalid)) return &type;
  }
  if (id == "Capability") return capability(nullptr);
  if (id == "InclusiveRange") return inclusiveRange(nullptr);
  BuiltinDeclaration builtin = declareBuiltinType(*this, id);
  if (builtin.layout != nullptr) state_->builtinLayouts.push_back(std::move(builtin.layout));
  return builtin.type;
}

size_t TypeTable::size() const { return state_->count; }

size_t TypeTable::bytesHeld() const { return state_->bytes; }

}  // namespace cvm
