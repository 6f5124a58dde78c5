// A walk over the syntax tree. Each function is summarised once. Whatever is unknown counts as the worst, and
// the switches over expressions have no default, so a new kind of node cannot be taken to do nothing.
#include "compiler/lower/footprint.h"

#include <algorithm>
#include <utility>

#include "compiler/ir/value_kinds.h"
#include "vm/bytecode/builtin.h"

#pragma GCC diagnostic error "-Wswitch"

namespace cvm {
namespace {

/// Calls deeper than this are taken to do anything, which bounds the recursion.
constexpr unsigned kDeepestSummary = 32;
/// So are operands deeper than this. Lowering asks about each link of a chain, and would take quadratic time.
constexpr unsigned kDeepestOperand = 128;

bool isOwnSelf(const Symbol& symbol) {
  if (symbol.kind != SymbolKind::Self || symbol.isCaptured || symbol.type->is(TypeKind::Reference))
    return false;
  const CompositeInfo* owner = symbol.owner != nullptr ? symbol.owner->owner : nullptr;
  return owner == nullptr || owner->kind() != CompositeKind::Contract;
}

void join(Footprint& footprint, const Footprint& other) {
  footprint.writesSelf |= other.writesSelf;
  footprint.anchorsSelf |= other.anchorsSelf;
  footprint.writesElsewhere |= other.writesElsewhere;
  footprint.readsElsewhere |= other.readsElsewhere;
}

}  // namespace

bool Footprint::writesLocal(const Symbol* local) const {
  return writesAnyLocal ||
         std::find(writtenLocals.begin(), writtenLocals.end(), local) != writtenLocals.end();
}

bool isPrivateLocal(const Symbol& symbol) {
  return (symbol.kind == SymbolKind::Local || symbol.kind == SymbolKind::Parameter) && !symbol.isCaptured;
}

const Symbol* rootVariable(const Expr& expr) {
  const Expr* step = &expr;
  while (!isReferenceType(step->type) && !step->is<CallExpr>() && !step->is<BinaryExpr>() &&
         leadingOperand(*step) != nullptr) {
    step = leadingOperand(*step);
  }
  return step->is<IdentifierExpr>() && !isReferenceType(step->type) ? step->as<IdentifierExpr>().symbol
                                                                    : nullptr;
}

class FootprintAnalysis::Walker {
 public:
  Walker(FootprintAnalysis& analysis, const CompositeInfo* self, const FunctionNode* function = nullptr)
      : analysis_(analysis), self_(self), function_(function) {}

  Footprint take() { return std::move(footprint_); }

  void conditions(const FunctionNode& function) {
    if (function.self != nullptr && !isOwnSelf(*function.self))
      footprint_.writesSelf = footprint_.anchorsSelf = true;
    for (const auto list : {function.preconditions, function.postconditions}) {
      for (const ConditionNode& condition : list) {
        expression(condition.test);
        expression(condition.message);
        if (condition.emit != nullptr) statement(*condition.emit);
      }
    }
  }

  void statements(std::span<Stmt* const> list) {
    for (const Stmt* each : list) statement(*each);
  }

  void expression(const Expr* expr) {
    if (expr != nullptr) descend([&] { visit(expr); });
  }

 private:
  template <class Walk>
  void descend(Walk walk) {
    if (depth_ == kDeepestOperand) return assumeTheWorst();
    ++depth_;
    walk();
    --depth_;
  }

  void assumeTheWorst() {
    join(footprint_, analysis_.anything_);
    footprint_.isObservable = footprint_.makesCall = footprint_.makesClosure = footprint_.writesAnyLocal =
        true;
  }

