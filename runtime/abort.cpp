// The names and phrases of abort_codes.inc, as a table.
#include "runtime/abort.h"

#include <algorithm>
#include <array>

namespace cvm {
namespace {

constexpr std::string_view kSeparator = ": ";

struct Description {
  std::string_view name;
  std::string_view phrase;
};

constexpr std::array kDescriptions = {
#define CVM_ABORT(name, code, phrase) Description{code, phrase},
#include "runtime/abort_codes.inc"
#undef CVM_ABORT
};

}  // namespace

std::string_view codeName(AbortCode code) { return kDescriptions[static_cast<size_t>(code)].name; }

std::string_view Abort::detail() const {
  const size_t start = kDescriptions[static_cast<size_t>(code)].phrase.size() + kSeparator.size();
  return std::string_view(message).substr(std::min(start, message.size()));
}

void raise(AbortCode code, std::string_view detail) {
  Abort abort;
  abort.code = code;
  abort.message = kDescriptions[static_cast<size_t>(code)].phrase;
  if (!detail.empty() || code == AbortCode::Panic) abort.message.append(kSeparator).append(detail);
  throw std::move(abort);
}

}  // namespace cvm
