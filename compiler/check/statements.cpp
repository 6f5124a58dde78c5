// The walk over statements. Its depth is bounded by the parser's limit on nested blocks.
#include "compiler/check/statements.h"

#include "compiler/check/attachments.h"
#include "compiler/check/entitlements.h"
#include "compiler/check/events.h"
#include "compiler/check/expressions.h"
#include "compiler/check/functions.h"
#include "compiler/check/transfers.h"
#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

/// A scope whose variables are locals, even outside any function.
class BlockScope {
 public:
  explicit BlockScope(Unit& unit) : names_(unit.values), depth_(unit.blockDepth, unit.blockDepth + 1) {}

 private:
  ValueScope names_;
  Override<uint32_t> depth_;
};

void checkBlock(Unit& unit, std::span<Stmt*> statements) {
  const BlockScope scope(unit);
  checkStatements(unit, statements);
}

void checkTest(Unit& unit, const TestNode& test) {
  if (test.binding != nullptr) {
    checkVariable(unit, *test.binding, Use::Binding);
  } else {
    checkExpression(unit, *test.condition, kBoolType);
  }
}

void declareBinding(Unit& unit, const TestNode& test) {
  if (test.binding != nullptr) unit.declareValue(test.binding->symbol, Shadowing::Declared);
}

void checkIf(Unit& unit, IfStmt& statement) {
  for (const IfStmt::Branch& branch : statement.branches) {
    const BlockScope scope(unit);
    const TestNode& test = branch.test;
    if (&branch != &statement.branches.front())
      listStatement(unit, test.condition != nullptr ? test.condition->range : test.binding->range);
    checkTest(unit, branch.test);
    declareBinding(unit, branch.test);
    checkBlock(unit, branch.body.statements);
  }
  if (statement.otherwise != nullptr) checkBlock(unit, statement.otherwise->statements);
}

void checkGuard(Unit& unit, GuardStmt& statement) {
  checkTest(unit, statement.test);
  checkBlock(unit, statement.otherwise.statements);
  declareBinding(unit, statement.test);
}

/// Sets the kind of iteration, and gives the type of each item as the container holds it.
const Type* classifyIteration(Unit& unit, ForStmt& loop) {
  const Type* container = loop.container;
  if (container->isArray()) return container->element;
  if (container->is(TypeKind::Dictionary)) {
    loop.iteration = IterationKind::DictionaryKeys;
    // Through a reference, Flow lets the keys be counted.
    if (!loop.indexName.text.empty() && loop.sequence->type == container)
      unit.report(loop.indexName.range, kDictionaryLoopIndex).help("the loop gives the keys");
    return container->key;
  }
  if (container == kStringType) {
    loop.iteration = IterationKind::String;
    return primitive(TypeKind::Character);
  }
  if (container->is(TypeKind::InclusiveRange)) {
    loop.iteration = IterationKind::Range;
    return container->element == nullptr ? kInvalidType : container->element;
  }
  if (!isInvalid(container)) unit.report(loop.sequence->range, kNotIterable, container);
  return kInvalidType;
}

const Type* checkSequence(Unit& unit, ForStmt& loop) {
  const auto* literal = loop.sequence->tryAs<ArrayExpr>();
  const bool isEmptyLiteral = literal != nullptr && literal->elements.empty();
  const Type* type =
      inferExpression(unit, *loop.sequence, isEmptyLiteral ? primitive(TypeKind::AnyStruct) : nullptr);
  if (isResource(type) && !type->is(TypeKind::Dictionary)) {
    unit.report(loop.sequence->range, kResourceLoop, type).help("loop over a reference to them");
    return kInvalidType;
  }
  const bool isReference = type->is(TypeKind::Reference);
  loop.container = isReference ? type->element : type;
  const Type* item = classifyIteration(unit, loop);
  loop.yieldsReference = isReference && isReachedByReference(item);
  return loop.yieldsReference ? seenThroughReference(unit.types, item, type->authorization) : item;
}

void checkFor(Unit& unit, ForStmt& loop) {
  const BlockScope scope(unit);
  loop.symbol = unit.makeSymbol(SymbolKind::Local, loop.name, checkSequence(unit, loop));
  unit.declareValue(loop.symbol, Shadowing::Forbidden);
  if (!loop.indexName.text.empty()) {
    loop.indexSymbol = unit.makeSymbol(SymbolKind::Local, loop.indexName, primitive(TypeKind::Int));
    unit.declareValue(loop.indexSymbol, Shadowing::Forbidden);
  }
  checkBlock(unit, loop.body.statements);
}

