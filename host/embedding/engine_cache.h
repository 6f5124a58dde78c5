// An Engine, and which of its programs stand for which compiled ones. It keeps the outcome of a call from
// depending on the programs that happen to have come before.
#pragma once

#include <map>

#include "host/engine.h"

namespace cvm {

/// All that is needed to run a program on any Engine.
struct CompiledProgram {
  std::string path;
  std::string bytecode;
};

class EngineCache {
 public:
  using Compiled = std::shared_ptr<const CompiledProgram>;

  explicit EngineCache(EngineOptions options) : engine_(std::move(options)) {}

  Engine& engine() { return engine_; }

  /// Whether most of what it holds serves programs that are gone. Asking costs a constant, amortised.
  bool isMostlyGarbage();
  /// Forgets the imports of earlier calls, and frees the values that they left behind.
  void beginCall();

  void remember(const Compiled& compiled, Program& program);
  /// The program, ready to run unless it has errors.
  Program& programFor(const Compiled& compiled);

 private:
  struct Entry {
    Program* program;
    uint64_t codeStamp;  // Of the ledger in which its imports were resolved.
  };

  void claimLocations(Program& program);
  size_t neededWeight();

  Engine engine_;
  std::map<std::weak_ptr<const CompiledProgram>, Entry, std::owner_less<>> entries_;
  std::map<std::string_view, const Program*> claims_;  // The last to run under each location.
  size_t weighedCount_ = 0;                            // Of the compiler's programs.
  size_t totalWeight_ = 0;
  size_t nextReview_ = 0;  // A total weight.
};

}  // namespace cvm
