#include "host/debugging/stopped_run.h"

#include <algorithm>

#include "compiler/diagnostics/render.h"
#include "host/debugging/debug_error.h"
#include "host/debugging/value_parts.h"
#include "host/ledger/glance.h"
#include "host/ledger/ledger.h"
#include "host/support/files.h"
#include "runtime/reference.h"

namespace cvm {
namespace {

/// For one request. It ends an endless `view` function within a second or so.
constexpr uint64_t kComputationPerLook = 20'000'000;
/// A run that has stopped at its limit on memory must still be looked at.
constexpr size_t kMemoryForLooking = size_t{256} << 20;
constexpr size_t kUsualPage = 1000;
constexpr size_t kLargestPage = 10'000;

bool isCollection(Word content) {
  return isObjectOf(content, ObjectKind::Array) || isObjectOf(content, ObjectKind::Dictionary);
}

/// The contracts of cvm's own programs, such as `Test`, have nothing to show.
bool isWorthShowing(const Type* contract) { return !contract->id.starts_with("I."); }

}  // namespace

std::string functionNameOf(const Routine& routine) {
  std::string name = routine.function->name;
  std::erase(name, '$');
  return name;
}

/// Gives one engine room for looking, and afterwards makes it forget what that has loaded. A test reads each
/// stored value once, when it first uses it, so a value that was left loaded would be a stale one later.
class StoppedRun::Leeway {
 public:
  explicit Leeway(Engine& engine) : engine_(engine), glance_(Ledger::of(engine).records()) {
    engine.runtime().heap.setLimit(std::min(limit(), Heap::kLargestLimit) + kMemoryForLooking);
  }
  ~Leeway() { engine_.runtime().heap.setLimit(limit()); }
  Leeway(const Leeway&) = delete;
  Leeway& operator=(const Leeway&) = delete;

  const Engine* engine() const { return &engine_; }

 private:
  size_t limit() const { return engine_.options().limits.memory; }

