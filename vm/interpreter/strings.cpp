// Indexing, and string templates.
#include "vm/interpreter/strings.h"

#include "runtime/boxing.h"
#include "runtime/print.h"
#include "runtime/text/text_builder.h"

namespace cvm {

Flow op::GetCharacter::general(Cursor& x) {
  return x.give(characterAt(x.runtime(), *toObject<String>(x.b()), x.c()).take());
}

Flow op::Interpolate::general(Cursor& x) {
  TextBuilder text(x.runtime());
  for (const auto& [type, slot] : x.site().inputs) {
    const Word word = x.fp[slot];
    if (isConcreteNumber(type->kind)) {
      text.appendNumber(type->kind, word);
    } else if (type->is(TypeKind::String) || type->is(TypeKind::Character)) {
      text.append(toObject<String>(word)->view());
    } else if (type->is(TypeKind::Bool)) {
      text.append(word != 0 ? "true" : "false");
    } else {
      std::string printed;
      appendTemplateText(x.runtime(), printed, box(x.runtime(), word, type).word());
      text.append(printed);
    }
  }
  return x.give(text.finish().take());
}

}  // namespace cvm
