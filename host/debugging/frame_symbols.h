// Leads from a frame back to the checked program that it was compiled from.
#pragma once

#include <vector>

#include "host/engine.h"
#include "vm/paused_frame.h"

namespace cvm {

/// What is in scope where a frame is, as the checker knows it.
struct FrameSymbols {
  /// Throws DebugError if the frame's code was not compiled from source by `engine`.
  FrameSymbols(Engine& engine, const PausedFrame& frame, std::span<const FrameValue> locals);

  /// In which that place is written: for an inherited condition or function, that of the interface.
  const CheckedProgram* program = nullptr;
  const CompositeInfo* composite = nullptr;  // The innermost around it, or null.
  std::vector<const Symbol*> variables;
};

}  // namespace cvm
