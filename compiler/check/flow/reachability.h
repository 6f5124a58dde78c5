// Whether control gets to a point of one function: unreachable code, missing returns, guards that fall
// through, and the placement of `break` and `continue`.
//
// As on Flow, a point is unreachable only if all paths to it end in the same way: all leave the function,
// all jump in a loop, or all break out of a switch. Conditions are not evaluated, so any loop may be skipped.
#pragma once

#include <cstdint>
#include <vector>

#include "compiler/check/flow/path_facts.h"
#include "compiler/syntax/ast.h"

namespace cvm {
class Diagnostics;
}

namespace cvm::flow {

class Reachability {
  /// What is true of every path that leads here.
  enum Ending : uint8_t {
    kReturned = 1,
    kHalted = 2,
    kExited = 4,  // Returned or halted.
    kJumpedInLoop = 8,
    kBrokeSwitch = 16,
    kSealed = 32,  // Exited, and no `break` slipped past the exit. Flow overlooks such a one.
  };

  struct Path {
    uint8_t endings = 0;
    bool mayHaveReturned = false;
    SourceRange endedAt;
  };

 public:
  class Fork {
    friend class Reachability;

    Path entry_;
    Path joined_{.endings = UINT8_MAX};
    uint32_t jumpsAtEntry_ = 0;
  };

  /// A loop's body or a case of a switch.
  struct JumpTarget {
    bool isLoop;
    Slot firstResource;  // The first that is declared inside it.
    uint32_t outerLatestJump;
    uint32_t jumps = 0;
    bool isContinued = false;
  };

  explicit Reachability(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  bool isUnreachable() const { return ended(kExited | kJumpedInLoop | kBrokeSwitch); }
  /// Whether a run may get here. Wider than what Flow calls reachable, so that no resource slips through.
  bool mayArrive() const { return !ended(kSealed | kJumpedInLoop | kBrokeSwitch); }
  bool hasHalted() const { return ended(kHalted); }
  bool mayHaveReturned() const { return path_.mayHaveReturned; }
  /// The offset of the last jump in the targets that are open, or zero.
  uint32_t latestJump() const { return latestJump_; }

  void noteReturn(SourceRange statement);
  void noteHalt(SourceRange call) { end(kHalted | kExited | kSealed, call); }
  /// Gives the target of a `break` or `continue`; null, after a report, if it has none.
  const JumpTarget* noteJump(const Stmt& jump);

  void enterTarget(bool isLoop, Slot firstResource);
  /// At the end of a loop's body: whether another turn may follow.
  bool mayRepeat() const { return mayArrive() || targets_.back().isContinued; }
  void leaveTarget();
  void leaveSwitch() { path_.endings &= ~kBrokeSwitch; }

  void beginBranch(Fork& fork) const;
  /// How the branch that is open ends. A jump counts as running on, as it does on Flow.
  BranchEnd branchEnd(const Fork& fork) const;
  void endBranch(Fork& fork);
  void join(const Fork& fork) { path_ = fork.joined_; }

  /// Reports statements that cannot be reached, in place of any other fault in them, and then gives false.
  bool checkReached(const Stmt& first, const Stmt& last) const;
  void checkGuardExit(const BlockNode& otherwise) const;
  void checkFunctionExit(const FunctionNode& function) const;

 private:
  bool ended(unsigned ways) const { return (path_.endings & ways) != 0; }
  void end(unsigned ways, SourceRange place);

  Diagnostics& diagnostics_;
  Path path_;
  std::vector<JumpTarget> targets_;
  uint32_t openJumps_ = 0;  // Jumps to the targets that are open.
  uint32_t latestJump_ = 0;
};

}  // namespace cvm::flow
