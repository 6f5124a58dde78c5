#include "host/debugging/evaluator.h"

#include <algorithm>

#include "compiler/check/question.h"
#include "compiler/diagnostics/decoding.h"
#include "compiler/diagnostics/diagnostics.h"
#include "compiler/emit/generate.h"
#include "compiler/syntax/tree_walk.h"
#include "host/debugging/debug_error.h"
#include "host/debugging/frame_symbols.h"

namespace cvm {
namespace {

/// Refuses whatever could change the run. That is more than `view` forbids: a `view` function may create a
/// resource, which uses up a uuid, and may move one, which kills the references to it.
class EffectFinder final : public TreeVisitor {
 public:
  explicit EffectFinder(const Source& source) : source_(source) {}

  void statement(const Stmt& node) override {
    const bool isWrite = node.is<AssignStmt>() || node.is<SwapStmt>() || node.is<RemoveStmt>();
    if (isWrite || node.is<EmitStmt>()) refuse(node.range, "has an effect");
    const auto* variable = node.tryAs<VariableDecl>();
    if (variable != nullptr && variable->transfer.kind != TransferKind::Copy)
      refuse(node.range, "moves a resource");
  }

  void expression(const Expr& node) override {
    const auto* unary = node.tryAs<UnaryExpr>();
    const bool isMove = unary != nullptr && unary->op == UnaryOperator::Move;
    if (isMove || node.is<DestroyExpr>() || node.is<AttachExpr>()) refuse(node.range, "moves a value");
    if (const auto* call = node.tryAs<CallExpr>()) {
      if (!call->signature->isView) refuse(call->callee->range, "is not a `view` function");
      if (isResource(call->type)) refuse(node.range, "makes a resource");
    }
    const auto* member = node.tryAs<MemberExpr>();
    const auto* receiver = member != nullptr ? member->receiver->tryAs<IdentifierExpr>() : nullptr;
    if (receiver != nullptr && receiver->name == "self") fieldsOfSelf.push_back(member->name.text);
  }

  std::vector<std::string_view> fieldsOfSelf;

 private:
  [[noreturn]] void refuse(SourceRange range, std::string_view reason) const {
    throw DebugError("`" + std::string(source_.text(range)) + "` " + std::string(reason) +
                     ", and evaluating must not change the run");
  }

  const Source& source_;
};

void refuseIfWrong(const std::vector<Diagnostic>& problems) {
  const auto error = std::ranges::find(problems, Severity::Error, &Diagnostic::severity);
  if (error == problems.end()) return;
  std::string message = error->message;
  for (const std::string& help : error->help) message.append("; ").append(help);
  throw DebugError(message);
}

bool isFieldOfSelf(const FrameValue& value) { return value.local->details.role == Local::Role::FieldOfSelf; }

}  // namespace

Evaluator::Compiled Evaluator::compile(Engine& engine, const PausedFrame& frame,
                                       std::span<const FrameValue> locals, const std::string& expression) {
  const FrameSymbols symbols(engine, frame, locals);
  std::vector<Diagnostic> problems;
  const Source& source = sources_.emplace_back(decodeSource("<expression>", expression, problems));
  refuseIfWrong(problems);
  CheckContext& context = engine.compiler().context();
  Diagnostics diagnostics(source);
  const CheckedProgram& question =
      context.check({source, *symbols.program, symbols.composite, symbols.variables}, diagnostics);
  refuseIfWrong(diagnostics.all());

  const FunctionNode& function = question.syntax.statements.front()->as<FunctionDecl>().function;
  EffectFinder effects(source);
  walkTree(*function.body->statements.front()->as<ReturnStmt>().value, effects);
  Compiled compiled{.fieldsOfSelf = std::move(effects.fieldsOfSelf)};
  for (const ParameterNode& parameter : function.parameters)
    compiled.parameters.push_back(parameter.name.text);
  try {
    compiled.instance = &frame.machine().link(
        std::make_shared<const Module>(generateModule(question, context.types(), {.optimize = false})));
  } catch (const LoadError& error) {
    throw DebugError(std::string("this cannot be evaluated here: ") + error.what());
  }
  return compiled;
}

Evaluator::Answer Evaluator::evaluate(Engine& engine, const PausedFrame& frame,
                                      const std::string& expression) {
  const std::vector<FrameValue> locals = frame.locals();
  Key key{&frame.routine(), &frame.position(), {}, expression};
  for (const FrameValue& each : locals) key.locals.push_back(each.local);
  auto known = compiled_.find(key);
  if (known == compiled_.end())
    known = compiled_.emplace(std::move(key), compile(engine, frame, locals, expression)).first;
  const auto& [instance, parameters, fieldsOfSelf] = known->second;

  // The parameters are in the order of the locals.
  std::vector<Value> arguments;
  for (const FrameValue& each : locals) {
    if (std::ranges::count(isFieldOfSelf(each) ? fieldsOfSelf : parameters, each.name) == 0) continue;
    if (each.state == FrameValue::State::Moved)
      throw DebugError((isFieldOfSelf(each) ? "`self." : "`") + std::string(each.name) + "` has been moved");
    if (!isFieldOfSelf(each)) arguments.push_back(each.value);
  }
  return {frame.callWithAliases(*instance, kQuestionName, arguments),
          frame.machine().functionType(*instance, kQuestionName)->element};
}

}  // namespace cvm
