// A shared library that is loaded when it is first needed, and stays until the process ends.
#pragma once

#include <dlfcn.h>

#include <initializer_list>
#include <string>

#include "host/support/files.h"

namespace cvm {

class LoadedLibrary {
 public:
  /// Opens the first of `files` that is there. If none is, `bind` throws FileError with `complaint`.
  LoadedLibrary(std::initializer_list<const char*> files, std::string complaint)
      : complaint_(std::move(complaint)) {
    for (const char* file : files) {
      if (handle_ == nullptr) handle_ = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    }
  }

  template <class Function>
  void bind(const char* name, Function& function) const {
    function = handle_ != nullptr ? reinterpret_cast<Function>(dlsym(handle_, name)) : nullptr;
    if (function == nullptr) throw FileError(complaint_);
  }

 private:
  void* handle_ = nullptr;
  std::string complaint_;
};

}  // namespace cvm
