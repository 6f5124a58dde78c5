// One writer serves all styles. An identifier reuses those of its parts, and so does not recurse.
#include "runtime/type_spelling.h"

#include <utility>

namespace cvm {
namespace {

class TypeWriter {
 public:
  enum class Style : uint8_t {
    Identifier,  // Without spaces, and with locations.
    Source,
    Log,        // As source, but with locations, and with Flow's inner names for a few built-in types.
    Signature,  // Inside a function's type in a log: as source, with `@` before its resources.
  };

  explicit TypeWriter(Style style, ParameterNames names = {})
      : style_(style), isSource_(style != Style::Identifier), names_(names) {}

  std::string spell(const Type& type) && {
    write(type);
    return std::move(out_);
  }

 private:
  void write(const Type& type) {
    switch (type.kind) {
      case TypeKind::Optional: return writeOptional(*type.element);
      case TypeKind::VariableArray: return enclose("[", *type.element, "]");
      case TypeKind::ConstantArray:
        enclose("[", *type.element, isSource_ ? "; " : ";");
        out_.append(std::to_string(type.size)).append("]");
        return;
      case TypeKind::Dictionary:
        enclose("{", *type.key, isSource_ ? ": " : ":");
        return enclose("", *type.element, "}");
      case TypeKind::Reference: return writeReference(type);
      case TypeKind::Function: return writeFunction(type);
      case TypeKind::Capability: return writeGeneric("Capability", type.element);
      case TypeKind::InclusiveRange: return writeGeneric("InclusiveRange", type.element);
      case TypeKind::Cell: return writeGeneric("Cell", type.element);
      case TypeKind::Intersection: return writeList("{", type.types, comma(), "}");
      default: writeName(type);
    }
  }

  void writeName(const Type& type) {
    constexpr std::string_view kPartOfAccount = "Account.";
    if (style_ == Style::Log && type.is(TypeKind::Type)) {
      out_ += "MetaType";
    } else if (style_ == Style::Log && type.id.starts_with(kPartOfAccount)) {
      out_.append("Account_").append(type.id.substr(kPartOfAccount.size()));
    } else if (type.nominal == nullptr || style_ == Style::Identifier || style_ == Style::Log) {
      out_ += type.id;
    } else {
      const std::string_view name = type.nominal->qualifiedName;
      out_ += style_ == Style::Signature ? name.substr(name.rfind('.') + 1) : name;
    }
  }

  void writePart(const Type& part) {
    if (isSource_) return write(part);
    out_ += part.id;
  }

  void enclose(std::string_view open, const Type& part, std::string_view close) {
    out_ += open;
    writePart(part);
    out_ += close;
  }

  void writeList(std::string_view open, std::span<const Type* const> parts, std::string_view separator,
                 std::string_view close) {
    out_ += open;
    for (size_t index = 0; index < parts.size(); ++index)
      enclose(index == 0 ? "" : separator, *parts[index], "");
    out_ += close;
  }

  void writeOptional(const Type& element) {
    const bool parenthesize = !isSource_ || element.is(TypeKind::Function);
    enclose(parenthesize ? "(" : "", element, parenthesize ? ")?" : "?");
  }

  void writeReference(const Type& type) {
    if (!type.authorization.empty()) {
      const std::string_view bar = isSource_ ? " | " : "|";
      writeList("auth(", type.authorization.entitlements, type.authorization.isDisjunction ? bar : comma(),
                isSource_ ? ") " : ")");
    }
    const bool parenthesize =
        isSource_ && (type.element->is(TypeKind::Optional) || type.element->is(TypeKind::Reference));
    enclose(parenthesize ? "&(" : "&", *type.element, parenthesize ? ")" : "");
  }

  void writeFunction(const Type& type) {
    const Style outer = std::exchange(style_, style_ == Style::Log ? Style::Signature : style_);
    const auto writeAnnotation = [&](std::string_view before, const Type& part) {
      out_.append(before).append(style_ == Style::Signature && isResource(&part) ? "@" : "");
      writePart(part);
    };
    out_ += type.isView ? "view fun(" : "fun(";
    const ParameterNames names = std::exchange(names_, {});
    for (size_t index = 0; index < type.types.size(); ++index) {
      out_ += index == 0 ? "" : comma();
      if (!names.label(index).empty()) out_.append(names.label(index)) += ' ';
      out_ += names.name(index);
      writeAnnotation(names.name(index).empty() ? "" : ": ", *type.types[index]);
    }
    writeAnnotation(isSource_ ? "): " : "):", *type.element);
    style_ = outer;
  }

  void writeGeneric(std::string_view name, const Type* argument) {
    out_ += name;
    if (argument != nullptr) enclose("<", *argument, ">");
  }

  std::string_view comma() const { return isSource_ ? ", " : ","; }

  Style style_;
  bool isSource_;
  ParameterNames names_;  // Of the outermost function; those inside it have none.
  std::string out_;
};

}  // namespace

std::string composeTypeId(const Type& type) { return TypeWriter(TypeWriter::Style::Identifier).spell(type); }

std::string locatedName(const Type& type, ParameterNames names) {
  return TypeWriter(TypeWriter::Style::Log, names).spell(type);
}

std::string displayName(const Type* type) { return TypeWriter(TypeWriter::Style::Source).spell(*type); }

}  // namespace cvm
