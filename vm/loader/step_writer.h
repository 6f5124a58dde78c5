// Collects the steps of one routine. Until all are there, a jump names a label, and a step that loads a
// constant may yet turn out not to be needed.
#pragma once

#include "vm/instance.h"

namespace cvm {

class StepWriter {
 public:
  using Label = uint32_t;

  /// The labels below `labelCount` exist from the start.
  StepWriter(size_t registerCount, size_t labelCount) : labels_(labelCount), isSlotRead_(registerCount) {}

  Label addLabel();
  void bind(Label label) { labels_[label] = size(); }
  /// The entry of Module::positions to which the next steps belong.
  void at(uint32_t position) { position_ = position; }

  /// The result is valid until the next step is added.
  Step& add(Action action, uint32_t a = 0, uint32_t b = 0, uint32_t c = 0);
  Step& addJump(Action action, Label target, uint32_t a = 0, uint32_t b = 0);
  /// Adds a step that does nothing but load the constant register `value`. It is dropped if nothing has
  /// called `noteRead` by the end, because every use became an immediate.
  Step& addConstant(Action action, uint32_t slot, Register value);
  void noteRead(Register value) { isSlotRead_[value] = true; }

  uint32_t size() const { return static_cast<uint32_t>(drafts_.size()); }
  Step& operator[](uint32_t index) { return drafts_[index].step; }

  /// Gives `routine` the steps, and what it keeps beside each.
  void finish(Routine& routine) const;

 private:
  struct Draft {
    Step step;
    Perform perform;
    Operation operation;
    uint32_t position;
    Label target = kNoIndex;
    Register constant = kNoIndex;
  };

  std::vector<Draft> drafts_;
  std::vector<uint32_t> labels_;  // The draft at which each is bound.
  std::vector<bool> isSlotRead_;
  uint32_t position_ = 0;
};

}  // namespace cvm
