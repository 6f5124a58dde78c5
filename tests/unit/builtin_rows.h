// The rows of the catalog as text, for tests that write programs which use every built-in.
#pragma once

#include <string>
#include <vector>

#include "compiler/diagnostics/diagnostics.h"
#include "compiler/syntax/parser.h"
#include "stdlib/catalog.h"

namespace cvm {

/// `text` with every `from` replaced.
inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

struct RowText {
  struct Parameter {
    std::string label;  // With its colon, or empty.
    std::string type;   // As the row spells it.
  };

  explicit RowText(const Builtin& builtin) : row(&builtin), name(builtin.name) {
    const Source source("", std::string(builtin.declaration));
    Diagnostics problems(source);
    Arena arena;
    const auto* declaration = parseBuiltinDeclaration(source, arena, problems)->tryAs<FunctionDecl>();
    isFunction = declaration != nullptr;
    if (!isFunction) return;
    for (const TypeParameterNode& each : declaration->function.typeParameters) typeParameter = each.name.text;
    for (const ParameterNode& each : declaration->function.parameters) {
      const std::string label(each.label.text.empty() ? each.name.text : each.label.text);
      parameters.push_back(
          {label == "_" ? "" : label + ": ", std::string(source.text(each.annotation.range))});
    }
  }

  const Builtin* row;
  std::string name;
  bool isFunction = false;
  std::string typeParameter;  // No row has more than one.
  std::vector<Parameter> parameters;
};

/// Every row that a script can name.
inline std::vector<RowText> rowsOfScripts() {
  std::vector<RowText> rows;
  for (const BuiltinCatalog::Group group : builtinCatalog().groups()) {
    for (const Builtin& row : group) {
      const bool isOfTests = row.has(Builtin::kTestOnly) || row.owner.find("Test") != std::string_view::npos;
      const bool isInternal = row.owner.starts_with('$') || row.owner == "EVM";
      if (!isOfTests && !isInternal) rows.emplace_back(row);
    }
  }
  return rows;
}

}  // namespace cvm
