// The module that interactive statements hand their values to. Being bytecode, it needs no support from the
// machine, and its output falls in order among the statements' own logs.
#pragma once

#include <memory>
#include <string_view>

namespace cvm {

struct Module;

/// Gives a `fun(Any): Void` that logs its argument and remembers it.
constexpr std::string_view kMakePrinterName = "makePrinter";
/// Gives the value that was last printed, or Void.
constexpr std::string_view kLastPrintedName = "lastPrinted";

std::shared_ptr<const Module> printerModule();

}  // namespace cvm
