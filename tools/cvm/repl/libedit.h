// libedit's functions. The library is loaded on first use, so that other commands do not pay for it.
#pragma once

#include <histedit.h>

namespace cvm {

// clang-format off
#define CVM_LIBEDIT_FUNCTIONS(X) \
  X(el_init) X(el_end) X(el_set) X(el_get) X(el_source) X(el_gets) X(el_line) X(el_insertstr) X(el_push) \
  X(history_init) X(history_end) X(history)
// clang-format on

struct Libedit {
  /// Throws FileError if it is not installed.
  static const Libedit& instance();

#define CVM_DECLARE(name) decltype(&::name) name = nullptr;
  CVM_LIBEDIT_FUNCTIONS(CVM_DECLARE)
#undef CVM_DECLARE
};

}  // namespace cvm
