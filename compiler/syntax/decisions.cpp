#include "compiler/syntax/decisions.h"

#include <algorithm>
#include <unordered_map>

#include "compiler/syntax/tree_walk.h"

namespace cvm {
namespace {

class DecisionFinder final : public TreeVisitor {
 public:
  Decisions take() && {
    std::ranges::sort(found_.decisions, {},
                      [](const Decision& each) { return std::pair(each.offset, each.key); });
    std::ranges::sort(found_.functions, {}, &CountedFunction::offset);
    return std::move(found_);
  }

  void statement(const Stmt& node) override {
    if (const auto* choice = node.tryAs<IfStmt>()) {
      for (const IfStmt::Branch& each : choice->branches) addTest(each.test, each.body);
    } else if (const auto* guard = node.tryAs<GuardStmt>()) {
      addTest(guard->test, guard->otherwise);
    } else if (const auto* selection = node.tryAs<SwitchStmt>()) {
      const bool hasDefault = !selection->cases.empty() && selection->cases.back().value == nullptr;
      add(decisionKey(*selection), node.range.begin,
          static_cast<uint32_t>(selection->cases.size()) + (hasDefault ? 0 : 1));
    } else if (const auto* composite = node.tryAs<CompositeDecl>()) {
      const std::string prefix = prefixes_[&node] + std::string(composite->name.text) + ".";
      for (const Decl* member : composite->members) {
        const auto* method = member->tryAs<FunctionDecl>();
        prefixes_[method != nullptr ? static_cast<const void*>(&method->function) : member] = prefix;
      }
    }
  }

  void expression(const Expr& node) override {
    if (const auto* conditional = node.tryAs<ConditionalExpr>()) {
      add(decisionKey(*conditional), conditional->test->range.begin);
    } else if (const auto* binary = node.tryAs<BinaryExpr>()) {
      if (binary->op <= BinaryOperator::And || binary->op == BinaryOperator::NilCoalesce)
        add(decisionKey(*binary), binary->operatorRange.begin);
    } else if (const auto* member = node.tryAs<MemberExpr>();
               member != nullptr && member->isOptionalChaining) {
      add(chainKey(*member->receiver), member->name.range.begin);
    }
  }

  void function(const FunctionNode& node) override {
    for (const std::span<ConditionNode> conditions : {node.preconditions, node.postconditions}) {
      for (const ConditionNode& condition : conditions) {
        if (condition.test != nullptr) add(decisionKey(condition), condition.test->range.begin);
      }
    }
    if (node.body != nullptr)
      found_.functions.push_back(
          {decisionKey(*node.body), node.range.begin, prefixes_[&node] + nameOf(node)});
  }

 private:
  static std::string nameOf(const FunctionNode& function) {
    switch (function.kind) {
      case FunctionKind::Expression: return "<closure>";
      case FunctionKind::Initializer: return "init";
      case FunctionKind::Prepare: return "prepare";
      case FunctionKind::Execute: return "execute";
      default: return std::string(function.name.text);
    }
  }

  void add(uint32_t key, uint32_t offset, uint32_t armCount = 2) {
    found_.decisions.push_back({key, offset, armCount});
  }

  void addTest(const TestNode& test, const BlockNode& block) {
    add(decisionKey(block),
        test.condition != nullptr ? test.condition->range.begin : test.binding->range.begin);
  }

  Decisions found_;
  std::unordered_map<const void*, std::string> prefixes_;  // Of members: the names of the types around them.
};

}  // namespace

Decisions findDecisions(const ProgramNode& program) {
  DecisionFinder finder;
  walkTree(program, finder);
  return std::move(finder).take();
}

}  // namespace cvm
