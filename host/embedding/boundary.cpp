// The codes are those that the command line uses for the same causes.
#include "host/embedding/boundary.h"

#include "host/support/files.h"

namespace cvm {

cvm_status describeException(cvm_report& report) noexcept try {
  const auto fail = [&report](cvm_status status, std::string_view code, const char* message) {
    report.fill({.failure = Failure{Diagnostic{.code = std::string(code), .message = message}, {}}});
    return status;
  };
  try {
    throw;
  } catch (const std::bad_alloc&) {
    return CVM_NO_MEMORY;
  } catch (const Misuse& misuse) {
    return fail(CVM_MISUSE, "usage", misuse.what());
  } catch (const FileError& error) {
    return fail(CVM_FILE_ERROR, "file", error.what());
  } catch (const Abort& abort) {
    return fail(CVM_ABORTED, codeName(abort.code), abort.what());
  } catch (const std::exception& other) {
    return fail(CVM_INTERNAL_ERROR, "internal", other.what());
  } catch (...) {
    return fail(CVM_INTERNAL_ERROR, "internal", "an exception of an unknown type was thrown");
  }
} catch (const std::bad_alloc&) {
  return CVM_NO_MEMORY;
}

}  // namespace cvm
