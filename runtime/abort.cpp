#include "runtime/abort.h"

#include <array>

namespace cvm {
namespace {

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

void raise(AbortCode code, std::string_view detail) {
  Abort abort;
  abort.code = code;
  abort.message = kDescriptions[static_cast<size_t>(code)].phrase;
  if (!detail.empty() || code == AbortCode::Panic) abort.message.append(": ").append(detail);
  throw std::move(abort);
}

}  // namespace cvm
