// Makes sure that every resource is moved or destroyed exactly once on every path.
//
// Each variable of a resource type, and each such field of a transaction, has a slot whose fact is its
// move. Once an error names a variable, nothing more is said about it.
#pragma once

#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "compiler/check/flow/path_facts.h"
#include "compiler/check/flow/reachability.h"
#include "compiler/check/symbols.h"

namespace cvm::flow {

inline bool isResourceType(const Type* type) { return type != nullptr && isResource(type); }

enum class MoveKind : bool { Move, Destroy };

/// "moved" or "destroyed"
std::string_view pastTense(const Fact& move);
/// For a label at the place of the move.
std::string_view describeMove(const Fact& move);

class ResourceTracker {
 public:
  /// Where the code under analysis stands.
  struct Context {
    const FunctionNode* function = nullptr;  // Null at the top level.
    bool isInterfaceCondition = false;
    bool isPostcondition = false;
  };

  explicit ResourceTracker(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  PathFacts& facts() { return facts_; }
  Context& context() { return context_; }

  /// These ignore what is not a resource.
  void declare(Symbol* symbol);
  void declareTransactionField(const Member& field);

  void use(const IdentifierExpr& name);
  void use(const MemberExpr& access);
  /// The part of `use` that also applies to a variable that is only written.
  void checkCapture(const IdentifierExpr& name);
  void move(const Expr& operand, MoveKind kind, const Reachability& reachability);
  /// Reports a value that nothing will own once it has been looked at.
  void discard(const Expr& temporary, const Type* type);

  /// Between these two, `place` is empty, as it is while the second value of a declaration is computed.
  void beginReplacement(const Expr& place) { setReplacement(place, place.range); }
  void endReplacement(const Expr& place) { setReplacement(place, {}); }

  /// Reports each resource from `first` on that is still owned at `exit`.
  void checkConsumed(Slot first, SourceRange exit, std::string_view how);
  /// Notes that the moves in the open branch, the body of `loop`, may happen again.
  void noteRepetition(const PathFacts::Fork& fork, const Stmt& loop);
  /// Ends the lives of the variables from `first` on.
  void closeScope(Slot first);
  /// Also marks the globals that were moved, for importers and later interactive inputs.
  void closeProgram();

  Slot slotOf(Symbol& symbol);
  /// The move that may have emptied a slot by now, if there is one.
  std::optional<Fact> moveOf(Slot slot) const;

 private:
  struct Variable {
    std::string_view name;
    SourceRange declaration;
    Symbol* symbol = nullptr;  // Null for the field of a transaction.
    Fact lastMove;             // On any path so far.
    SourceRange replacement;
    SourceRange repeatingLoop;
    SourceRange lastCapture;
    bool isSettled = false;  // Out of scope, or named by an error.
  };

  Slot add(const void* key, const Variable& variable, bool isDue);
  /// The slot of a variable, or of `self.field` in a transaction.
  std::optional<Slot> slotOf(const Expr& place);
  void setReplacement(const Expr& place, SourceRange range);
  void checkUnmoved(Slot slot, SourceRange use);
  void reportNestedMove(const Expr& operand, const Fact& move);
  void checkRepetition(Slot slot);
  void settle(Slot slot);

  Diagnostics& diagnostics_;
  Context context_;
  PathFacts facts_{PathFacts::Doubts::Keep};
  std::vector<Variable> variables_;  // By slot.
  std::vector<Slot> inScope_;
  std::unordered_map<const void*, Slot> slots_;  // By Symbol or Member.
  uint32_t lastDiscard_ = UINT32_MAX;
};

}  // namespace cvm::flow
