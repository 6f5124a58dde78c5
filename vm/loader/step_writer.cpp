// Dropping steps moves those after them, so targets are filled in last.
#include "vm/loader/step_writer.h"

#include <cassert>

namespace cvm {

StepWriter::Label StepWriter::addLabel() {
  labels_.push_back(kNoIndex);
  return static_cast<Label>(labels_.size() - 1);
}

Step& StepWriter::add(Action action, uint32_t a, uint32_t b, uint32_t c) {
  drafts_.push_back(
      {{.handler = action.handler, .a = a, .b = b, .c = c}, action.perform, action.operation, position_});
  return drafts_.back().step;
}

Step& StepWriter::addJump(Action action, Label target, uint32_t a, uint32_t b) {
  assert(action.operation.fields.last == Field::Target);
  Step& step = add(action, a, b);
  drafts_.back().target = target;
  return step;
}

Step& StepWriter::addConstant(Action action, uint32_t slot, Register value) {
  Step& step = add(action, slot);
  drafts_.back().constant = value;
  return step;
}

void StepWriter::finish(Routine& routine) const {
  // An earlier attempt may have run out of memory part of the way.
  routine.steps.clear();
  routine.performs.clear();
  routine.operations.clear();
  routine.positions.clear();
  routine.steps.reserve(drafts_.size());
  routine.performs.reserve(drafts_.size());
  routine.operations.reserve(drafts_.size());
  routine.positions.reserve(drafts_.size());

  std::vector<uint32_t> addresses;
  addresses.reserve(drafts_.size());
  for (const Draft& draft : drafts_) {
    addresses.push_back(static_cast<uint32_t>(routine.steps.size()));
    if (draft.constant != kNoIndex && !isSlotRead_[draft.constant]) continue;
    routine.steps.push_back(draft.step);
    routine.performs.push_back(draft.perform);
    routine.operations.push_back(draft.operation);
    routine.positions.push_back(draft.position);
  }
  for (size_t index = 0; index < drafts_.size(); ++index) {
    const Label target = drafts_[index].target;
    if (target != kNoIndex)
      routine.steps[addresses[index]].target = &routine.steps[addresses[labels_[target]]];
  }
}

}  // namespace cvm
