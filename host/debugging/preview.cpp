// Every level adds some text, so the bound on the text also ends the recursion, even round a cycle.
#include "host/debugging/preview.h"

#include <algorithm>

#include "compiler/diagnostics/render.h"
#include "host/debugging/value_parts.h"
#include "runtime/composite.h"
#include "runtime/print.h"

namespace cvm {
namespace {

class Previewer {
 public:
  Previewer(Engine& engine, PreviewSize size)
      : engine_(engine), runtime_(engine.runtime()), limit_(static_cast<size_t>(size)) {}

  std::string take() && { return printable(text_); }

  void write(Word any, std::span<const std::string_view> movedFields = {}) {
    const bool isReference = isObjectOf(withoutSomes(any), ObjectKind::Reference);
    try {
      const Word content = contentOf(runtime_, any);
      if (isReference) text_ += '&';
      writeContent(content, movedFields);
    } catch (const Abort& abort) {
      text_.append("<").append(abort.message).append(">");
    }
  }

 private:
  size_t room() const { return limit_ - std::min(limit_, text_.size()); }

  void writeContent(Word content, std::span<const std::string_view> movedFields) {
    if (content == kAbsent) {
      text_ += kMovedText;
    } else if (isObjectOf(content, ObjectKind::String)) {
      writeString(toObject<String>(content)->view());
    } else if (isObjectOf(content, ObjectKind::Array)) {
      writeParts(content, "[", "]", {});
    } else if (isObjectOf(content, ObjectKind::Dictionary)) {
      writeParts(content, "{", "}", {});
    } else if (isObjectOf(content, ObjectKind::Composite)) {
      const auto& composite = *toObject<Composite>(content);
      text_ += composite.type->isComposite(CompositeKind::Transaction) ? "transaction"
                                                                       : displayName(composite.type);
      if (!writeCase(composite)) writeParts(content, "(", ")", movedFields);
    } else if (isObjectOf(content, ObjectKind::Closure)) {
      text_ += displayName(toObject(content)->type);
    } else {
      writeClipped(printForLog(runtime_, content));
    }
  }

  /// The start of `text` that there is room for, in whole characters. A short one is never cut.
  std::string_view fitting(std::string_view text) const {
    constexpr size_t kAlwaysShown = 80;
    size_t size = std::min(text.size(), std::max(room(), kAlwaysShown));
    while (size < text.size() && (text[size] & 0xC0) == 0x80) ++size;
    return text.substr(0, size);
  }

  void writeClipped(std::string_view text) {
    const std::string_view shown = fitting(text);
    text_.append(shown).append(shown.size() < text.size() ? "..." : "");
  }

  void writeString(std::string_view text) {
    const std::string_view shown = fitting(text);
    text_ += '"';
    for (const char byte : shown) {
      if (byte == '"' || byte == '\\' || byte == '\n') text_ += '\\';
      text_ += byte == '\n' ? 'n' : byte;
    }
    text_ += shown.size() < text.size() ? "\"..." : "\"";
  }

  /// Bytecode has only the numbers of an enum's cases, so the names come from the checked program.
  bool writeCase(const Composite& value) {
    if (!value.type->isComposite(CompositeKind::Enum)) return false;
    const std::string rawValue = printForLog(runtime_, fieldOf(runtime_, value, "rawValue").word());
    for (const Program& program : engine_.compiler().programs()) {
      if (program.instance == nullptr || program.checked == nullptr) continue;
      for (const CompositeInfo* declared : program.checked->composites) {
        if (declared->type->id != value.type->id) continue;
        const auto isIt = [&](const Member* each) { return std::to_string(each->index) == rawValue; };
        const auto found = std::ranges::find_if(declared->cases, isIt);
        if (found == declared->cases.end()) continue;
        text_.append(".").append((*found)->name);
        return true;
      }
    }
    return false;
  }

  void writeParts(Word content, std::string_view open, std::string_view close,
                  std::span<const std::string_view> movedFields) {
    constexpr size_t kShortestPart = 3;  // With its comma and space.
    const size_t total = partCountOf(content);
    size_t shown = 0;
    text_ += open;
    for (const ValuePart& part : partsOf(runtime_, content, 0, room() / kShortestPart + 1)) {
      if (room() == 0) break;
      if (shown++ != 0) text_ += ", ";
      if (part.key) write(part.key->word());
      if (part.key || !part.name.empty()) text_.append(part.name).append(": ");
      if (std::ranges::count(movedFields, part.name) != 0) {
        text_ += kMovedText;
      } else if (part.value) {
        write(part.value->word());
      } else {
        text_ += kUnsetText;
      }
    }
    if (shown < total) text_.append(shown != 0 ? ", ..." : "...");
    if (shown < total && !isObjectOf(content, ObjectKind::Composite))
      text_.append(" ").append(std::to_string(total)).append(" in all");
    text_ += close;
  }

  Engine& engine_;
  Runtime& runtime_;
  size_t limit_;
  std::string text_;
};

}  // namespace

std::string previewOf(Engine& engine, Word any, PreviewSize size,
                      std::span<const std::string_view> movedFields) {
  Previewer previewer(engine, size);
  previewer.write(any, movedFields);
  return std::move(previewer).take();
}

}  // namespace cvm
