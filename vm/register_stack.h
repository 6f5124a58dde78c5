// The memory in which frames live. It is reserved once and never moves; pages cost nothing until they are
// used.
#pragma once

#include <cstddef>

#include "runtime/word.h"

namespace cvm {

class RegisterStack {
 public:
  RegisterStack();
  ~RegisterStack();
  RegisterStack(const RegisterStack&) = delete;
  RegisterStack& operator=(const RegisterStack&) = delete;

  Word* base() const { return base_; }
  /// Any frame that starts below this fits.
  const Word* limit() const { return limit_; }
  /// No frame, with the arguments that it passes, has more words than this.
  size_t largestFrame() const { return largestFrame_; }
  /// Aborts if there is no room for a frame of this many words.
  void admitFrame(size_t words);

 private:
  Word* base_;
  const Word* limit_;
  size_t largestFrame_ = 0;
};

}  // namespace cvm
