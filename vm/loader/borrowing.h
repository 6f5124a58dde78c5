// Finds the registers that need no count of their own, because something else certainly keeps their value
// alive.
//
//   let size = shelf.books[3].title.length
//
// reads three objects on the way, and nothing that runs in between could free one. So they are all
// *borrowed*, with `shelf` as their *keeper*, and the line changes no count. Had there been a call between
// reading `books` and using it, that could have replaced the field: such an instruction is a *hazard*, and
// `books` would be owned.
#pragma once

#include "vm/instance.h"
#include "vm/loader/flow_graph.h"

namespace cvm {

/// By register, the owned register that must be alive wherever it is read: itself if it is owned, its keeper
/// if it is borrowed from one, and otherwise `kNoIndex`.
std::vector<Register> findKeepers(const Routine& routine, const FlowGraph& graph,
                                  std::span<const Type* const> types);

}  // namespace cvm
