// The diagnostics of the flow analyses, as constants.
#pragma once

#include "compiler/diagnostics/diagnostics.h"

namespace cvm::flow {

#include "compiler/check/flow/errors.def"

}  // namespace cvm::flow
