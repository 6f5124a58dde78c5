// The walk over expressions: what each reads, moves, or leaves without an owner.
#include <algorithm>

#include "compiler/check/flow/walker.h"
#include "vm/bytecode/builtin.h"

namespace cvm::flow {
namespace {

/// Whether the call may run code of any program. A built-in does so only if it says so, or is given a
/// function.
bool mayRunCadence(const CallExpr& call) {
  const Builtin* builtin = nullptr;
  if (const auto* name = call.callee->tryAs<IdentifierExpr>(); name != nullptr && name->symbol != nullptr) {
    builtin = name->symbol->builtin;
  } else if (const auto* access = call.callee->tryAs<MemberExpr>();
             access != nullptr && access->member != nullptr) {
    builtin = access->member->builtin;
  }
  if (builtin == nullptr || builtin->has(Builtin::kCallsBack) || call.signature == nullptr) return true;
  return std::ranges::any_of(call.signature->types,
                             [](const Type* type) { return type->is(TypeKind::Function); });
}

}  // namespace

const IdentifierExpr* Walker::expression(const Expr& node) {
  switch (node.kind) {
    case ExprKind::Identifier: {
      const auto& name = node.as<IdentifierExpr>();
      variable(name);
      fields_.use(name);
      return &name;
    }
    case ExprKind::Member: return member(node.as<MemberExpr>());
    case ExprKind::Index: return index(node.as<IndexExpr>());
    case ExprKind::Call: call(node.as<CallExpr>()); break;
    case ExprKind::Binary: binary(node.as<BinaryExpr>()); break;
    default: operation(node);
  }
  return nullptr;
}

void Walker::operation(const Expr& node) {
  switch (node.kind) {
    case ExprKind::Unary:
      if (node.as<UnaryExpr>().op == UnaryOperator::Move) return moved(*node.as<UnaryExpr>().operand);
      expression(*node.as<UnaryExpr>().operand);
      break;
    case ExprKind::Cast:
      if (node.as<CastExpr>().castKind != CastKind::Failable) return moved(*node.as<CastExpr>().operand);
      expression(*node.as<CastExpr>().operand);
      break;
    case ExprKind::Force: return moved(*node.as<ForceExpr>().operand);
    case ExprKind::Conditional: return conditional(node.as<ConditionalExpr>());
    case ExprKind::Reference: borrowed(*node.as<ReferenceExpr>().operand); break;
    case ExprKind::Create: return call(*node.as<CreateExpr>().call);
    case ExprKind::Destroy:
      moved(*node.as<DestroyExpr>().operand, MoveKind::Destroy);
      fields_.exposeContract();
      return purity_.destroy(node.as<DestroyExpr>());
    case ExprKind::Attach: expression(*node.as<AttachExpr>().base); return call(*node.as<AttachExpr>().call);
    case ExprKind::Function: return innerFunction(*node.as<FunctionExpr>().function);
    default: literal(node);
  }
}

void Walker::literal(const Expr& node) {
  if (const auto* array = node.tryAs<ArrayExpr>()) {
    for (const Expr* element : array->elements) expression(*element);
  } else if (const auto* text = node.tryAs<TemplateExpr>()) {
    for (const Expr* value : text->values) expression(*value);
  } else if (const auto* dictionary = node.tryAs<DictionaryExpr>()) {
    for (const DictionaryExpr::Entry& entry : dictionary->entries) {
      expression(*entry.key);
      expression(*entry.value);
    }
  }
}

void Walker::variable(const IdentifierExpr& node) {
  resources_.use(node);
  program_.references.use(node);
  // A global is initialised when it is first used.
  const Symbol* symbol = node.symbol;
  if (symbol != nullptr && (symbol->kind == SymbolKind::Contract || symbol->kind == SymbolKind::Global))
    fields_.exposeContract();
}

/// An operand that is looked at and left where it is. A resource must have a variable to stay in.
const IdentifierExpr* Walker::borrowed(const Expr& node) {
  const IdentifierExpr* root = expression(node);
  if (root == nullptr) resources_.discard(node, node.type);
  return root;
}

void Walker::moved(const Expr& node, MoveKind kind) {
  expression(node);
  resources_.move(node, kind, reachability_);
}

const IdentifierExpr* Walker::receiver(const MemberExpr& node) {
  const auto* root = node.receiver->tryAs<IdentifierExpr>();
  if (root != nullptr) {
    variable(*root);
  } else {
    root = borrowed(*node.receiver);
  }
  resources_.use(node);
  return root;
}

const IdentifierExpr* Walker::member(const MemberExpr& node) {
  const IdentifierExpr* root = receiver(node);
  fields_.read(node);
  return root;
}

const IdentifierExpr* Walker::index(const IndexExpr& node) {
  if (node.indexKind == IndexKind::Attachment) return borrowed(*node.receiver);
  const IdentifierExpr* root = expression(*node.receiver);
  expression(*node.index);
  // Flow goes by the container even where it is reached through a reference.
  if (root == nullptr) resources_.discard(*node.receiver, node.container);
  return root;
}

/// A place that is written to.
const IdentifierExpr* Walker::target(const Expr& node) {
  if (const auto* name = node.tryAs<IdentifierExpr>()) {
    resources_.checkCapture(*name);
    return name;
  }
  const auto* field = node.tryAs<MemberExpr>();
  if (field == nullptr) return expression(node);
  const IdentifierExpr* root = receiver(*field);
  if (const std::optional<Slot> slot = fields_.write(*field, reachability_))
    blindSpots_.noteWrite(*slot, node.range);
  return root;
}

void Walker::binary(const BinaryExpr& node) {
  switch (node.op) {
    case BinaryOperator::And:
    case BinaryOperator::Or: expression(*node.left); return perhaps([&] { expression(*node.right); });
    case BinaryOperator::NilCoalesce: return coalescing(node);
    case BinaryOperator::Equal:
    case BinaryOperator::NotEqual:
      borrowed(*node.left);
      borrowed(*node.right);
      break;
    default: expression(*node.left); expression(*node.right);
  }
}

/// A chain is one fork, as `else if` is: a fork for each link would replay the facts of all the later ones.
void Walker::coalescing(const BinaryExpr& node) {
  moved(*node.left);
  Fork branches = fork();
  const Expr* rest = node.right;
  while (rest->is<BinaryExpr>() && rest->as<BinaryExpr>().op == BinaryOperator::NilCoalesce) {
    branch(branches, nullptr);
    moved(*rest->as<BinaryExpr>().left);
    rest = rest->as<BinaryExpr>().right;
  }
  branch(branches, nullptr);
  branch(branches, rest);
  join(branches);
}

void Walker::conditional(const ConditionalExpr& node) {
  expression(*node.test);
  Fork branches = choice(node.test->range);
  branch(branches, node.then);
  const Expr* rest = node.otherwise;
  while (const auto* link = rest->tryAs<ConditionalExpr>()) {
    expression(*link->test);
    branch(branches, link->then);
    rest = link->otherwise;
  }
  branch(branches, rest);
  join(branches);
}

/// One alternative of a fork, which evaluates `value` if there is one.
void Walker::branch(Fork& fork, const Expr* value) {
  beginBranch(fork);
  if (value != nullptr) expression(*value);
  endBranch(fork);
}

void Walker::call(const CallExpr& node) {
  if (node.isBefore) return;
  expression(*node.callee);
  purity_.call(node);
  const auto* method = node.callee->tryAs<MemberExpr>();
  if (method != nullptr && method->isOptionalChaining) {
    perhaps([&] { invoke(node); });
  } else {
    invoke(node);
  }
  // An argument must not have moved the receiver.
  if (method != nullptr && method->receiver->is<IdentifierExpr>()) {
    resources_.use(method->receiver->as<IdentifierExpr>());
  }
}

void Walker::invoke(const CallExpr& node) {
  for (const CallArgument& argument : node.arguments) expression(*argument.value);
  if (mayRunCadence(node)) fields_.exposeContract();
  if (node.signature != nullptr && node.signature->element == primitive(TypeKind::Never)) {
    reachability_.noteHalt(node.range);
  }
}

}  // namespace cvm::flow
