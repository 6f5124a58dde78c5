// All that is known while one function is lowered. The files of this folder are free functions over it, one
// file for each kind of syntax, and each has a header that lists what the others may use.
#pragma once

#include <unordered_set>

#include "compiler/lower/callback.h"
#include "compiler/lower/scope.h"

namespace cvm::lowering {

struct Context;

/// What a closure has taken from the function that encloses it.
struct Captures {
  struct Capture {
    uint32_t index;
    Variable::Home home;
  };

  Context* enclosing = nullptr;
  const Symbol* ownName = nullptr;  // Of a local function, by which it calls itself.
  std::unordered_map<const Symbol*, Capture> bySymbol;
  std::vector<const Symbol*> symbols;  // By index, as is the next.
  Registers outerRegisters;
};

/// Where `break`, `continue` and `return` go.
struct Exits {
  struct Loop {
    Label onBreak;
    Label onContinue;
  };

  std::vector<Loop> loops;
  std::optional<Label> epilogue;  // If something must run after the body.
  Register result = kNone;        // What waits for that.
};

struct Context {
  /// `source` is the program in which the code is written; `owner` the composite that it is compiled into.
  Context(ProgramLowering& whole, uint32_t index, const CheckedProgram& source,
          const CompositeInfo* owner = nullptr)
      : program(whole),
        types(whole.types()),
        pools(whole.pools()),
        self(owner),
        code(whole, index, source),
        scope(whole, code) {}
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  Footprint footprintOf(Expressions expressions) const {
    return program.footprints().ofExpressions(expressions, self);
  }
  Footprint footprintOf(const BlockNode& block) const { return program.footprints().ofBlock(block, self); }

  ProgramLowering& program;
  TypeTable& types;
  ir::Pools& pools;
  const CompositeInfo* self;
  CodeBuilder code;
  Scope scope;
  Captures captures;
  Exits exits;

  std::unordered_map<const CallExpr*, Register> befores;  // The values that post-conditions ask for.
  std::unordered_set<const Member*> movedFields;  // Those into which an initialiser has moved a resource.
  Register selfAnchor = kNone;                    // Of a resource that may move while its method runs.
};

}  // namespace cvm::lowering
