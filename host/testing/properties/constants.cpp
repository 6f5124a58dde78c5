#include "host/testing/properties/constants.h"

#include "compiler/syntax/tree_walk.h"
#include "host/testing/properties/sample.h"

namespace cvm {
namespace {

/// Longer strings are messages and code, which nothing is compared with.
constexpr size_t kLongestString = 40;
constexpr size_t kLongestDigits = 300;

class LiteralCollector final : public TreeVisitor {
 public:
  LiteralCollector(Constants& constants, SourceRange range) : constants_(constants), range_(range) {}

  void expression(const Expr& node) override {
    if (node.range.begin < range_.begin || node.range.begin >= range_.end) return;
    if (const auto* integer = node.tryAs<IntegerExpr>()) {
      addInteger(*integer);
    } else if (const auto* fixed = node.tryAs<FixedPointExpr>()) {
      const size_t places = fixed->fractionDigits.size();
      if (places > Constants::kScale) return;
      addNumber(mpz_class(std::string(fixed->integerDigits).append(fixed->fractionDigits), 10), places,
                fixed->isNegative);
    } else if (const auto* string = node.tryAs<StringExpr>()) {
      addString(string->value);
    } else if (const auto* path = node.tryAs<PathExpr>()) {
      constants_.identifiers.emplace(path->name.text);
    }
  }

 private:
  void addString(std::string_view text) {
    if (text.ends_with(".cdc") || text.find('{') != std::string_view::npos) constants_.leads.emplace(text);
    if (text.size() <= kLongestString) constants_.strings.emplace(text);
  }

  void addInteger(const IntegerExpr& literal) {
    if (literal.digits.size() > kLongestDigits) return;
    const mpz_class value(std::string(literal.digits), literal.radix);
    if (literal.type != nullptr && withoutOptionals(literal.type)->is(TypeKind::Address)) {
      constants_.addresses.insert(value.get_ui());
    } else {
      addNumber(value, 0, literal.isNegative);
    }
  }

  void addNumber(const mpz_class& digits, size_t places, bool isNegative) {
    constants_.numbers.emplace(digits * powerOfTen(Constants::kScale - places) * (isNegative ? -1 : 1));
  }

  Constants& constants_;
  SourceRange range_;
};

}  // namespace

mpz_class Constants::inUnits(const mpz_class& number, const mpz_class& unit) {
  return number * unit / powerOfTen(kScale);
}

void Constants::addFrom(const ProgramNode& program, SourceRange range) {
  LiteralCollector collector(*this, range);
  walkTree(program, collector);
}

}  // namespace cvm
