// The places at which a program takes one of several ways, which branch coverage counts.
//
//   Decision                      Arm 0                       Arm 1
//   if, guard, ?:, a condition    the test holds              it does not
//   &&, ||                        the right side runs         the left side settles it
//   ??, ?.                        there is a value            it is nil
//   switch                        one for each case in turn, and a last for no case if there is no `default`
//
// The code generator counts arms, and the report lists them from the tree, since code that is never run may
// never be generated. The two meet by a *key*: an offset that belongs to one decision alone. The start of a
// node will not do, as `a && b && c` has two decisions there, so a key is the start of a part that cannot
// come first. A function is counted as if it were a decision with one arm, by the key of its body.
#pragma once

#include <string>
#include <vector>

#include "compiler/syntax/ast.h"

namespace cvm {

/// Of an `if` or a `guard`, by its block; and of a function.
inline uint32_t decisionKey(const BlockNode& block) { return block.range.begin; }
inline uint32_t decisionKey(const SwitchStmt& statement) { return statement.range.begin; }
inline uint32_t decisionKey(const ConditionNode& condition) { return condition.test->range.begin; }
inline uint32_t decisionKey(const ConditionalExpr& expr) { return expr.then->range.begin; }
inline uint32_t decisionKey(const BinaryExpr& expr) { return expr.operatorRange.begin; }
/// Of the `?.` that follows `receiver`.
inline uint32_t chainKey(const Expr& receiver) { return receiver.range.end; }

struct Decision {
  uint32_t key;
  uint32_t offset;  // Where a report places it.
  uint32_t armCount;
};

struct CountedFunction {
  uint32_t key;
  uint32_t offset;
  std::string name;  // As in "Token.Vault.deposit". Two may have one name.
};

/// Both in the order of the source.
struct Decisions {
  std::vector<Decision> decisions;
  std::vector<CountedFunction> functions;
};

/// For a program that has been checked.
Decisions findDecisions(const ProgramNode& program);

}  // namespace cvm
