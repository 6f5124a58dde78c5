// An expression that a debugger asks of a stopped program, checked as if it stood where that has stopped.
//
// The result is a program of its own, with one function whose parameters are the variables that the
// expression uses. To that program, the one that has stopped is like any import, so the function can be
// compiled and linked alone. Only types are checked: whether the expression could change anything is for the
// debugger to say.
#pragma once

#include <span>

#include "compiler/check/symbols.h"

namespace cvm {

class Diagnostics;

/// The name of that function. Its body is one `return`.
constexpr std::string_view kQuestionName = "$question";

struct Question {
  const Source& source;            // One expression. It must outlive the context.
  const CheckedProgram& program;   // Whose top-level names are in scope.
  const CompositeInfo* composite;  // The innermost around the place, or null.
  std::span<const Symbol* const> variables;
};

namespace checking {

struct Universe;

const CheckedProgram& checkQuestion(Universe& universe, const Question& question, Diagnostics& diagnostics);

}  // namespace checking
}  // namespace cvm
