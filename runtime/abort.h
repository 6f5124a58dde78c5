// How a running program fails. An abort unwinds to whoever started the run, as a C++ exception.
#pragma once

#include <cstdint>
#include <exception>
#include <string>
#include <string_view>
#include <vector>

namespace cvm {

enum class AbortCode : uint8_t {
#define CVM_ABORT(name, code, phrase) name,
#include "runtime/abort_codes.inc"
#undef CVM_ABORT
};

struct StackFrame {
  std::string function;
  std::string file;
  uint32_t line = 0;
  uint32_t column = 0;
};

struct Abort : std::exception {
  AbortCode code = AbortCode::Panic;
  std::string message;
  /// Innermost first. The interpreter fills it in; it is empty if no Cadence code was running.
  std::vector<StackFrame> stack;

  const char* what() const noexcept override { return message.c_str(); }
  /// The message without the phrase of its code.
  std::string_view detail() const;
};

/// The stable name of a code, as in "force-nil".
std::string_view codeName(AbortCode code);

/// Throws an Abort whose message is the code's phrase, then ": " and `detail` if there is one.
[[noreturn, gnu::cold]] void raise(AbortCode code, std::string_view detail = {});

}  // namespace cvm
