// Where the variables of one function live.
#pragma once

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
    const Position end = code_.source().source->position(end_);
    code_.function().variables.push_back(
        {symbol.name, variable.location, program_.sourceIndex(code_.source()), {end.line, end.column}});
  }

  /// The same for another name of something, such as a parameter of an inherited condition. It is not listed.
  void alias(const Symbol& symbol, Variable variable) { variables_[&symbol] = variable; }

  /// What is declared from now on is in scope to the end of `range`.
  void enter(SourceRange range) { end_ = range.end; }

  /// The same for as long as `lower` runs.
  template <class Lower>
  void within(SourceRange range, Lower lower) {
    const uint32_t outer = std::exchange(end_, range.end);
    lower();
    end_ = outer;
  }

 private:
  ProgramLowering& program_;
  CodeBuilder& code_;
  std::unordered_map<const Symbol*, Variable> variables_;
  uint32_t end_ = 0;  // The offset at which the innermost block ends.
};

}  // namespace cvm::lowering