  void visit(const Expr* expr) {
    switch (expr->kind) {
      case ExprKind::Identifier: return identifier(*expr->as<IdentifierExpr>().symbol);
      case ExprKind::Member: return member(expr->as<MemberExpr>(), expr->as<MemberExpr>().yieldsReference);
      case ExprKind::Index: return index(expr->as<IndexExpr>(), expr->as<IndexExpr>().yieldsReference);
      case ExprKind::Call: return call(expr->as<CallExpr>());
      case ExprKind::Function: footprint_.makesClosure = true; return;
      case ExprKind::Template: return expressions(expr->as<TemplateExpr>().values);
      case ExprKind::Array: return expressions(expr->as<ArrayExpr>().elements);
      case ExprKind::Dictionary:
        for (const auto& [key, value] : expr->as<DictionaryExpr>().entries) operands({key, value});
        return;
      case ExprKind::Unary: return unary(expr->as<UnaryExpr>());
      case ExprKind::Binary: return operands({expr->as<BinaryExpr>().left, expr->as<BinaryExpr>().right});
      case ExprKind::Conditional: {
        const auto& conditional = expr->as<ConditionalExpr>();
        return operands({conditional.test, conditional.then, conditional.otherwise});
      }
      case ExprKind::Cast: return operands({expr->as<CastExpr>().operand});
      case ExprKind::Force: return operands({expr->as<ForceExpr>().operand});
      case ExprKind::Reference:
        write(*expr->as<ReferenceExpr>().operand, true);
        return operands({expr->as<ReferenceExpr>().operand});
      case ExprKind::Create: return operands({expr->as<CreateExpr>().call});
      case ExprKind::Destroy:
        write(*expr->as<DestroyExpr>().operand, false);
        return operands({expr->as<DestroyExpr>().operand});
      case ExprKind::Attach:
        write(*expr->as<AttachExpr>().base, true);
        return operands({expr->as<AttachExpr>().base, expr->as<AttachExpr>().call});
      case ExprKind::Invalid:
      case ExprKind::Void:
      case ExprKind::Nil:
      case ExprKind::Bool:
      case ExprKind::Integer:
      case ExprKind::FixedPoint:
      case ExprKind::String:
      case ExprKind::Path: return;
    }
  }

  void expressions(std::span<Expr* const> list) {
    for (const Expr* each : list) expression(each);
  }

  /// The operands of an operation that may abort.
  void operands(std::initializer_list<const Expr*> list) {
    footprint_.isObservable = true;
    for (const Expr* each : list) expression(each);
  }

  void identifier(const Symbol& symbol) {
    if (!isPrivateLocal(symbol) && !isOwnSelf(symbol) && needsTransfer(symbol.type))
      footprint_.readsElsewhere = true;
  }

  /// An expression whose member or element is used, which needs no reference to be made to it.
  void receiver(const Expr& expr) {
    if (isReferenceType(expr.type)) footprint_.readsElsewhere = footprint_.isObservable = true;
    if (const auto* inner = expr.tryAs<MemberExpr>()) {
      return member(*inner, inner->yieldsReference && !isContainerType(inner->member->type));
    }
    if (const auto* inner = expr.tryAs<IndexExpr>();
        inner != nullptr && inner->indexKind != IndexKind::Attachment) {
      return index(*inner, inner->yieldsReference && !isContainerType(inner->container->element));
    }
    expression(&expr);
  }

  void member(const MemberExpr& expr, bool makesReference) {
    const Member& named = *expr.member;
    if (makesReference || named.isFunction() ||
        (named.builtin != nullptr && named.builtin->has(Builtin::kNeedsAnchor))) {
      write(*expr.receiver, true);
    }
    descend([&] { receiver(*expr.receiver); });
  }

  void index(const IndexExpr& expr, bool makesReference) {
    const bool isAttachment = expr.indexKind == IndexKind::Attachment;
    if (makesReference || isAttachment) write(*expr.receiver, true);
    descend([&] { receiver(*expr.receiver); });
    if (!isAttachment) operands({expr.index});
  }

  void unary(const UnaryExpr& expr) {
    if (expr.op == UnaryOperator::Move) write(*expr.operand, false);
    if (expr.op == UnaryOperator::Dereference) footprint_.readsElsewhere = true;
    operands({expr.operand});
  }

