// The frame around each call from C, which turns whatever is thrown into a status and a report.
#pragma once

#include <memory>
#include <stdexcept>

#include "host/embedding/report_handle.h"

namespace cvm {

/// The caller has broken a rule of cvm.h.
struct Misuse : std::logic_error {
  using std::logic_error::logic_error;
};

/// `pointer`, unless it is null.
template <class T>
T* required(T* pointer, const char* parameter) {
  if (pointer == nullptr) throw Misuse("`" + std::string(parameter) + "` is null");
  return pointer;
}

/// A buffer of the caller's, which may be null if it is empty.
inline std::string_view viewOf(const void* bytes, size_t size, const char* parameter) {
  return size == 0 ? "" : std::string_view(static_cast<const char*>(required(bytes, parameter)), size);
}

/// Describes the exception that is being handled.
cvm_status describeException(cvm_report& report) noexcept;

/// Calls `work`, which gives a Report, and hands that to the caller if `out` is not null.
template <class Work>
cvm_status reporting(cvm_report** out, const Work& work) noexcept {
  if (out != nullptr) *out = nullptr;
  std::unique_ptr<cvm_report> report(new (std::nothrow) cvm_report);
  if (report == nullptr) return CVM_NO_MEMORY;
  cvm_status status = CVM_OK;
  try {
    status = report->fill(work());
  } catch (...) {
    status = describeException(*report);
  }
  if (out != nullptr && status != CVM_NO_MEMORY) *out = report.release();
  return status;
}

}  // namespace cvm
