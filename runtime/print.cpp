// A visitor of value_walk.h that writes each part as it is met.
#include "runtime/print.h"

#include "runtime/boxing.h"
#include "runtime/number/format.h"
#include "runtime/ownership.h"
#include "runtime/path.h"
#include "runtime/text/hex.h"
#include "runtime/text/metered_text.h"
#include "runtime/text/unicode.h"
#include "runtime/type_spelling.h"
#include "runtime/value_walk.h"

namespace cvm {
namespace {

/// Appends a code point as it would stand in a string literal of printable ASCII.
void appendEscaped(std::string& out, char32_t point) {
  switch (point) {
    case '\0': out += "\\0"; return;
    case '\n': out += "\\n"; return;
    case '\r': out += "\\r"; return;
    case '\t': out += "\\t"; return;
    case '\\': out += "\\\\"; return;
    case '"': out += "\\\""; return;
    default: break;
  }
  if (point >= ' ' && point <= '~') return out.push_back(static_cast<char>(point));
  out.append("\\u{").append(hexText(point)).append("}");
}

void appendScalar(Runtime& runtime, std::string& out, Word boxed) {
  const TypeKind kind = kindOf(boxed);
  const Word word = unboxScalar(boxed, kind);
  if (kind == TypeKind::Bool) {
    out += word != 0 ? "true" : "false";
  } else if (kind == TypeKind::Address) {
    appendAddressText(out, word);
  } else {
    appendNumberText(runtime, out, kind, word);
  }
}

/// `Account` and its nested types show their one field without its name.
bool isAccountPart(const Type& type) {
  return type.nominal != nullptr && type.nominal->location.empty() &&
         (type.id == "Account" || type.id.starts_with("Account."));
}

class Printer final : public ValueVisitor {
 public:
  enum class TypeStyle : uint8_t { Identifier, Source };

  Printer(Runtime& runtime, TypeStyle style) : runtime_(runtime), style_(style), out_(runtime) {}

  std::string print(Word any) && {
    constexpr size_t kUsualLine = 160;
    if (isObjectOf(any, ObjectKind::Composite)) out_.text.reserve(kUsualLine);
    walkValue(runtime_, any, *this);
    return std::move(out_.text);
  }

  bool enter(Word any) override {
    out_.settle();
    const TypeKind kind = kindOf(any);
    if (formOf(kind) != Form::Boxed) {
      appendScalar(runtime_, out_.text, any);
    } else if (isObject(any)) {
      return enterObject(*toObject(any));
    } else if (kind == TypeKind::Type) {
      const Type* type = unboxType(any);
      out_.text += type != nullptr ? "Type<" + spell(*type) + ">()" : "Type()";
    } else {
      out_.text += any == kNil ? "nil" : "()";
    }
    return false;
  }

  void beforePart(const Object& whole, PartPlace place, Word part) override {
    const bool isEntryValue = whole.kind == ObjectKind::Dictionary && place.index % 2 == 1;
    if (place.index != 0) out_.text += isEntryValue ? ": " : ", ";
    if (!place.name.empty()) {
      if (!isAccountPart(*whole.type)) out_.text.append(place.name).append(": ");
    } else if (whole.kind == ObjectKind::Composite) {
      out_.text.append("$").append(toObject(part)->type->id).append(": ");
    }
  }

  void leave(const Object& whole, size_t /*partCount*/) override {
    switch (whole.kind) {
      case ObjectKind::Array: out_.text += ']'; break;
      case ObjectKind::Dictionary: out_.text += '}'; break;
      case ObjectKind::Composite:
      case ObjectKind::Range: out_.text += ')'; break;
      default: break;
    }
  }

  void cycle() override { out_.text += "..."; }

 private:
  bool enterObject(const Object& object) {
    switch (object.kind) {
      case ObjectKind::Some: return true;
      case ObjectKind::Array: out_.text += '['; return true;
      case ObjectKind::Dictionary: out_.text += '{'; return true;
      case ObjectKind::Composite:
      case ObjectKind::Range: out_.text.append(object.type->id).append("("); return true;
      case ObjectKind::Reference:
        // A result is read through storage; a log line is not.
        if (!static_cast<const Reference&>(object).isStorage() || style_ == TypeStyle::Identifier)
          return true;
        out_.text += "StorageReference()";
        return false;
      case ObjectKind::String: writeQuoted(static_cast<const String&>(object).view()); return false;
      case ObjectKind::Path: out_.text += pathToString(static_cast<const Record&>(object)); return false;
      case ObjectKind::Capability: writeCapability(static_cast<const Record&>(object)); return false;
      case ObjectKind::Closure:
        out_.text += spell(*object.type, {runtime_.labelsOf(static_cast<const Closure&>(object))});
        return false;
      default: out_.text += spell(*object.type); return false;
    }
  }

  void writeQuoted(std::string_view text) {
    out_.text += '"';
    for (size_t at = 0; at < text.size();) {
      const CodePoint point = readCodePoint(text, at);
      appendEscaped(out_.text, point != kMalformedCodePoint ? static_cast<char32_t>(point) : U'\uFFFD');
      out_.settle();
    }
    out_.text += '"';
  }

  void writeCapability(const Record& capability) {
    out_.text += spell(*capability.type) + "(address: " + scalarToString(runtime_, capability[0]) +
                 ", id: " + scalarToString(runtime_, capability[1]) + ")";
  }

  std::string spell(const Type& type, ParameterNames names = {}) const {
    return style_ == TypeStyle::Source ? locatedName(type, names) : std::string(type.id);
  }

  Runtime& runtime_;
  TypeStyle style_;
  MeteredText out_;
};

}  // namespace

std::string printValue(Runtime& runtime, Word any) {
  return Printer(runtime, Printer::TypeStyle::Identifier).print(any);
}

std::string printForLog(Runtime& runtime, Word any) {
  return Printer(runtime, Printer::TypeStyle::Source).print(any);
}

std::string scalarToString(Runtime& runtime, Word boxed) {
  std::string text;
  appendScalar(runtime, text, boxed);
  return text;
}

void appendTemplateText(Runtime& runtime, std::string& out, Word any) {
  if (isObjectOf(any, ObjectKind::String)) {
    out += toObject<String>(any)->view();
  } else {
    out += printForLog(runtime, any);
  }
}

}  // namespace cvm
