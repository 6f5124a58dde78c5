#include "host/testing/properties/checkpoint.h"

#include "host/testing/properties/replica.h"

namespace cvm {

Checkpoint::Checkpoint(TestBed& bed)
    : bed_(bed), chain_(bed.chain().position()), records_(Ledger::of(bed.engine()).records().save()) {
  for (const Program& program : bed.engine().compiler().programs()) {
    if (program.instance == nullptr) continue;
    for (GlobalSlot& slot : program.instance->ownGlobals) {
      const bool isRaw = slot.type->form == Form::Raw;
      globals_.push_back({&slot, slot.state, slot.value, isRaw ? Value() : Value::share(slot.value)});
    }
  }
}

void Checkpoint::prepareRun() {
  Replica replica(bed_.engine().runtime());
  install([&](Word original) { return replica.copy(original); });
}

void Checkpoint::restore() {
  install([](Word original) { return Value::share(original); });
}

void Checkpoint::install(const std::function<Value(Word)>& valueFor) {
  Engine& engine = bed_.engine();
  // No budget of the user's pays for this.
  engine.runtime().meter.reset();
  engine.machine().forgetContracts();
  Ledger::of(engine).records().restore(records_, valueFor);
  for (const SavedGlobal& saved : globals_) {
    GlobalSlot& slot = *saved.slot;
    slot.state = saved.state;
    if (slot.type->form == Form::Raw) {
      slot.value = saved.word;
    } else {
      release(std::exchange(slot.value, valueFor(saved.word).take()));
    }
  }
  bed_.chain().rewind(chain_);
}

}  // namespace cvm
