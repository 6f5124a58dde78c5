// The rule on types, and then on values. Recursion follows types, whose depth is bounded.
#include "runtime/entitlements.h"

#include <algorithm>

#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/dictionary.h"
#include "runtime/ownership.h"
#include "runtime/paged.h"

namespace cvm {
namespace {

/// A capability that is itself converted to `AnyStruct`, alone or as an element, keeps its borrow type.
enum class Capabilities : uint8_t { Restrict, Keep };

/// The part of `view` that stands where the element of `actual` does, or null if the rule stops here.
const Type* viewOfElement(const Type* actual, const Type* view, Capabilities capabilities) {
  if (actual->element == nullptr || actual->is(TypeKind::InclusiveRange)) return nullptr;
  if (actual->is(TypeKind::Capability) && capabilities == Capabilities::Keep) return nullptr;
  if (view->is(TypeKind::AnyStruct)) return view;
  return view->kind == actual->kind ? view->element : nullptr;
}

bool narrows(const Type* actual, const Type* view, Capabilities capabilities) {
  for (; actual != view; actual = actual->element) {
    const Type* inner = viewOfElement(actual, view, capabilities);
    if (inner == nullptr) return false;
    if (!permits(view->authorization, actual->authorization)) return true;
    view = inner;
  }
  return false;
}

const Type* narrow(TypeTable& types, const Type* actual, const Type* view, Capabilities capabilities) {
  if (!narrows(actual, view, capabilities)) return actual;
  const Type* element =
      narrow(types, actual->element, viewOfElement(actual, view, capabilities), capabilities);
  if (actual->is(TypeKind::Reference)) return types.reference(element, view->authorization);
  return types.withElement(actual, element);
}

Capabilities ruleFor(const Type* to) {
  return to->is(TypeKind::AnyStruct) ? Capabilities::Keep : Capabilities::Restrict;
}

Value restrictElement(Runtime& runtime, Word element, const Type* type) {
  return transfer(runtime, restrictEntitlements(runtime, element, type).word());
}

Value retypeArray(Runtime& runtime, const Array& source, const Type* type) {
  runtime.meter.charge(source.length);
  Value result = makeArray(runtime, type, source.length);
  for (const Word element : source.elements<Word>()) {
    appendWord(runtime, result.as<Array>(), restrictElement(runtime, element, type->element).word());
  }
  return result;
}

Value retypeDictionary(Runtime& runtime, const Dictionary& source, const Type* type) {
  runtime.meter.charge(source.used);
  Value result = makeDictionary(runtime, type);
  for (const Dictionary::Entry& entry : source.allEntries()) {
    if (!entry.isLive()) continue;
    const Value value = restrictElement(runtime, entry.value, type->element);
    release(putWord(runtime, result.as<Dictionary>(), entry.key, value.word()));
  }
  return result;
}

Value retypeClosure(Runtime& runtime, Closure& source, const Type* type) {
  auto* copy = runtime.heap.make<Closure>(ObjectKind::Closure, type,
                                          (source.captureCount + source.rawCount) * sizeof(Word));
  copy->routine = source.routine;
  copy->captureCount = source.captureCount;
  copy->rawCount = source.rawCount;
  std::copy_n(trailing<Word>(&source), source.captureCount + source.rawCount, trailing<Word>(copy));
  for (const Word capture : copy->captures()) retain(capture);
  return Value::adopt(copy);
}

Value retype(Runtime& runtime, Object& object, const Type* type) {
  switch (object.kind) {
    case ObjectKind::Array: return retypeArray(runtime, static_cast<Array&>(object), type);
    case ObjectKind::Dictionary: return retypeDictionary(runtime, static_cast<Dictionary&>(object), type);
    case ObjectKind::Closure: return retypeClosure(runtime, static_cast<Closure&>(object), type);
    default: {
      const auto& capability = static_cast<Record&>(object);
      return makeRecord(runtime, ObjectKind::Capability, type,
                        {Value::share(capability[0]), Value::share(capability[1])});
    }
  }
}

}  // namespace

const Type* restrictType(TypeTable& types, const Type* actual, const Type* view) {
  return narrow(types, actual, view, Capabilities::Restrict);
}

bool mentionsEntitlements(const Type* type) {
  for (; type != nullptr; type = type->element) {
    if (!type->authorization.empty() || std::ranges::any_of(type->types, mentionsEntitlements)) return true;
  }
  return false;
}

bool losesEntitlements(const Type* from, const Type* to) {
  from = withoutOptionals(from);
  to = withoutOptionals(to);
  return !from->is(TypeKind::Reference) && narrows(from, to, ruleFor(to));
}

Value restrictEntitlements(Runtime& runtime, Word any, const Type* to) {
  const Word payload = withoutSomes(any);
  if (!isObject(payload) || toObject(payload)->kind == ObjectKind::Reference) return Value::share(any);
  Object& object = *toObject(payload);
  to = withoutOptionals(to);
  const Type* type = narrow(runtime.types, object.type, to, ruleFor(to));
  if (type == object.type) return Value::share(any);
  Value result = retype(runtime, unpaged(runtime, payload).as<Object>(), type);
  for (; any != payload; any = (*toObject<Record>(any))[0]) result = makeSome(runtime, std::move(result));
  return result;
}

}  // namespace cvm
