// Writes JSON-Cadence directly as text, so that a value may be of any depth. A reference is exported as what
// it points at, and as `null` inside its own target.
#include <unordered_set>
#include <utility>

#include "runtime/abort.h"
#include "runtime/boxing.h"
#include "runtime/json/json_cadence.h"
#include "runtime/json/portability.h"
#include "runtime/json/type_export.h"
#include "runtime/path.h"
#include "runtime/print.h"
#include "runtime/text/hex.h"
#include "runtime/value_walk.h"

namespace cvm {
namespace {

class Exporter final : public ValueVisitor {
 public:
  Exporter(Runtime& runtime, const AccountFields& accountFields)
      : runtime_(runtime), accountFields_(accountFields), out_(runtime) {}

  std::string run(Word any) && {
    walkValue(runtime_, any, *this);
    return std::move(out_.text);
  }

  bool enter(Word any) override {
    out_.settle();
    if (any == kAbsent) {
      out_.text += "null";
      return false;
    }
    const TypeKind kind = kindOf(any);
    if (kind == TypeKind::Void) {
      out_.text += R"({"type":"Void")";
    } else if (any == kNil) {
      open("Optional") += "null";
    } else if (kind == TypeKind::Bool) {
      open("Bool") += scalarToString(runtime_, any);
    } else if (formOf(kind) != Form::Boxed) {
      appendJsonString(open(primitive(kind)->id), scalarToString(runtime_, any));
    } else if (kind == TypeKind::Type) {
      open("Type") += R"({"staticType":)";
      closeWithType(unboxType(any));
    } else if (enterObject(*toObject(any))) {
      return true;
    }
    out_.text += '}';
    return false;
  }

  void beforePart(const Object& whole, PartPlace place, Word /*part*/) override {
    const bool isFirst = place.index == 0;
    switch (whole.kind) {
      case ObjectKind::Array: out_.text += isFirst ? "" : ","; break;
      case ObjectKind::Dictionary:
        if (place.index % 2 == 1) {
          out_.text += R"(,"value":)";
        } else {
          out_.text += isFirst ? R"({"key":)" : R"(},{"key":)";
        }
        break;
      case ObjectKind::Composite:
        appendJsonString(out_.text += isFirst ? R"({"name":)" : R"(},{"name":)", place.name);
        out_.text += R"(,"value":)";
        break;
      case ObjectKind::Range:
        appendJsonString(out_.text += isFirst ? "{" : ",", place.name);
        out_.text += ':';
        break;
      default: break;
    }
  }

  void leave(const Object& whole, size_t partCount) override {
    switch (whole.kind) {
      case ObjectKind::Some: out_.text += '}'; break;
      case ObjectKind::Array: out_.text += "]}"; break;
      case ObjectKind::Dictionary: out_.text += partCount == 0 ? "]}" : "}]}"; break;
      case ObjectKind::Composite: out_.text += partCount == 0 ? "]}}" : "}]}}"; break;
      case ObjectKind::Range: out_.text += "}}"; break;
      default: break;
    }
  }

  void cycle() override { out_.text += "null"; }
  bool seesUnsetFields() const override { return true; }

 private:
  /// Writes all but the last brace of an object that has no parts, and gives false.
  bool enterObject(const Object& object) {
    switch (object.kind) {
      case ObjectKind::Reference: return true;
      case ObjectKind::Some: open("Optional"); return true;
      case ObjectKind::Range: open("InclusiveRange"); return true;
      case ObjectKind::Array: open("Array") += '['; return true;
      case ObjectKind::Dictionary: open("Dictionary") += '['; return true;
      case ObjectKind::Composite:
        openComposite(object.type);
        if (!accountFields_ || !isOfAccount(object.type)) return true;
        writeAccountFields(static_cast<const Composite&>(object));
        return false;
      case ObjectKind::String:
        appendJsonString(open(object.type->id), static_cast<const String&>(object).view());
        return false;
      case ObjectKind::Path: writePath(static_cast<const Record&>(object)); return false;
      case ObjectKind::Capability: writeCapability(static_cast<const Record&>(object)); return false;
      case ObjectKind::Closure:
        open("Function") += R"({"functionType":)";
        closeWithType(object.type, {runtime_.labelsOf(static_cast<const Closure&>(object))});
        return false;
      default: refuse(object.type);
    }
  }

  void openComposite(const Type* type) {
    if (checked_.insert(type).second && !isExportableComposite(type)) refuse(type);
    appendJsonString(open(jsonKindName(type->nominal->kind)) += R"({"id":)", type->id);
    out_.text += R"(,"fields":[)";
  }

  /// The recursion ends, since the parts of an account hold only other parts and plain data.
  void writeAccountFields(const Composite& account) {
    const char* separator = "";
    for (const auto& [name, value] : accountFields_(account)) {
      appendJsonString(out_.text.append(std::exchange(separator, ",")) += R"({"name":)", name);
      out_.text += R"(,"value":)";
      walkValue(runtime_, value.word(), *this);
      out_.text += '}';
    }
    out_.text += "]}";
  }

  void writePath(const Record& path) {
    appendJsonString(open("Path") += R"({"domain":)", domainName(path.type->kind));
    appendJsonString(out_.text += R"(,"identifier":)", identifierOf(path));
    out_.text += '}';
  }

  void writeCapability(const Record& capability) {
    appendJsonString(open("Capability") += R"({"address":)", scalarToString(runtime_, capability[0]));
    appendJsonString(out_.text += R"(,"id":)", scalarToString(runtime_, capability[1]));
    out_.text += R"(,"borrowType":)";
    closeWithType(capability.type->element);
  }

  std::string& open(std::string_view type) {
    return out_.text.append(R"({"type":")").append(type).append(R"(","value":)");
  }

  void closeWithType(const Type* type, ParameterNames names = {}) {
    appendJsonType(out_, type, names);
    out_.text += '}';
  }

  [[noreturn]] static void refuse(const Type* type) {
    raise(AbortCode::ValueNotExportable, "its type is `" + displayName(type) + "`");
  }

  Runtime& runtime_;
  const AccountFields& accountFields_;
  MeteredText out_;
  std::unordered_set<const Type*> checked_;
};

}  // namespace

std::string exportJson(Runtime& runtime, Word any, const AccountFields& accountFields) {
  return Exporter(runtime, accountFields).run(any);
}

void appendJsonString(std::string& out, std::string_view text) {
  out += '"';
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (letter == '"' || letter == '\\') {
      out += {'\\', letter};
    } else if (letter == '\n') {
      out += "\\n";
    } else if (byte < ' ' || byte == 0x7F) {
      out.append("\\u").append(hexText(byte, 4));
    } else {
      out += letter;
    }
  }
  out += '"';
}

}  // namespace cvm