  void call(const CallExpr& expr) {
    footprint_.isObservable = footprint_.makesCall = true;
    for (const CallArgument& argument : expr.arguments) expression(argument.value);
    if (expr.isBefore) return;
    if (const auto* name = expr.callee->tryAs<IdentifierExpr>()) return callSymbol(*name->symbol);
    const auto* access = expr.callee->tryAs<MemberExpr>();
    if (access != nullptr && access->member->kind == MemberKind::NestedType)
      return callSymbol(*access->member->nested);
    if (access == nullptr || !access->member->isFunction()) {
      expression(expr.callee);
      return run(analysis_.anything_);
    }
    receiver(*access->receiver);
    if (const Builtin* builtin = access->member->builtin) {
      const bool anchors = builtin->has(Builtin::kCallsBack) ||
                           (isReferenceType(access->receiver->type) && needsTransfer(expr.type));
      if (anchors || (builtin->flags & Builtin::kMutates) != 0) write(*access->receiver, anchors);
      if (builtin->has(Builtin::kCallsBack)) run(analysis_.anything_);
      return;
    }
    const Footprint& method = analysis_.ofMethod(*access, self_);
    const bool anchors =
        method.anchorsSelf || method.writesElsewhere || (method.writesSelf && method.readsElsewhere);
    if (anchors || method.writesSelf) write(*access->receiver, anchors);
    run(method);
  }

  void callSymbol(const Symbol& symbol) {
    switch (symbol.kind) {
      case SymbolKind::GlobalFunction:
        if (symbol.function != function_) run(analysis_.ofFunction(*symbol.function));
        return;
      case SymbolKind::Constructor:
        return run(analysis_.ofImplementation(symbol.composite->initializer, *symbol.composite));
      case SymbolKind::Enum: return;
      case SymbolKind::Builtin:
      case SymbolKind::BuiltinType:
        if (symbol.builtin->has(Builtin::kCallsBack)) run(analysis_.anything_);
        return;
      default: return run(analysis_.anything_);
    }
  }

  void run(const Footprint& callee) {
    footprint_.writesElsewhere |= callee.writesElsewhere;
    footprint_.readsElsewhere |= callee.readsElsewhere;
  }

  /// Notes a write to the container that `place` gives, by whatever holds it.
  void write(const Expr& place, bool anchors) {
    descend([&] { writeHolder(place, anchors); });
  }

  void writeHolder(const Expr& place, bool anchors) {
    if (isReferenceType(place.type)) {
      footprint_.writesElsewhere = true;
      return;
    }
    switch (place.kind) {
      case ExprKind::Identifier: return writeVariable(*place.as<IdentifierExpr>().symbol, anchors);
      case ExprKind::Member:
      case ExprKind::Index:
      case ExprKind::Cast:
      case ExprKind::Force: return write(*leadingOperand(place), anchors);
      case ExprKind::Binary:
        if (place.as<BinaryExpr>().op != BinaryOperator::NilCoalesce) return;
        write(*place.as<BinaryExpr>().left, anchors);
        return write(*place.as<BinaryExpr>().right, anchors);
      case ExprKind::Conditional:
        write(*place.as<ConditionalExpr>().then, anchors);
        return write(*place.as<ConditionalExpr>().otherwise, anchors);
      // These make a new value, which nothing else holds. A new kind of expression must choose a side.
      // clang-format off
      case ExprKind::Invalid: case ExprKind::Void: case ExprKind::Nil: case ExprKind::Bool: case ExprKind::Integer:
      case ExprKind::FixedPoint: case ExprKind::String: case ExprKind::Template: case ExprKind::Path:
      case ExprKind::Array: case ExprKind::Dictionary: case ExprKind::Call: case ExprKind::Unary:
      case ExprKind::Reference: case ExprKind::Create: case ExprKind::Destroy: case ExprKind::Attach:
      case ExprKind::Function: return;
        // clang-format on
    }
  }

