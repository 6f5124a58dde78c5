// Where the user wants runs to stop. They name files and functions, not code, so all but watchpoints outlive
// any run.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "host/debugging/hit_condition.h"
#include "host/debugging/source_files.h"
#include "host/debugging/watchpoint.h"

namespace cvm {

struct Breakpoint {
  uint32_t number = 0;
  // A line of a file; a function: "Token.Vault.deposit", "Vault.deposit" or "deposit"; or a watchpoint.
  const SourceFile* file = nullptr;
  uint32_t line = 0;
  std::string function;
  std::optional<Watchpoint> watchpoint;

  std::string condition;  // An expression; empty for none.
  HitCondition hitCondition;
  uint64_t hitsToIgnore = 0;
  std::string logMessage;  // If there is one, it is printed and the run goes on.
  bool isEnabled = true;
  bool isTemporary = false;  // It is removed when it first stops a run.
  uint64_t hits = 0;         // Arrivals at which its condition held.

  /// Counts a hit, and says whether it is one to act on.
  bool takeHit();
};

/// Which aborts stop a run.
enum class AbortFilter : uint8_t {
  None,
  Fatal,  // Those that end the program or fail the test; not those of a transaction that a test sends.
  All,
};

/// What a breakpoint can match at a pause point.
struct Arrival {
  const SourceFile* file = nullptr;  // Set if a line begins there.
  uint32_t line = 0;
  std::string function;    // Set if a function does.
  std::string_view phase;  // Set if a phase of a transaction does, and a breakpoint names one.
};

class Breakpoints {
 public:
  /// At the first line from `line` on where a run can stop. Throws DebugError if there is none.
  Breakpoint& addAtLine(const SourceFile& file, uint64_t line);
  Breakpoint& addAtFunction(std::string name);
  Breakpoint& addWatchpoint(Watchpoint watchpoint);
  void removeIf(const std::function<bool(const Breakpoint&)>& isUnwanted);

  /// Null if there is none.
  Breakpoint* withNumber(uint64_t number);
  std::span<const Breakpoint> all() const { return all_; }
  std::span<Breakpoint> all() { return all_; }
  bool namesPhase() const;
  bool hasWatchpoints() const { return hasWatchpoints_; }
  /// Disabled ones too.
  std::vector<Breakpoint*> at(const Arrival& arrival);
  /// Above zero, and changes whenever `at` may give something else.
  uint64_t version() const { return version_; }

  AbortFilter aborts = AbortFilter::None;

 private:
  Breakpoint& add(Breakpoint breakpoint);

  std::vector<Breakpoint> all_;
  uint32_t lastNumber_ = 0;
  uint64_t version_ = 1;
  bool hasWatchpoints_ = false;  // It is asked at every statement.
};

}  // namespace cvm
