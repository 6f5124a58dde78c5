#include "host/system/evm_source.h"

#include <algorithm>

#include "host/imports/system_table.h"
#include "host/ledger/contract_syntax.h"
#include "host/system/own_programs.h"

namespace cvm {
namespace {

constexpr std::string_view kInternalName = "InternalEVM.";
/// Takes its place before the name of a function that cadence/evm/internals.cdc declares.
constexpr std::string_view kReplacementName = "EVM.internal_";
constexpr std::string_view kReplacedCalls[] = {"encodeABI(", "decodeABI(", "castToAttoFLOW(", "castToFLOW("};
constexpr std::string_view kRefusal =
    R"(panic("cvm has no EVM; of the EVM contract, only its types, ABI encoding and balances work"))";
/// Where `flow test` adds the functions that only tests have.
constexpr std::string_view kTestHelpersMark = "// #loadTestHelpers";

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

std::string adaptedBody(std::string_view original) {
  std::string body(original);
  for (size_t at = 0; (at = body.find(kInternalName, at)) != std::string::npos;) {
    const std::string_view call = std::string_view(body).substr(at + kInternalName.size());
    const auto opensCall = [call](std::string_view name) { return call.starts_with(name); };
    if (std::ranges::none_of(kReplacedCalls, opensCall))
      return std::string(kRefusal).append(static_cast<size_t>(std::ranges::count(original, '\n')), '\n');
    body.replace(at, kInternalName.size(), kReplacementName);
  }
  return body;
}

}  // namespace

std::string adaptedToNoEvm(const DeployedName& name, const std::string& path, std::string code) {
  const bool isTesting = name.address == kService.on(Network::Testing);
  const bool isSystemEvm =
      name.contract == "EVM" && (isTesting || name.address == kService.on(Network::Emulator));
  if (!isSystemEvm || code.find(kInternalName) == std::string::npos) return code;
  const ParsedSource parsed(path, std::move(code));
  const Source& source = parsed.source();
  const CompositeDecl* contract = soleContractOf(parsed.syntax());
  if (contract == nullptr) return source.text();

  std::vector<SourceRange> bodies;
  findCallers(source, *contract, bodies);
  std::string text;
  uint32_t copied = 0;
  for (const SourceRange body : bodies) {
    text.append(source.text({copied, body.begin})).append(adaptedBody(source.text(body)));
    copied = body.end;
  }
  const uint32_t closingBrace = contract->range.end - 1;
  text.append(source.text({copied, closingBrace})).append("\n").append(chainProgramText("evm/internals"));
  if (isTesting && source.text().find(kTestHelpersMark) != std::string::npos)
    text.append(chainProgramText("evm/test_helpers"));
  return text.append(source.text(), closingBrace);
}

}  // namespace cvm
