// Where the variables of one function live.
#pragma once

#include <map>
#include <unordered_map>
#include <utility>

#include "compiler/lower/code_builder.h"

namespace cvm::lowering {

struct Variable {
  enum class Home : uint8_t {
    Value,
    Cell,
    Self,
    Referent,       // The variable is a reference, made on demand, to the value in the register.
    SelfReference,  // The register holds a reference to `self`.
  };
  Home home;
  Register location;
};

class Scope {
 public:
  Scope(ProgramLowering& program, CodeBuilder& code) : program_(program), code_(code) {}

  /// Null for one that an enclosing function declares.
  const Variable* find(const Symbol& symbol) const {
    const auto found = variables_.find(&symbol);
    return found != variables_.end() ? &found->second : nullptr;
  }

  /// Gives a symbol its home, and lists it among the locals of the function.
  void declare(const Symbol& symbol, Variable variable) {
    alias(symbol, variable);
    list(symbol, variable);
  }

  /// The same for another name of something, such as a parameter of an inherited condition. It is not listed.
  void alias(const Symbol& symbol, Variable variable) { variables_[&symbol] = variable; }

  // For a debugger; otherwise these do nothing.

  /// Lists an alias after all, if there is one.
  void reveal(const Symbol* symbol);
  void reveal(const Symbol& symbol, Variable variable);
  /// Lists what a closure has captured, once it has been lowered and that is known.
  void revealCapture(const Symbol& symbol, uint32_t index, Variable::Home home);
  /// Lets `noteMove` tell of a field of the transaction in `self`.
  void watchField(const Member& field, Register self);
  /// Says that the variable or the field which `expr` takes its resource from, if any, no longer has it.
  void noteMove(const Expr& expr);

  /// What is declared from now on is in scope to the end of `range`.
  void enter(SourceRange range) { end_ = range.end; }

  /// The same for as long as `lower` runs.
  template <class Lower>
  void within(SourceRange range, Lower lower) {
    const uint32_t outer = std::exchange(end_, range.end);
    const size_t outerCount = open_.size();
    lower();
    closeAllBut(outerCount);
    end_ = outer;
  }

 private:
  /// What a resource can be moved out of: a register, or a field of the transaction in one.
  using Slot = std::pair<Register, const Member*>;

  bool isDebugged() const { return program_.isDebugged(); }
  void list(const Symbol& symbol, Variable variable);
  Local::Details detailsOf(const Symbol& symbol, Variable::Home home);
  /// Starts the scope of the newest variable here.
  void open();
  void closeAllBut(size_t count);
  Register movedFlagOf(Slot slot);

  ProgramLowering& program_;
  CodeBuilder& code_;
  std::unordered_map<const Symbol*, Variable> variables_;
  uint32_t end_ = 0;          // The offset at which the innermost block ends.
  std::vector<size_t> open_;  // For a debugger: those of the function's variables that are in scope.
  std::map<Slot, Register> movedFlags_;
};

}  // namespace cvm::lowering
