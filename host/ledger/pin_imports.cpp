#include "host/ledger/pin_imports.h"

#include <algorithm>

#include "host/support/files.h"
#include "runtime/number/format.h"

namespace cvm {
namespace {

/// One declaration for each name, on one line; empty if an address is not known.
std::string pinnedForm(const ImportDecl& import, const ImportLocator& locate) {
  const ImportDecl::Item whole;
  std::string text;
  for (const ImportDecl::Item& item : import.items.empty() ? std::span(&whole, 1) : import.items) {
    const std::optional<DeployedName> contract = locate(import, item.name.text);
    if (!contract) return {};
    const std::string_view asked = import.items.empty() ? stemOf(import.location) : item.name.text;
    const std::string_view local = item.alias.text.empty() ? asked : item.alias.text;
    text.append(text.empty() ? "import " : "; import ").append(contract->contract);
    if (!item.alias.text.empty() || local != contract->contract) text.append(" as ").append(local);
    text.append(" from ").append(addressToString(contract->address));
  }
  return text;
}

}  // namespace

std::string pinImports(const ParsedSource& parsed, const ImportLocator& locate) {
  const Source& source = parsed.source();
  std::string text;
  uint32_t copied = 0;
  for (const Stmt* statement : parsed.syntax().statements) {
    const auto* import = statement->tryAs<ImportDecl>();
    if (import == nullptr || import->origin == ImportDecl::Origin::Address) continue;
    const std::string pinned = pinnedForm(*import, locate);
    if (pinned.empty()) continue;
    const std::string_view original = source.text(import->range);
    text.append(source.text({copied, import->range.begin})).append(pinned);
    text.append(static_cast<size_t>(std::count(original.begin(), original.end(), '\n')), '\n');
    copied = import->range.end;
  }
  return text.append(source.text(), copied);
}

}  // namespace cvm
