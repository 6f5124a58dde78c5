// `InclusiveRange` and its members.
#include "runtime/range.h"
#include "stdlib/catalog.h"
#include "vm/native_call.h"

namespace cvm {
namespace {

Value construct(NativeCall& call) {
  const std::optional<Value> step = call.size() > 2 ? std::optional(call.any(2)) : std::nullopt;
  return makeRange(call.runtime(), call.any(0), call.any(1), step);
}

template <size_t kSlot>
Value field(NativeCall& call) {
  return Value::share(call.record(0, ObjectKind::Range)[kSlot]);
}

Value contains(NativeCall& call) {
  return Value::boolean(rangeContains(call.runtime(), call.record(0, ObjectKind::Range), call.integer(1)));
}

constexpr Builtin kRows[] = {
    {"InclusiveRange", "init", "view fun init<T: Integer>(_ start: T, _ end: T, step: T): InclusiveRange<T>",
     construct, Builtin::kStatic | Builtin::kLastOptional, Builtin::TypeArgument::ConcreteInteger},
    {"InclusiveRange", "start", "let start: Element", field<0>},
    {"InclusiveRange", "end", "let end: Element", field<1>},
    {"InclusiveRange", "step", "let step: Element", field<2>},
    {"InclusiveRange", "contains", "view fun contains(_ element: Element): Bool", contains},
};

}  // namespace

BuiltinCatalog::Group rangeBuiltins() { return kRows; }

}  // namespace cvm
