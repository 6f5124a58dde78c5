#include "vm/native/x64/piece.h"

#include <cassert>
#include <cstdio>

/// Where asmjit reports a failed assertion of its own; see cmake/MachineCode.cmake.
extern "C" std::FILE* const kAsmjitErrorStream = stderr;

namespace cvm::native::x64 {

Piece::Piece(CodeSpace& space, bool isListed) : space_(space), base_(space.next()) {
  if (base_ == nullptr) throw Unsuitable{"the system refuses executable memory"};
  if (code_.init(asmjit::Environment::host(), reinterpret_cast<uint64_t>(base_)) != asmjit::kErrorOk)
    throw std::bad_alloc();
  code_.setErrorHandler(this);
  logger_.setIndentation(asmjit::FormatIndentationGroup::kCode, 4);
  if (isListed) code_.setLogger(&logger_);
  if (code_.attach(&assembler_) != asmjit::kErrorOk) throw std::bad_alloc();
  assembler_.addEncodingOptions(asmjit::EncodingOptions::kOptimizedAlign);
}

void Piece::handleError(asmjit::Error error, const char* /*message*/, asmjit::BaseEmitter* /*origin*/) {
  if (error == asmjit::kErrorOutOfMemory) throw std::bad_alloc();
  assert(!"the code generator asked for an instruction that does not exist");
  throw Unsuitable{"the assembler refused an instruction"};
}

size_t Piece::finish() {
  const auto require = [this](asmjit::Error error) {
    if (error != asmjit::kErrorOk) handleError(error, nullptr, nullptr);
  };
  require(code_.flatten());
  require(code_.resolveUnresolvedLinks());
  require(code_.hasUnresolvedLinks() ? asmjit::kErrorInvalidLabel : asmjit::kErrorOk);
  require(code_.relocateToBase(reinterpret_cast<uint64_t>(base_)));
  std::vector<uint8_t> bytes(code_.codeSize());
  require(code_.copyFlattenedData(bytes.data(), bytes.size(), asmjit::CopySectionFlags::kPadTargetBuffer));
  if (!space_.add(bytes)) throw Unsuitable{"there is no more executable memory"};
  return bytes.size();
}

}  // namespace cvm::native::x64