  Engine& engine_;
  WorkingSet::Glance glance_;
};

StoppedRun::StoppedRun(DebugHook& hook, std::vector<EngineFrame> frames, SourceFiles& files,
                       Evaluator& evaluator)
    : frames_(std::move(frames)), files_(files), evaluator_(evaluator), inspection_(hook) {
  for (const EngineFrame& each : frames_) {
    if (std::ranges::find(leeways_, each.engine, &Leeway::engine) == leeways_.end())
      leeways_.emplace_back(*each.engine);
  }
}

StoppedRun::~StoppedRun() = default;

template <class Work>
auto StoppedRun::look(Work work) {
  inspection_.renewBudget(kComputationPerLook);
  try {
    return work();
  } catch (const Abort& abort) {
    throw DebugError(abort.message);
  } catch (const FileError& error) {
    throw DebugError(error.what());
  }
}

const EngineFrame& StoppedRun::frameAt(size_t index) const {
  if (index >= frames_.size()) throw DebugError("there is no such frame");
  return frames_[index];
}

const StoppedRun::Node& StoppedRun::nodeOf(uint64_t handle) const {
  if (handle == 0 || handle > nodes_.size()) throw DebugError("there is no such variable at this stop");
  return nodes_[handle - 1];
}

uint32_t StoppedRun::addNode(Node node) {
  nodes_.push_back(std::move(node));
  return static_cast<uint32_t>(nodes_.size());
}

StoppedRun::Frame StoppedRun::frame(size_t index) {
  const PausedFrame& paused = frameAt(index).frame;
  const CodePosition& position = paused.position();
  return {functionNameOf(paused.routine()), &files_.of(paused.module().sources[position.source]),
          position.line, position.column};
}

CallDepth StoppedRun::depthOf(size_t frame) const {
  const PausedFrame& paused = frameAt(frame).frame;
  return {paused.activation(), paused.slots()};
}

std::vector<StoppedRun::Scope> StoppedRun::scopesOf(size_t frame) {
  const PausedFrame& paused = frameAt(frame).frame;
  std::vector<Scope> scopes;
  const auto add = [&](std::string_view name) { scopes.push_back({name, addNode({frame, name})}); };
  add(kLocals);
  if (!paused.routine().function->captures.empty()) add(kCaptures);
  if (!paused.routine().instance->ownGlobals.empty() ||
      std::ranges::any_of(paused.contracts(), isWorthShowing))
    add(kGlobals);
  return scopes;
}

std::vector<StoppedRun::Variable> StoppedRun::childrenOf(uint64_t handle, size_t first, size_t count) {
  const Node& node = nodeOf(handle);
  return look([&] {
    if (node.scope.empty()) return partsOfNode(node, first, count);
    std::vector<Variable> all = node.scope == kGlobals  ? globalsOf(node.frame)
                                : node.scope == kLocals ? localsOf(node.frame, Local::Role::Variable)
                                                        : localsOf(node.frame, Local::Role::Capture);
    all.erase(all.begin(), all.begin() + static_cast<ptrdiff_t>(std::min(first, all.size())));
    all.resize(std::min(count, all.size()));
    return all;
  });
}

std::vector<StoppedRun::Variable> StoppedRun::localsOf(size_t frame, Local::Role role) {
  std::vector<Variable> variables;
  for (const FrameValue& each : frames_[frame].frame.locals()) {
    if (each.local->details.role == role) variables.push_back(describe(frame, each));
  }
  return variables;
}

std::vector<StoppedRun::Variable> StoppedRun::globalsOf(size_t frame) {
  const PausedFrame& paused = frames_[frame].frame;
  std::vector<Variable> variables;
  for (const FrameValue& each : paused.globals()) variables.push_back(describe(frame, each));
  for (const Type* contract : paused.contracts()) {
    if (!isWorthShowing(contract)) continue;
    FrameValue named{contract->nominal->qualifiedName, contract};
    try {
      named.value = Value::share(paused.contract(contract).as<Reference>().target);
    } catch (const Abort&) {
      named.state =
          FrameValue::State::Unset;  // It has yet to be deployed, or to be initialised by its first use.
    }
    variables.push_back(describe(frame, named));
  }
  return variables;
}

std::vector<StoppedRun::Variable> StoppedRun::partsOfNode(const Node& node, size_t first, size_t count) {
  Engine& engine = *frames_[node.frame].engine;
  const Word content = contentOf(engine.runtime(), node.value.word());
  const size_t total = partCountOf(content);
  size_t index = node.skipped + std::min(first, total);
  const size_t page = count == SIZE_MAX ? kUsualPage : std::min(count, kLargestPage);
  std::vector<Variable> variables;
  for (const ValuePart& part : partsOf(engine.runtime(), content, index, page)) {
    std::string name = part.name;
    if (name.empty())
      name = "[" +
             (part.key ? previewOf(engine, part.key->word(), PreviewSize::Brief) : std::to_string(index)) +
             "]";
    FrameValue named{name, part.type, FrameValue::State::Present, part.value.value_or(Value())};
    if (!part.value) named.state = FrameValue::State::Unset;
    if (std::ranges::count(node.movedFields, name) != 0) named.state = FrameValue::State::Moved;
    variables.push_back(describe(node.frame, named));
    ++index;
  }
  if (count > page && index < total) {
    const uint32_t rest =
        addNode({.frame = node.frame, .value = node.value, .skipped = index, .isIndexed = node.isIndexed});
    variables.push_back({.name = "...", .value = std::to_string(total - index) + " more", .handle = rest});
  }
  return variables;
}

std::vector<std::string_view> StoppedRun::movedFieldsOf(size_t frame, const FrameValue& named) const {
  std::vector<std::string_view> moved;
  if (!named.type->isComposite(CompositeKind::Transaction)) return moved;
  for (const FrameValue& each : frames_[frame].frame.locals()) {
    const bool isField = each.local->details.role == Local::Role::FieldOfSelf;
    if (isField && each.state == FrameValue::State::Moved) moved.push_back(each.name);
  }
  return moved;
}

StoppedRun::Variable StoppedRun::describe(size_t frame, const FrameValue& named, PreviewSize size) {
  Variable variable{.name = std::string(named.name),
                    .type = named.type->isComposite(CompositeKind::Transaction)
                                ? "transaction"
                                : printable(displayName(named.type))};
  if (named.state != FrameValue::State::Present) {
    variable.value = named.state == FrameValue::State::Moved ? kMovedText : kUnsetText;
    return variable;
  }
  Engine& engine = *frames_[frame].engine;
  std::vector<std::string_view> movedFields = movedFieldsOf(frame, named);
  variable.value = previewOf(engine, named.value.word(), size, movedFields);
  try {
    const Word content = contentOf(engine.runtime(), named.value.word());
    if (partCountOf(content) == 0) return variable;
    variable.indexedCount = isCollection(content) ? partCountOf(content) : 0;
    variable.handle = addNode({.frame = frame,
                               .value = named.value,
                               .isIndexed = isCollection(content),
                               .movedFields = std::move(movedFields)});
  } catch (const Abort&) {
    // A reference to a path that holds nothing now. The preview says so.
  }
  return variable;
}

StoppedRun::Variable StoppedRun::evaluate(size_t frame, const std::string& expression, PreviewSize size) {
  const EngineFrame& where = frameAt(frame);
  return look([&] {
    // A variable alone is shown as its scope shows it, even if it has moved.
    for (const FrameValue& each : where.frame.locals()) {
      const bool isField = each.local->details.role == Local::Role::FieldOfSelf;
      if (!isField && each.name == expression) return describe(frame, each, size);
    }
    auto [value, type] = evaluator_.evaluate(*where.engine, where.frame, expression);
    return describe(frame, {{}, type, FrameValue::State::Present, std::move(value)}, size);
  });
}

std::string StoppedRun::valueOrProblem(size_t frame, const std::string& expression, PreviewSize size) try {
  return evaluate(frame, expression, size).value;
} catch (const DebugError& error) {
  return "<" + printable(error.what()) + ">";
}

bool StoppedRun::holds(size_t frame, const std::string& condition) {
  const EngineFrame& where = frameAt(frame);
  return look([&] {
    const auto [value, type] = evaluator_.evaluate(*where.engine, where.frame, condition);
    if (!type->is(TypeKind::Bool)) throw DebugError("expected a `Bool`, found `" + displayName(type) + "`");
    return value.word() == boxBool(true);
  });
}

}  // namespace cvm
