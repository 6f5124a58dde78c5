#include "host/testing/properties/sample.h"

#include "host/support/joined.h"
#include "runtime/number/format.h"
#include "runtime/path.h"
#include "runtime/text/hex.h"

namespace cvm {
namespace {

constexpr std::string_view kPrintablesByRank =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_ !\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~";
static_assert(kPrintablesByRank.size() == kRankedPrintables);

constexpr CodePoint kDelete = 0x7F;
constexpr CodePoint kFirstSurrogate = 0xD800;
constexpr CodePoint kSurrogateCount = 0x800;

std::string numberSource(const Sample& sample) {
  const size_t scale = scaleOf(sample.shape->type->kind);
  if (scale == 0) return sample.number.get_str();
  std::string digits = mpz_class(abs(sample.number)).get_str();
  if (digits.size() <= scale) digits.insert(0, scale + 1 - digits.size(), '0');
  digits.insert(digits.size() - scale, ".");
  while (digits.ends_with('0') && !digits.ends_with(".0")) digits.pop_back();
  return (sample.number < 0 ? "-" : "") + digits;
}

std::string letterSource(const Sample& letter) {
  const CodePoint point = codePointAt(letter.number.get_ui());
  if (point == '"' || point == '\\') return {'\\', static_cast<char>(point)};
  if (point >= ' ' && point < kDelete) return {static_cast<char>(point)};
  return "\\u{" + hexText(point) + "}";
}

std::string callSource(const Sample& call) {
  size_t index = 0;
  const auto labelled = [&](const Sample& argument) {
    const std::string& label = call.shape->words[index++];
    return (label.empty() ? "" : label + ": ") + sourceOf(argument);
  };
  return call.shape->name + "(" + joined(call.parts, ", ", labelled) + ")";
}

}  // namespace

mpz_class powerOfTen(unsigned exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, exponent);
  return power;
}

mpz_class ValueShape::unit() const { return powerOfTen(kind == Kind::Number ? scaleOf(type->kind) : 0); }

Sample simplestOf(const ValueShape& shape) {
  Sample sample{&shape};
  if (shape.isList()) {
    if (shape.shortest != 0) sample.parts.assign(shape.shortest, simplestOf(*shape.parts.front()));
  } else if (shape.kind == ValueShape::Kind::OneOf) {
    sample.parts.push_back(simplestOf(*shape.parts.front()));
  } else {
    for (const ValueShape* part : shape.parts) sample.parts.push_back(simplestOf(*part));
  }
  return sample;
}

// After the printable ones come the control codes, and then all others in their own order.
uint32_t rankOf(CodePoint point) {
  if (point < ' ') return kRankedPrintables + point;
  if (point < kDelete) return kPrintablesByRank.find(static_cast<char>(point));
  return point < kFirstSurrogate ? point : point - kSurrogateCount;
}

CodePoint codePointAt(uint32_t rank) {
  if (rank < kRankedPrintables) return kPrintablesByRank[rank];
  const auto point = static_cast<CodePoint>(rank);
  if (point < kDelete) return point - static_cast<CodePoint>(kRankedPrintables);
  return point < kFirstSurrogate ? point : point + kSurrogateCount;
}

std::string lettersOf(const Sample& sample) {
  std::string text;
  for (const Sample& letter : sample.parts) appendCodePoint(text, codePointAt(letter.number.get_ui()));
  return text;
}

std::string sourceOf(const Sample& sample) {
  using enum ValueShape::Kind;
  const ValueShape& shape = *sample.shape;
  const std::vector<Sample>& parts = sample.parts;
  switch (shape.kind) {
    case Number: return numberSource(sample);
    case Bool: return sample.number != 0 ? "true" : "false";
    case Address: return addressToString(sample.number.get_ui());
    case Case: return shape.words[sample.number.get_ui()];
    case Letter: return letterSource(sample);
    case String:
    case Character: return '"' + joined(parts, "", sourceOf) + '"';
    case Path: return "/" + std::string(domainName(shape.type->kind)) + "/" + joined(parts, "", sourceOf);
    case Optional: return parts.empty() ? "nil" : sourceOf(parts.front());
    case Array: return "[" + joined(parts, ", ", sourceOf) + "]";
    case Dictionary: return "{" + joined(parts, ", ", sourceOf) + "}";
    case Entry: return joined(parts, ": ", sourceOf);
    case Call: return callSource(sample);
    case OneOf: break;
  }
  // Only a number's literal leaves its type open.
  const ValueShape& chosen = *parts.front().shape;
  return sourceOf(parts.front()) + (chosen.kind == Number ? " as " + displayName(chosen.type) : "");
}

}  // namespace cvm
