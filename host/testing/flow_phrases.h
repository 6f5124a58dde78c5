// Suites look for words in the text of a failure, and were written against Flow's. Where our message lacks
// the short phrase by which they know an error, the text of a failure gains a line that has it.
#pragma once

#include <string>

#include "compiler/diagnostics/diagnostic.h"

namespace cvm {

/// For an abort or a static error; empty if its message has the phrase already.
std::string flowPhraseFor(const Diagnostic& error);

}  // namespace cvm
