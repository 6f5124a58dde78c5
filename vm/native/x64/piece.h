// One piece of machine code while it is being assembled.
#pragma once

#include "vm/native/code_space.h"
#include "vm/native/x64/machine_model.h"

namespace cvm::native::x64 {

class Piece final : private asmjit::ErrorHandler {
 public:
  /// It is assembled for the next free place in `space`. Any fault of the assembler throws Unsuitable.
  Piece(CodeSpace& space, bool isListed);

  x86::Assembler& assembler() { return assembler_; }

  /// Makes it executable, and gives its size.
  size_t finish();
  const void* addressOf(const Label& label) const { return base_ + code_.labelOffsetFromBase(label); }
  std::string listing() const { return logger_.data(); }

 private:
  void handleError(asmjit::Error error, const char* message, asmjit::BaseEmitter* origin) override;

  CodeSpace& space_;
  const uint8_t* base_;
  asmjit::StringLogger logger_;
  asmjit::CodeHolder code_;
  x86::Assembler assembler_;
};

}  // namespace cvm::native::x64
