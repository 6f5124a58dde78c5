// One writer serves all three styles. An identifier reuses those of its parts, and so does not recurse.
#include "runtime/type_spelling.h"

namespace cvm {
namespace {

class TypeWriter {
 public:
  /// An identifier has no spaces and names types by location; source text is the opposite.
  enum class Style : uint8_t { Identifier, Source, SourceWithLocations };

  explicit TypeWriter(Style style)
      : isSource_(style != Style::Identifier), hasLocations_(style != Style::Source) {}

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
      default: out_ += type.nominal != nullptr && !hasLocations_ ? type.nominal->qualifiedName : type.id;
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
    writeList(type.isView ? "view fun(" : "fun(", type.types, comma(), isSource_ ? "): " : "):");
    writePart(*type.element);
  }

  void writeGeneric(std::string_view name, const Type* argument) {
    out_ += name;
    if (argument != nullptr) enclose("<", *argument, ">");
  }

  std::string_view comma() const { return isSource_ ? ", " : ","; }

  bool isSource_;
  bool hasLocations_;
  std::string out_;
};

}  // namespace

std::string composeTypeId(const Type& type) { return TypeWriter(TypeWriter::Style::Identifier).spell(type); }

std::string locatedName(const Type& type) {
  return TypeWriter(TypeWriter::Style::SourceWithLocations).spell(type);
}

std::string displayName(const Type* type) { return TypeWriter(TypeWriter::Style::Source).spell(*type); }

}  // namespace cvm
