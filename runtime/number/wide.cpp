// The one way from registers back to limbs.
#include "runtime/number/wide.h"

namespace cvm::wide {

Word settleSlowly(Runtime& runtime, TypeKind kind, Wide value, bool saturates) {
  const std::array data = {lower(value.low), upper(value.low), lower(value.high), upper(value.high)};
  return limbs::settle(runtime, kind, limbs::trimmed(data.data(), data.size(), value.negative), saturates);
}

}  // namespace cvm::wide
