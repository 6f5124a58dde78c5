#include "host/testing/evm_source.h"

#include <algorithm>

#include "host/ledger/contract_syntax.h"

namespace cvm {
namespace {

constexpr std::string_view kInternalName = "InternalEVM.";
constexpr std::string_view kRefusal = R"(panic("`cvm test` has the types of the EVM contract, but no EVM"))";

/// Recurses no deeper than the parser lets declarations nest.
void findCallers(const Source& source, const CompositeDecl& composite, std::vector<SourceRange>& bodies) {
  for (const Decl* member : composite.members) {
    if (const auto* nested = member->tryAs<CompositeDecl>()) findCallers(source, *nested, bodies);
    const auto* method = member->tryAs<FunctionDecl>();
    if (method == nullptr || !method->function.hasStatements()) continue;
    const auto statements = method->function.body->statements;
    const SourceRange range = statements.front()->range.through(statements.back()->range);
    if (source.text(range).find(kInternalName) != std::string_view::npos) bodies.push_back(range);
  }
}

}  // namespace

std::string withoutEvmCalls(const std::string& path, std::string code) {
  if (code.find(kInternalName) == std::string::npos) return code;
  const ParsedSource parsed(path, std::move(code));
  const Source& source = parsed.source();
  std::vector<SourceRange> bodies;
  if (const CompositeDecl* contract = soleContractOf(parsed.syntax())) findCallers(source, *contract, bodies);

  std::string text;
  uint32_t copied = 0;
  for (const SourceRange body : bodies) {
    const std::string_view original = source.text(body);
    text.append(source.text({copied, body.begin})).append(kRefusal);
    text.append(static_cast<size_t>(std::count(original.begin(), original.end(), '\n')), '\n');
    copied = body.end;
  }
  return text.append(source.text(), copied);
}

}  // namespace cvm
