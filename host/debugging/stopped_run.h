// A run while it stands still: its stack, and its variables as a tree that is expanded on demand.
//
// All that it gives is text that is safe for a terminal, and numbers that are good until the run goes on.
// Looking leaves no trace: when this is destroyed, the budgets, the counts of values and the set of loaded
// records are as they were.
#pragma once

#include <deque>
#include <list>

#include "host/debugging/evaluator.h"
#include "host/debugging/preview.h"
#include "host/debugging/source_files.h"
#include "vm/debug_hook.h"

namespace cvm {

/// A frame, and the engine whose machine it is in.
struct EngineFrame {
  PausedFrame frame;
  Engine* engine;
};

/// As the user knows it: "transaction" and not "$transaction".
std::string functionNameOf(const Routine& routine);

/// Its functions throw DebugError for a number that it has not given, and for an expression that fails.
class StoppedRun {
 public:
  struct Frame {
    std::string function;
    const SourceFile* file;
    uint32_t line;
    uint32_t column;
  };
  struct Scope {
    std::string_view name;
    uint32_t handle;
  };
  struct Variable {
    std::string name;
    std::string value;
    std::string type;
    uint32_t handle = 0;  // For `childrenOf`; zero if it has none.
    size_t indexedCount =
        0;  // Of an array or a dictionary: its length. Its children may be asked for in pages.
  };

  static constexpr std::string_view kLocals = "Locals";
  static constexpr std::string_view kCaptures = "Captures";
  static constexpr std::string_view kGlobals = "Globals";

  /// `frames` are innermost first, and there is at least one.
  StoppedRun(DebugHook& hook, std::vector<EngineFrame> frames, SourceFiles& files, Evaluator& evaluator);
  ~StoppedRun();
  StoppedRun(const StoppedRun&) = delete;
  StoppedRun& operator=(const StoppedRun&) = delete;

  size_t frameCount() const { return frames_.size(); }
  Frame frame(size_t index);
  CallDepth depthOf(size_t frame) const;

  /// The locals always, and the others if there are any.
  std::vector<Scope> scopesOf(size_t frame);
  /// Beyond a thousand, or ten times that if `count` asks for them, a last child stands for the rest.
  std::vector<Variable> childrenOf(uint64_t handle, size_t first = 0, size_t count = SIZE_MAX);
  /// Whether the children of a handle are elements or entries.
  bool isIndexed(uint64_t handle) const { return nodeOf(handle).isIndexed; }

  Variable evaluate(size_t frame, const std::string& expression, PreviewSize size);
  /// For one that is evaluated unasked, whose failure is shown in its place.
  std::string valueOrProblem(size_t frame, const std::string& expression, PreviewSize size);
  bool holds(size_t frame, const std::string& condition);

 private:
  /// What a handle stands for: a scope of a frame, or the parts of a value from `skipped` on.
  struct Node {
    size_t frame;
    std::string_view scope;
    Value value;
    size_t skipped = 0;
    bool isIndexed = false;
    std::vector<std::string_view> movedFields;
  };
  class Leeway;

  const EngineFrame& frameAt(size_t index) const;
  const Node& nodeOf(uint64_t handle) const;
  uint32_t addNode(Node node);
  /// Does `work` on a fresh budget, and turns its failures into DebugError.
  template <class Work>
  auto look(Work work);

  std::vector<Variable> localsOf(size_t frame, Local::Role role);
  std::vector<Variable> globalsOf(size_t frame);
  std::vector<Variable> partsOfNode(const Node& node, size_t first, size_t count);
  Variable describe(size_t frame, const FrameValue& named, PreviewSize size = PreviewSize::Brief);
  std::vector<std::string_view> movedFieldsOf(size_t frame, const FrameValue& named) const;

  std::vector<EngineFrame> frames_;
  SourceFiles& files_;
  Evaluator& evaluator_;
  // In this order, so that the values go first, then the contracts, and then the records that held both.
  std::list<Leeway> leeways_;
  DebugHook::Inspection inspection_;
  std::deque<Node> nodes_;
};

}  // namespace cvm
