#include "host/testing/properties/sample_values.h"

#include <algorithm>

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/composite.h"
#include "runtime/dictionary.h"
#include "runtime/number/integer.h"
#include "runtime/ownership.h"
#include "runtime/path.h"
#include "runtime/text/string.h"

namespace cvm {
namespace {

/// Enough for an initialiser that accepts one draw in twenty.
constexpr unsigned kMostRedraws = 200;

bool isIdentifier(std::string_view text) {
  const auto isDigit = [](char each) { return each >= '0' && each <= '9'; };
  const auto belongs = [&](char each) {
    return ((each | 0x20) >= 'a' && (each | 0x20) <= 'z') || isDigit(each) || each == '_';
  };
  return !isDigit(text.front()) && std::ranges::all_of(text, belongs);
}

class ValueBuilder {
 public:
  explicit ValueBuilder(Machine& machine) : machine_(machine), runtime_(machine.runtime()) {}

  std::vector<Value> partsOf(const Sample& sample) {
    std::vector<Value> values;
    values.reserve(sample.parts.size());
    for (const Sample& part : sample.parts) values.push_back(build(part));
    return values;
  }

  Value build(const Sample& sample) {
    using Kind = ValueShape::Kind;
    const Type* type = sample.shape->type;
    switch (sample.shape->kind) {
      case Kind::Number: return number(type->kind, sample.number);
      case Kind::Bool: return Value::boolean(sample.number != 0);
      case Kind::Address: return boxScalar(runtime_, TypeKind::Address, sample.number.get_ui());
      case Kind::Case: {
        const bool isBuiltin = type->nominal->location.empty();  // Their raw values start at one.
        return makeEnumCase(runtime_, type, sample.number.get_ui() + (isBuiltin ? 1 : 0));
      }
      case Kind::String: return makeString(runtime_, lettersOf(sample));
      case Kind::Character: return character(normalize(lettersOf(sample)));
      case Kind::Path: return path(type->kind, lettersOf(sample));
      case Kind::Optional: return optional(sample);
      case Kind::Array: return array(sample);
      case Kind::Dictionary: return dictionary(sample);
      case Kind::Call: return composite(sample);
      default: return build(sample.parts.front());
    }
  }

 private:
  Value number(TypeKind kind, const mpz_class& value) {
    const std::span<const uint64_t> magnitude(mpz_limbs_read(value.get_mpz_t()), mpz_size(value.get_mpz_t()));
    return boxScalar(runtime_, kind, fromInteger(kind, makeInteger(runtime_, value < 0, magnitude)));
  }

  Value character(const std::string& text) {
    if (countGraphemes(text) != 1) raise(AbortCode::InvalidEntryPointArgument, "it is not one character");
    return makeCharacter(runtime_, text);
  }

  Value path(TypeKind kind, const std::string& identifier) {
    if (!isIdentifier(identifier)) raise(AbortCode::InvalidEntryPointArgument, "no literal spells this path");
    return makePath(runtime_, kind, makeString(runtime_, identifier));
  }

  Value optional(const Sample& sample) {
    if (sample.parts.empty()) return Value::nil();
    Value value = build(sample.parts.front());
    for (unsigned depth = optionalDepth(sample.shape->type); depth > 0; --depth)
      value = makeSome(runtime_, std::move(value));
    return value;
  }

  Value array(const Sample& sample) {
    Value made = makeArray(runtime_, sample.shape->type, sample.parts.size());
    for (const Sample& element : sample.parts) appendElement(runtime_, made.as<Array>(), build(element));
    return made;
  }

  Value dictionary(const Sample& sample) {
    Value made = makeDictionary(runtime_, sample.shape->type);
    for (const Sample& entry : sample.parts) {
      const std::vector<Value> pair = partsOf(entry);
      putEntry(runtime_, made.as<Dictionary>(), pair[0].word(), pair[1]);
    }
    return made;
  }

  Value composite(const Sample& sample) {
    const std::vector<Value> arguments = partsOf(sample);
    const Value made = makeComposite(runtime_, sample.shape->type);
    machine_.initialize(made, arguments);
    return transfer(runtime_, made.word());  // The initialiser may have left references to it behind.
  }

  Machine& machine_;
  Runtime& runtime_;
};

/// Whether an abort speaks of the arguments, and not of the run as a whole.
bool isRefusal(const Abort& abort) {
  using enum AbortCode;
  return abort.code != Interrupted && abort.code != ComputationLimit && abort.code != MemoryLimit;
}

}  // namespace

std::vector<Value> buildArguments(Machine& machine, const Sample& call) {
  return ValueBuilder(machine).partsOf(call);
}

// Inner structs come first, so that an abort is always that of the outermost initialiser.
void replaceRefusedStructs(Machine& machine, Sample& call,
                           const std::function<Sample(const ValueShape&)>& redraw) {
  const ValueShape& shape = *call.shape;
  const bool isStruct = shape.kind == ValueShape::Kind::Call && shape.type != nullptr;
  for (unsigned redraws = 0;; ++redraws) {
    for (Sample& part : call.parts) replaceRefusedStructs(machine, part, redraw);
    try {
      if (isStruct) ValueBuilder(machine).build(call);
      return;
    } catch (const Abort& abort) {
      if (!isRefusal(abort) || redraws == kMostRedraws) throw;
    }
    call = redraw(shape);
  }
}

}  // namespace cvm
