// Writes the JSON directly as text, under the meter.
#include "runtime/json/type_export.h"

#include <unordered_set>
#include <utility>

#include "runtime/abort.h"
#include "runtime/composite.h"
#include "runtime/json/json_cadence.h"
#include "runtime/json/portability.h"

namespace cvm {
namespace {

class TypeExporter {
 public:
  TypeExporter(MeteredText& out, ParameterNames names) : out_(out), text_(out.text), names_(names) {}

  void write(const Type* type) {
    // Fields lead from one declaration to the next, so the depth of a type does not bound this.
    if (++depth_ > 2 * TypeTable::kMaxDepth) raise(AbortCode::ValueTooDeep, "its type has too many levels");
    out_.settle();
    if (type == nullptr) {
      text_ += R"("")";
    } else if (isPrimitive(type->kind) || isOpaqueBuiltin(type)) {
      open(type->id);
      text_ += '}';
    } else if (type->nominal != nullptr && !described_.insert(type).second) {
      appendJsonString(text_, type->id);
    } else {
      writeMembers(*type);
      text_ += '}';
    }
    --depth_;
  }

 private:
  void writeMembers(const Type& type) {
    switch (type.kind) {
      case TypeKind::Optional: return openHolder("Optional", "type", type.element);
      case TypeKind::VariableArray: return openHolder("VariableSizedArray", "type", type.element);
      case TypeKind::Capability: return openHolder("Capability", "type", type.element);
      case TypeKind::InclusiveRange: return openHolder("InclusiveRange", "element", type.element);
      case TypeKind::ConstantArray:
        openHolder("ConstantSizedArray", "type", type.element);
        key("size") += std::to_string(type.size);
        return;
      case TypeKind::Dictionary:
        openHolder("Dictionary", "key", type.key);
        return member("value", type.element);
      case TypeKind::Reference:
        openHolder("Reference", "type", type.element);
        return writeAuthorization(type.authorization);
      case TypeKind::Intersection:
        openNamed("Intersection", type);
        return list("types", type.types, [this](const Type* part) { write(part); });
      case TypeKind::Function: return writeFunction(type);
      case TypeKind::Composite:
      case TypeKind::Interface: return writeNominal(type);
      default: return open(type.id);
    }
  }

  void writeAuthorization(Authorization authorization) {
    key("authorization");
    if (authorization.empty()) {
      open("Unauthorized");
      key("entitlements") += "null}";
      return;
    }
    open(authorization.isDisjunction ? "EntitlementDisjunctionSet" : "EntitlementConjunctionSet");
    list("entitlements", authorization.entitlements, [this](const Type* entitlement) {
      openNamed("Entitlement", *entitlement);
      text_ += R"(,"type":null,"fields":null,"initializers":null})";
    });
    text_ += '}';
  }

  void writeFunction(const Type& type) {
    const ParameterNames names = std::exchange(names_, {});
    size_t index = 0;
    openNamed("Function", type);
    key("typeParameters") += "[]";
    list("parameters", type.types, [&](const Type* parameter) {
      appendJsonString(text_ += R"({"label":)", names.label(index));
      appendJsonString(key("id"), names.name(index++));
      member("type", parameter);
      text_ += '}';
    });
    member("return", type.element);
    appendJsonString(key("purity"), type.isView ? "view" : "");
  }

  void writeNominal(const Type& type) {
    const Nominal& nominal = *type.nominal;
    openNamed(std::string(jsonKindName(nominal.kind)) + (type.is(TypeKind::Interface) ? "Interface" : ""),
              type);
    member("type", nominal.base);
    std::span<const Layout::Field> fields;
    if (nominal.layout != nullptr) fields = nominal.layout->fields;
    list("fields", fields, [this](const Layout::Field& field) {
      appendJsonString(text_ += R"({"id":)", field.name);
      member("type", field.type);
      text_ += '}';
    });
    key("initializers") += nominal.kind == CompositeKind::Event ? "[[]]" : "[]";
  }

  void open(std::string_view kind) { appendJsonString(text_ += R"({"kind":)", kind); }

  void openNamed(std::string_view kind, const Type& type) {
    open(kind);
    appendJsonString(key("typeID"), type.id);
  }

  void openHolder(std::string_view kind, std::string_view name, const Type* held) {
    open(kind);
    member(name, held);
  }

  std::string& key(std::string_view name) { return text_.append(",\"").append(name).append("\":"); }

  void member(std::string_view name, const Type* type) {
    key(name);
    write(type);
  }

  template <class Item, class WriteItem>
  void list(std::string_view name, std::span<Item> items, WriteItem writeItem) {
    key(name) += '[';
    for (const Item& item : items) {
      if (&item != items.data()) text_ += ',';
      writeItem(item);
    }
    text_ += ']';
  }

  MeteredText& out_;
  std::string& text_;
  ParameterNames names_;  // Of the outermost function; those inside it have none.
  std::unordered_set<const Type*> described_;
  uint32_t depth_ = 0;
};

}  // namespace

std::string_view jsonKindName(CompositeKind kind) {
  constexpr std::array<std::string_view, 7> kNames = {"Struct", "Resource",   "Contract",   "Event",
                                                      "Enum",   "Attachment", "Transaction"};
  return kNames[static_cast<size_t>(kind)];
}

void appendJsonType(MeteredText& out, const Type* type, ParameterNames names) {
  TypeExporter(out, names).write(type);
}

}  // namespace cvm