  void writeVariable(const Symbol& symbol, bool anchors) {
    if (isPrivateLocal(symbol)) {
      if (footprint_.writtenLocals.empty() || footprint_.writtenLocals.back() != &symbol) {
        footprint_.writtenLocals.push_back(&symbol);
      }
    } else if (isOwnSelf(symbol)) {
      footprint_.writesSelf = true;
      footprint_.anchorsSelf |= anchors;
    } else if (symbol.kind != SymbolKind::BuiltinType) {
      footprint_.writesElsewhere = true;
    }
  }

  void assign(const Expr& target) {
    if (const auto* name = target.tryAs<IdentifierExpr>()) {
      if (!isPrivateLocal(*name->symbol)) footprint_.writesElsewhere = true;
      return;
    }
    // Moving a resource out of a place, or swapping, may anchor the path to it.
    write(*leadingOperand(target), isResource(target.type));
    receiver(target);
  }

  void test(const TestNode& node) {
    expression(node.condition);
    if (node.binding != nullptr) statement(*node.binding);
  }

  void loop(const ForStmt& stmt) {
    const bool wroteSelf = std::exchange(footprint_.writesSelf, false);
    const bool wroteElsewhere = std::exchange(footprint_.writesElsewhere, false);
    statements(stmt.body.statements);
    if (stmt.yieldsReference || footprint_.writesOutsideLocals()) write(*stmt.sequence, true);
    receiver(*stmt.sequence);
    footprint_.writesSelf |= wroteSelf;
    footprint_.writesElsewhere |= wroteElsewhere;
  }

  void statement(const Stmt& stmt) {
    switch (stmt.kind) {
      case StmtKind::ExpressionStmt: return expression(stmt.as<ExpressionStmt>().value);
      case StmtKind::ReturnStmt: return expression(stmt.as<ReturnStmt>().value);
      case StmtKind::EmitStmt: return expression(stmt.as<EmitStmt>().call);
      case StmtKind::ForStmt: return loop(stmt.as<ForStmt>());
      case StmtKind::AssignStmt:
        assign(*stmt.as<AssignStmt>().target);
        return expression(stmt.as<AssignStmt>().value);
      case StmtKind::SwapStmt: assign(*stmt.as<SwapStmt>().left); return assign(*stmt.as<SwapStmt>().right);
      case StmtKind::VariableDecl: {
        const auto& declaration = stmt.as<VariableDecl>();
        if (declaration.secondValue == nullptr) return expression(declaration.value);
        assign(*declaration.value);
        return expression(declaration.secondValue);
      }
      case StmtKind::IfStmt:
        for (const IfStmt::Branch& branch : stmt.as<IfStmt>().branches) {
          test(branch.test);
          statements(branch.body.statements);
        }
        if (stmt.as<IfStmt>().otherwise != nullptr) statements(stmt.as<IfStmt>().otherwise->statements);
        return;
      case StmtKind::GuardStmt:
        test(stmt.as<GuardStmt>().test);
        return statements(stmt.as<GuardStmt>().otherwise.statements);
      case StmtKind::WhileStmt:
        expression(stmt.as<WhileStmt>().condition);
        return statements(stmt.as<WhileStmt>().body.statements);
      case StmtKind::SwitchStmt:
        expression(stmt.as<SwitchStmt>().subject);
        for (const SwitchStmt::Case& each : stmt.as<SwitchStmt>().cases) {
          expression(each.value);
          statements(each.statements);
        }
        return;
      case StmtKind::RemoveStmt:
        write(*stmt.as<RemoveStmt>().base, true);
        return expression(stmt.as<RemoveStmt>().base);
      case StmtKind::BreakStmt:
      case StmtKind::ContinueStmt:
      case StmtKind::FunctionDecl: return;  // Its body counts when it is called, and then as anything.
      default: return assumeTheWorst();
    }
  }

