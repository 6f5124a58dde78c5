// Evaluates the user's expressions in a stopped frame.
//
// There is no second interpreter. An expression is checked where the frame is (compiler/check/question.h),
// compiled to a module of its own, linked into the frame's machine, and called on the frame's variables. So
// it means just what it would in the program. It is refused if it could change anything.
#pragma once

#include <deque>
#include <map>

#include "host/engine.h"
#include "vm/paused_frame.h"

namespace cvm {

class Evaluator {
 public:
  struct Answer {
    Value value;       // An alias, in any form.
    const Type* type;  // Static, and of the frame's machine.
  };

  /// Throws DebugError if the expression is refused, and Abort if it aborts.
  Answer evaluate(Engine& engine, const PausedFrame& frame, const std::string& expression);
  /// Must be called before the address of a routine may be reused.
  void forgetMachines() { compiled_.clear(); }

 private:
  /// The condition of a breakpoint is compiled once, however often it is met.
  struct Key {
    const Routine* routine;
    const CodePosition* position;
    std::vector<const Local*> locals;
    std::string expression;

    auto operator<=>(const Key&) const = default;
  };
  struct Compiled {
    Instance* instance;
    std::vector<std::string_view> parameters;
    std::vector<std::string_view> fieldsOfSelf;  // Those that it mentions.
  };

  Compiled compile(Engine& engine, const PausedFrame& frame, std::span<const FrameValue> locals,
                   const std::string& expression);

  std::deque<Source> sources_;  // Checked trees point into them.
  std::map<Key, Compiled> compiled_;
};

}  // namespace cvm
