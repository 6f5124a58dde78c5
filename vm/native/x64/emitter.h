// Writes the machine code of one routine, a step at a time.
//
// The code for a step handles as many of its cases as is worth it, and sends the others to `slow()`. What
// happens there is always the interpreter's own definition of the whole step, so a rule here can be
// incomplete but needs no knowledge of errors, limits or rare forms. It has only two duties: to change
// nothing, and to leave its inputs as they were, until it has passed its last test.
//
//   r7 = Add.Int r5, 1        add rsi, 2          ; r5 is known to be small, and r7 takes over its register
//                             jo  overflowed
//                             ...
//                overflowed:  sub rsi, 2          ; out of line
//                             (save the live registers, and leave for the interpreter at this step)
#pragma once

#include <functional>

#include "vm/native/backend.h"
#include "vm/native/x64/piece.h"

namespace cvm::native::x64 {

class Emitter;

/// How a step becomes code. Without `emit`, the interpreter's code is called for it.
struct Rule {
  void (*emit)(Emitter&) = nullptr;
  bool needsExtraScratch = false;
};

// Each gives the rule for the steps of its file.
Rule ruleForNumbers(const Node& node);
Rule ruleForControl(const Node& node);
Rule ruleForValues(const Node& node);
Rule ruleForComposites(const Node& node);
Rule ruleForArrays(const Node& node);
Rule ruleForDictionaries(const Node& node);

class Emitter {
 public:
  Emitter(MachineState& machine, const Stubs& shared, const StepGraph& graph, const Facts& facts, Unit& unit,
          Piece& piece);

  void run();

  // The step.

  const Node& node() const { return graph_.nodes[index_]; }
  const Step& step() const { return *node().step; }
  const Routine& routine() const { return graph_.routine; }
  const Knowledge& known() const { return known_; }

  // Its inputs.

  /// A register, a slot in memory, or a constant of 32 bits.
  Operand at(uint32_t slot) const;
  /// The same for a field of the step that may be an immediate.
  Operand at(From source, uint32_t field) const;
  /// Its home, or `scratch` once it has been loaded.
  Gp inRegister(const Operand& value, const Gp& scratch);
  Gp inRegister(uint32_t slot, const Gp& scratch) { return inRegister(at(slot), scratch); }
  /// A word as the second operand of an instruction. One of more than 32 bits goes through `scratch`.
  Operand constant(Word word, const Gp& scratch);
  void move(const Gp& to, const Operand& from);
  void store(const Mem& to, const Operand& from, const Gp& scratch);
  /// An instruction whose second operand may be of any kind.
  void emit(asmjit::InstId instruction, const Operand& first, const Operand& second) {
    as.emit(instruction, first, second);
  }

  // Its result.

  /// Its home if that is a register, and otherwise `scratch`. It may be that of an input.
  Gp resultRegister(const Gp& scratch) const;
  /// The same, but never that of an input, and so safe to write before the last test.
  Gp freshRegister(const Gp& scratch) const;
  void give(const Operand& result);
  /// Those that follow from its type.
  uint8_t factsOfResult() const { return factsOf(node().operation.result); }

  // Tests. These go to `slow()` if they fail, and do nothing if the answer is known.

  Label slow();
  void requireSmall(uint32_t slot);
  void requireStill(uint32_t slot, const Gp& container);
  /// Loses `scratch`.
  void requireSame(const Mem& place, Word expected, const Gp& scratch);
  void jumpUnlessObject(const Gp& word, const Gp& scratch, const Label& target);

  // Counts. `facts` are those of the word. Both lose rdx, and a release all the scratch.

  void retain(const Gp& word, uint8_t facts, const Gp& scratch = rdx);
  void release(const Gp& word, uint8_t facts);
  /// The word of the step's result, with a count if the step adds one.
  void giveCounted(const Gp& word, uint8_t facts = 0);

  // Control.

  Label labelOf(uint32_t target) const;
  /// Takes the step's jump, and pays for it if it closes a loop.
  void jumpIf(CondCode condition);
  void jump();
  /// After the step's own code.
  Label next();
  /// Has `code` emitted after the routine's straight code, and gives its label.
  Label outOfLine(std::function<void()> code);

  /// Calls the routine in rax, or this very one. The arguments are in its frame.
  void call(bool isToItself);

  MachineState& vm;
  const Stubs& stubs;
  x86::Assembler& as;

 private:
  /// A live value that is in a register.
  struct Resident {
    uint32_t slot;
    Home home;
  };
  using Residents = std::vector<Resident>;

  static Rule ruleFor(const Node& node);
  static std::vector<Pressure> pressuresOf(const StepGraph& graph, const std::vector<Rule>& rules);

  void emitPrologue();
  bool emitLabel();
  void emitStep();
  void annotate();

  Home homeOf(uint32_t slot) const { return slot < graph_.slotCount ? homes_.of(webs_[slot]) : Home(); }
  Home resultHome() const;
  Residents residentsBefore() const;
  /// Those that are needed after the step, and are in `lost`. The result is one too, wherever its home is.
  Residents residentsAfter(RegisterMask lost, bool withResult) const;
  void save(const Residents& residents);
  void load(const Residents& residents);

  /// Has the interpreter's code do the step, and goes on.
  std::function<void()> performer();
  Label leaving(Leaving why);
  void addEntry(const Label& body);
  /// Tests those facts of the live values that `already` lacks.
  void requireFacts(const Knowledge& already, const std::function<Label()>& otherwise);

  const StepGraph& graph_;
  const Facts& facts_;
  Unit& unit_;
  Piece& piece_;
  std::vector<Rule> rules_;
  Homes homes_;

  std::vector<Label> labels_;      // By step. That of a loop header is before its demands are tested,
  std::vector<Label> loopBodies_;  // and this one after.
  Label forCalls_;
  Label leave_;
  std::vector<std::pair<uint32_t, Label>> entries_;
  std::vector<std::pair<Label, std::function<void()>>> outOfLine_;

  // Where the walk is.
  uint32_t index_ = 0;
  uint32_t line_ = 0;
  Homes::Webs webs_;
  Knowledge known_;
  Label slow_;
  Label next_;
};

}  // namespace cvm::native::x64
