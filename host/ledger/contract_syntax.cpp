#include "host/ledger/contract_syntax.h"

#include <algorithm>

#include "compiler/diagnostics/decoding.h"
#include "compiler/syntax/parser.h"

namespace cvm {
namespace {

bool isOrHoldsEnum(const Stmt* statement) {
  const auto* composite = statement->tryAs<CompositeDecl>();
  return composite != nullptr &&
         (composite->compositeKind == CompositeKind::Enum ||
          std::any_of(composite->members.begin(), composite->members.end(), isOrHoldsEnum));
}

}  // namespace

ParsedSource::ParsedSource(std::string path, std::string bytes)
    : source_(decodeSource(std::move(path), std::move(bytes), problems_)) {
  if (!problems_.empty()) return;
  Diagnostics diagnostics(source_);
  syntax_ = parseProgram(source_, arena_, diagnostics);
  if (diagnostics.hasErrors()) problems_ = diagnostics.take();
}

const CompositeDecl* soleContractOf(const ProgramNode& program) {
  const CompositeDecl* found = nullptr;
  for (const Stmt* statement : program.statements) {
    const auto* composite = statement->tryAs<CompositeDecl>();
    if (composite == nullptr || composite->compositeKind != CompositeKind::Contract) continue;
    if (found != nullptr) return nullptr;
    found = composite;
  }
  return found;
}

bool declaresEnum(const ProgramNode& program) {
  return std::any_of(program.statements.begin(), program.statements.end(), isOrHoldsEnum);
}

}  // namespace cvm