  FootprintAnalysis& analysis_;
  const CompositeInfo* self_;
  const FunctionNode* function_;  // A call of the function that is being summarised adds nothing.
  Footprint footprint_;
  unsigned depth_ = 0;
};

FootprintAnalysis::FootprintAnalysis(const CheckedProgram& program, bool isClosed, bool optimizes)
    : program_(program),
      isClosed_(isClosed),
      optimizes_(optimizes),
      anything_{.writesSelf = true, .anchorsSelf = true, .writesElsewhere = true, .readsElsewhere = true} {
  for (const CompositeInfo* composite : program.composites) {
    composites_.emplace(composite->type, composite);
    if (!isClosed || composite->isInterface()) continue;
    for (const CompositeInfo* interface : composite->interfaces)
      implementers_[interface->type].push_back(composite);
  }
}

Footprint FootprintAnalysis::ofExpressions(std::span<const Expr* const> expressions,
                                           const CompositeInfo* self) {
  Walker walker(*this, self);
  for (const Expr* expr : expressions) walker.expression(expr);
  return walker.take();
}

Footprint FootprintAnalysis::ofBlock(const BlockNode& block, const CompositeInfo* self) {
  Walker walker(*this, self);
  walker.statements(block.statements);
  return walker.take();
}

const CompositeInfo* FootprintAnalysis::concreteReceiver(const MemberExpr& member,
                                                         const CompositeInfo* self) const {
  const auto* name = member.receiver->tryAs<IdentifierExpr>();
  if (name != nullptr && name->symbol->kind == SymbolKind::Self && self != nullptr) return self;
  const Type* type = withoutOptionals(member.receiver->type);
  if (type->is(TypeKind::Reference)) type = type->element;
  if (!type->is(TypeKind::Composite)) return nullptr;
  if (member.member->owner != nullptr && member.member->owner->type == type) return member.member->owner;
  const auto found = composites_.find(type);
  return found == composites_.end() ? nullptr : found->second;
}

const Footprint& FootprintAnalysis::ofMethod(const MemberExpr& member, const CompositeInfo* self) {
  if (!optimizes_) return anything_;
  const CompositeInfo* composite = concreteReceiver(member, self);
  if (composite == nullptr) return ofInterfaceMethod(*member.member);
  const Implementation* method = composite->methodsByName.find(member.member->name);
  return method != nullptr ? ofImplementation(*method, *composite) : anything_;
}

template <class Compute>
const Footprint& FootprintAnalysis::memoized(const void* key, Compute compute) {
  if (const auto found = summaries_.find(key); found != summaries_.end()) return found->second;
  if (depth_ == kDeepestSummary) return anything_;
  Footprint& summary = summaries_[key] = anything_;  // What a recursive call sees.
  ++depth_;
  summary = compute();
  --depth_;
  summary.writtenLocals = {};
  return summary;
}

const Footprint& FootprintAnalysis::ofFunction(const FunctionNode& function) {
  if (!optimizes_ || function.program != &program_ || function.body == nullptr) return anything_;
  return memoized(&function, [&] {
    Walker walker(*this, nullptr, &function);
    walker.conditions(function);
    walker.statements(function.body->statements);
    return walker.take();
  });
}

const Footprint& FootprintAnalysis::ofImplementation(const Implementation& implementation,
                                                     const CompositeInfo& composite) {
  const FunctionNode* body = implementation.body;
  // Another program may change without this one being compiled again.
  if (composite.program != &program_ || (body != nullptr && body->isNative)) return anything_;
  return memoized(&implementation, [&] {
    Walker walker(*this, &composite);
    for (const FunctionNode* inherited : implementation.inheritedConditions) walker.conditions(*inherited);
    if (body != nullptr) walker.conditions(*body);
    if (body != nullptr && body->body != nullptr) walker.statements(body->body->statements);
    return walker.take();
  });
}

const Footprint& FootprintAnalysis::ofInterfaceMethod(const Member& method) {
  if (!isClosed_ || method.owner == nullptr || method.owner->program != &program_) return anything_;
  return memoized(&method, [&] {
    Footprint all;
    for (const CompositeInfo* composite : implementers_[method.owner->type]) {
      const Implementation* implementation = composite->methodsByName.find(method.name);
      join(all, implementation != nullptr ? ofImplementation(*implementation, *composite) : anything_);
    }
    return all;
  });
}

}  // namespace cvm