/// `subject` is null if it cannot be compared with anything.
void checkCaseValue(Unit& unit, SwitchStmt::Case& branch, const Type* subject) {
  const Type* type = checkExpression(unit, *branch.value, subject);
  if (isInvalid(type)) return;
  if (subject == nullptr) {
    if (!isEquatable(type)) unit.report(branch.value->range, kNotEquatable, type);
    return;
  }
  // References are equal only if their types are, and converting one would make them so.
  const Type* reference = referenceWithin(type);
  if (reference == nullptr || areEquivalent(reference, withoutOptionals(subject)))
    branch.operandType = subject;
}

void checkSwitch(Unit& unit, SwitchStmt& statement) {
  const Type* subject = inferExpression(unit, *statement.subject);
  if (!isEquatable(subject)) {
    if (!isInvalid(subject)) unit.report(statement.subject->range, kNotEquatable, subject);
    subject = nullptr;
  }
  for (SwitchStmt::Case& branch : statement.cases) {
    if (branch.value != nullptr) {
      checkCaseValue(unit, branch, subject);
    } else if (&branch != &statement.cases.back()) {
      unit.report(branch.range, kDefaultPosition);
    }
    if (branch.statements.empty())
      unit.report(branch.range.lastByte(), kEmptyCase).help("write `break` to do nothing");
    checkBlock(unit, branch.statements);
  }
}

void checkReturn(Unit& unit, ReturnStmt& statement) {
  if (unit.function == nullptr) {
    unit.report(statement.range, kReturnOutsideFunction);
    return;
  }
  const Type* expected = unit.function->type->element;
  if (statement.value != nullptr) {
    requireMoveOperator(unit, *statement.value, checkExpression(unit, *statement.value, expected));
  } else if (expected != kVoidType && !isInvalid(expected)) {
    unit.report(statement.range, kMissingReturnValue, expected)
        .label(unit.function->resultAnnotation.range, "declared here");
  }
}

void checkLocalDeclaration(Unit& unit, Decl& declaration) {
  if (auto* variable = declaration.tryAs<VariableDecl>()) {
    checkVariable(unit, *variable, Use::Value);
    unit.declareValue(variable->symbol, Shadowing::Declared);
  } else if (auto* function = declaration.tryAs<FunctionDecl>()) {
    declareFunction(unit, *function);
    checkFunctionBody(unit, function->function);
  } else {
    unit.report(declaration.name.text.empty() ? declaration.range : declaration.name.range, kLocalDeclaration)
        .help("move this to the top level");
  }
}

}  // namespace

void listStatement(Unit& unit, SourceRange range) {
  if (unit.options.statements != nullptr) unit.options.statements->push_back(range);
}

void checkStatement(Unit& unit, Stmt& statement) {
  unit.place = statement.range;
  switch (statement.kind) {
    case StmtKind::ExpressionStmt: inferExpression(unit, *statement.as<ExpressionStmt>().value); break;
    case StmtKind::AssignStmt: checkAssignment(unit, statement.as<AssignStmt>()); break;
    case StmtKind::SwapStmt: checkSwap(unit, statement.as<SwapStmt>()); break;
    case StmtKind::ReturnStmt: checkReturn(unit, statement.as<ReturnStmt>()); break;
    case StmtKind::BreakStmt:
    case StmtKind::ContinueStmt: break;
    case StmtKind::IfStmt: checkIf(unit, statement.as<IfStmt>()); break;
    case StmtKind::GuardStmt: checkGuard(unit, statement.as<GuardStmt>()); break;
    case StmtKind::WhileStmt:
      checkExpression(unit, *statement.as<WhileStmt>().condition, kBoolType);
      checkBlock(unit, statement.as<WhileStmt>().body.statements);
      break;
    case StmtKind::ForStmt: checkFor(unit, statement.as<ForStmt>()); break;
    case StmtKind::SwitchStmt: checkSwitch(unit, statement.as<SwitchStmt>()); break;
    case StmtKind::EmitStmt: checkEmit(unit, statement.as<EmitStmt>()); break;
    case StmtKind::RemoveStmt: checkRemove(unit, statement.as<RemoveStmt>()); break;
    default: checkLocalDeclaration(unit, statement.as<Decl>());
  }
}

void checkStatements(Unit& unit, std::span<Stmt*> statements) {
  for (Stmt* statement : statements) {
    listStatement(unit, statement->range);
    checkStatement(unit, *statement);
  }
}

}  // namespace cvm::checking
