// The library stays loaded until the process ends.
#include "tools/repl/libedit.h"

#include <dlfcn.h>

#include "host/files.h"

namespace cvm {
namespace {

void* openLibedit() {
  // Debian's name for it, and then that of most other systems.
  for (const char* name : {"libedit.so.2", "libedit.so.0"}) {
    if (void* handle = dlopen(name, RTLD_LAZY | RTLD_LOCAL)) return handle;
  }
  return nullptr;
}

template <class Function>
void loadFunction(void* handle, const char* name, Function& function) {
  function = handle != nullptr ? reinterpret_cast<Function>(dlsym(handle, name)) : nullptr;
  if (function == nullptr)
    throw FileError("cannot load libedit, which reads from a terminal; install libedit2");
}

Libedit loadLibedit() {
  Libedit library;
  void* handle = openLibedit();
#define CVM_LOAD(name) loadFunction(handle, #name, library.name);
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
