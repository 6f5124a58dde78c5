// All that a run of a property test could change: the chain, the test's globals, and the test's own copies of
// contracts and stored values.
//
// The chain goes back as it does to a snapshot. Values cannot, so the originals are put aside, and each run
// works on a replica of them.
#pragma once

#include "host/testing/test_bed.h"
#include "vm/instance.h"

namespace cvm {

class Checkpoint {
 public:
  /// No Cadence code may be running, here or in the two functions below.
  explicit Checkpoint(TestBed& bed);

  /// Undoes the last run, if there was one.
  void prepareRun();
  /// Undoes the last run, and brings back the originals.
  void restore();

 private:
  struct SavedGlobal {
    GlobalSlot* slot;
    GlobalSlot::State state;
    Word word;
    Value count;  // On the word, unless that is raw.
  };

  /// `valueFor` gives what takes the place of each original.
  void install(const std::function<Value(Word)>& valueFor);

  TestBed& bed_;
  TestChain::Position chain_;
  WorkingSet::Saved records_;
  std::vector<SavedGlobal> globals_;
};

}  // namespace cvm
