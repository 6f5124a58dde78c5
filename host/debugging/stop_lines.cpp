#include "host/debugging/stop_lines.h"

#include <algorithm>

#include "compiler/syntax/parser.h"
#include "compiler/syntax/tree_walk.h"
#include "host/debugging/debug_error.h"

namespace cvm {
namespace {

class StopLineFinder final : public TreeVisitor {
 public:
  StopLineFinder(const Source& source, std::set<uint32_t>& lines) : source_(source), lines_(lines) {}

  void statement(const Stmt& node) override {
    if (!node.isDeclaration() || node.is<VariableDecl>()) add(node.range);
    if (const auto* choice = node.tryAs<IfStmt>()) {
      for (const IfStmt::Branch& each : choice->branches.subspan(1)) {
        if (each.test.condition != nullptr) add(each.test.condition->range);
      }
    }
  }

  void function(const FunctionNode& node) override {
    for (const std::span<ConditionNode> conditions : {node.preconditions, node.postconditions}) {
      for (const ConditionNode& condition : conditions) {
        if (condition.test != nullptr) add(condition.test->range);
      }
    }
    // A function that has a result cannot get to its closing brace, and a requirement is only its conditions.
    const bool mayBeRequirement = node.hasConditions() && !node.hasStatements();
    if (node.body != nullptr && node.resultAnnotation.node == nullptr && !mayBeRequirement)
      add(node.body->range.lastByte());
  }

 private:
  void add(SourceRange range) { lines_.insert(source_.line(range.begin)); }

  const Source& source_;
  std::set<uint32_t>& lines_;
};

uint32_t firstStopIn(const FunctionNode& phase) {
  const auto isTest = [](const ConditionNode& each) { return each.test != nullptr; };
  const auto condition = std::ranges::find_if(phase.preconditions, isTest);
  if (condition != phase.preconditions.end()) return condition->test->range.begin;
  return phase.hasStatements() ? phase.body->statements.front()->range.begin
                               : phase.body->range.lastByte().begin;
}

}  // namespace

std::set<uint32_t> stopLinesOf(const SourceFile& file) {
  const Source source(file.name, file.text);
  Arena arena;
  Diagnostics diagnostics(source);
  const ProgramNode program = parseProgram(source, arena, diagnostics, {.allowsNative = file.path.empty()});
  for (const Diagnostic& problem : diagnostics.all()) {
    if (problem.severity != Severity::Error) continue;
    throw DebugError(file.name + ":" + std::to_string(problem.place.position.line) + ": " + problem.message);
  }
  std::set<uint32_t> lines;
  StopLineFinder finder(source, lines);
  walkTree(program, finder);
  return lines;
}

uint32_t stopLineFrom(const SourceFile& file, uint64_t line) {
  const std::set<uint32_t> lines = stopLinesOf(file);
  const auto found = line <= UINT32_MAX ? lines.lower_bound(static_cast<uint32_t>(line)) : lines.end();
  if (found == lines.end())
    throw DebugError(file.name + " has no statement on line " + std::to_string(line) + " or after it");
  return *found;
}

std::string_view phaseOpeningAt(const SourceFile& file, uint32_t line, uint32_t column) {
  const Source source(file.name, file.text);
  Arena arena;
  Diagnostics diagnostics(source);
  const ProgramNode program = parseProgram(source, arena, diagnostics);
  const auto opensThere = [&](const FunctionNode* phase) {
    if (phase == nullptr || phase->body == nullptr) return false;
    const Position first = source.position(firstStopIn(*phase));
    return first.line == line && first.column == column;
  };
  for (const Stmt* statement : program.statements) {
    const auto* transaction = statement->tryAs<TransactionDecl>();
    if (transaction != nullptr && opensThere(transaction->prepare)) return kPreparePhase;
    if (transaction != nullptr && opensThere(transaction->execute)) return kExecutePhase;
  }
  return {};
}

}  // namespace cvm
