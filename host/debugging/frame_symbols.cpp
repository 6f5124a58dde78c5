// A module is plain data, and has for each local only its name and the place of its declaration.
#include "host/debugging/frame_symbols.h"

#include <algorithm>
#include <map>

#include "compiler/syntax/tree_walk.h"
#include "host/debugging/debug_error.h"

namespace cvm {
namespace {

/// Every variable of a program. Several, such as `self` and `base`, may be declared at one place.
class DeclaredVariables final : public TreeVisitor {
 public:
  explicit DeclaredVariables(const CheckedProgram& program) { walkTree(program.syntax, *this); }

  const Symbol* find(const Local& local) const {
    const auto found = symbols_.find({local.details.offset, local.name});
    return found != symbols_.end() ? found->second : nullptr;
  }

  void statement(const Stmt& node) override {
    if (const auto* variable = node.tryAs<VariableDecl>()) add({variable->symbol});
    if (const auto* declaration = node.tryAs<FunctionDecl>()) add({declaration->symbol});
    if (const auto* loop = node.tryAs<ForStmt>()) add({loop->symbol, loop->indexSymbol});
  }

  void function(const FunctionNode& node) override {
    add({node.self, node.base, node.result});
    for (const ParameterNode& parameter : node.parameters) add({parameter.symbol});
  }

 private:
  void add(std::initializer_list<const Symbol*> symbols) {
    for (const Symbol* symbol : symbols) {
      if (symbol != nullptr) symbols_.emplace(std::pair(symbol->range.begin, symbol->name), symbol);
    }
  }

  std::map<std::pair<uint32_t, std::string_view>, const Symbol*> symbols_;
};

/// The program behind one of the sources of the frame's module: its own, or an import that it inherits from.
const CheckedProgram& programOf(Engine& engine, const PausedFrame& frame, uint32_t sourceIndex) {
  std::deque<Program>& programs = engine.compiler().programs();
  const auto own = std::ranges::find(programs, frame.routine().instance, &Program::instance);
  if (own != programs.end()) {
    std::vector<Program*> candidates = dependenciesOf(*own);
    candidates.insert(candidates.begin(), &*own);
    const SourceText& source = frame.module().sources[sourceIndex];
    for (const Program* each : candidates) {
      if (each->checked != nullptr && each->source->path() == source.path &&
          each->source->text() == source.text)
        return *each->checked;
    }
  }
  throw DebugError("nothing can be evaluated in this frame, which has no source");
}

}  // namespace

FrameSymbols::FrameSymbols(Engine& engine, const PausedFrame& frame, std::span<const FrameValue> locals)
    : program(&programOf(engine, frame, frame.position().source)) {
  const uint32_t offset = program->source->offset({frame.position().line, frame.position().column});
  for (const CompositeInfo* each : program->composites) {
    const CompositeDecl* declaration = each->declaration;
    if (declaration != nullptr && declaration->range.begin <= offset && offset < declaration->range.end)
      composite = each;  // Each comes after those around it.
  }
  std::map<uint32_t, DeclaredVariables> bySource;
  for (const FrameValue& each : locals) {
    const Local::Details& details = each.local->details;
    if (details.role == Local::Role::FieldOfSelf) continue;
    const DeclaredVariables& declared =
        bySource.try_emplace(details.source, programOf(engine, frame, details.source)).first->second;
    if (const Symbol* symbol = declared.find(*each.local)) variables.push_back(symbol);
  }
}

}  // namespace cvm
