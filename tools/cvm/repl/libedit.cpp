#include "tools/cvm/repl/libedit.h"

#include "host/support/loaded_library.h"

namespace cvm {
namespace {

Libedit loadLibedit() {
  // Debian's name for it, and then that of most other systems.
  const LoadedLibrary file({"libedit.so.2", "libedit.so.0"},
                           "cannot load libedit, which reads from a terminal; install libedit2");
  Libedit library;
#define CVM_LOAD(name) file.bind(#name, library.name);
  CVM_LIBEDIT_FUNCTIONS(CVM_LOAD)
#undef CVM_LOAD
  return library;
}

}  // namespace

const Libedit& Libedit::instance() {
  static const Libedit kLibrary = loadLibedit();
  return kLibrary;
}

}  // namespace cvm
