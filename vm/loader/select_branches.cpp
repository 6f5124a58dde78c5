// Steps for jumps. Every test of a scalar is a comparison of two words.
#include "runtime/boxing.h"
#include "vm/interpreter/branches.h"
#include "vm/loader/selectors.h"

namespace cvm {
namespace {

using op::Comparison;
using op::Domain;

/// A comparison whose operands may have changed places, to suit the handlers that there are.
struct Test {
  Comparison comparison;
  Register left;
  Register right;
  bool closesLoop;

  void mirror() {
    std::swap(left, right);
    if (op::isEquality(comparison)) return;
    comparison = comparison == Comparison::Less ? Comparison::Greater : Comparison::AtLeast;
  }
};

Test testOf(const Selection& s) {
  Test test{Comparison::NotEqual, s.operand(0), s.operand(1), s.instruction().target() <= s.index()};
  switch (s.opcode()) {
    case Opcode::JumpIfNot:
    case Opcode::JumpIfNil:
    case Opcode::JumpIfEqual: test.comparison = Comparison::Equal; break;
    case Opcode::JumpIfLess: test.comparison = Comparison::Less; break;
    case Opcode::JumpIfAtMost: test.comparison = Comparison::AtMost; break;
    default: break;
  }
  return test;
}

template <class Use>
Action withComparison(const Test& test, Use use) {
  using enum Comparison;
  return withConstant<Equal, NotEqual, Less, AtMost, Greater, AtLeast>(
      test.comparison, [&](auto kComparison) {
        return withFlag(test.closesLoop, [&](auto kCloses) { return use(kComparison, kCloses); });
      });
}

Action wordAction(const Test& test, Domain domain, From left, From right) {
  // Integers are canonical, so a small one is equal only to the same word.
  if (op::isEquality(test.comparison) && (domain != Domain::Tagged || right == From::Immediate))
    domain = Domain::Signed;
  return withConstant<Domain::Tagged, Domain::Signed, Domain::Unsigned>(domain, [&](auto kDomain) {
    return withComparison(test, [&](auto kComparison, auto kCloses) {
      return withSource(left, [&](auto kLeft) {
        return right == From::Immediate
                   ? actionOf<op::Compare<kDomain, kComparison, kLeft, From::Immediate, kCloses>>()
                   : actionOf<op::Compare<kDomain, kComparison, kLeft, From::Slot, kCloses>>();
      });
    });
  });
}

void emitWideTest(Selection& s, const Test& test, Word constant) {
  const Action action =
      withConstant<Comparison::Equal, Comparison::NotEqual>(test.comparison, [&](auto kComparison) {
        return withFlag(test.closesLoop, [&](auto kCloses) {
          return withSource(s.sourceOf(test.left), [&](auto kLeft) {
            return actionOf<op::CompareWide<kComparison, kLeft, kCloses>>();
          });
        });
      });
  s.emitJump(action, s.slotOf(test.left)).setWide(constant);
}

void emitWordTest(Selection& s, const Test& test, Domain domain) {
  const std::optional<Word> constant = s.plan.constantIn(test.right);
  const bool isCase = s.plan.types[test.right]->form == Form::Boxed;
  const bool isWide =
      constant && (isCase || static_cast<int64_t>(*constant) != static_cast<int32_t>(*constant));
  if (isWide && domain != Domain::Tagged && op::isEquality(test.comparison))
    return emitWideTest(s, test, *constant);
  const Selection::Operand right = s.flexible(test.right);
  s.emitJump(wordAction(test, domain, s.sourceOf(test.left), right.source), s.slotOf(test.left), right.field);
}

void emitTextTest(Selection& s, const Test& test) {
  const std::optional<Word> constant = s.plan.constantIn(test.right);
  // There is one Character of each single byte.
  const bool isLetter =
      constant && s.plan.types[test.left]->is(TypeKind::Character) && toObject<String>(*constant)->size == 1;
  if (isLetter && op::isEquality(test.comparison)) return emitWideTest(s, test, *constant);
  const Action action = withComparison(test, [&](auto kComparison, auto kCloses) {
    return constant ? actionOf<op::CompareText<kComparison, From::Immediate, kCloses>>()
                    : actionOf<op::CompareText<kComparison, From::Slot, kCloses>>();
  });
  s.emitJump(action, s.slotOf(test.left), constant ? 0 : s.slotOf(test.right)).setWide(constant.value_or(0));
}

}  // namespace

void selectJump(Selection& s) {
  s.emitJump(withFlag(s.instruction().target() <= s.index(),
                      [](auto kCloses) { return actionOf<op::Jump<kCloses>>(); }));
}

void selectTest(Selection& s) {
  const Test test = testOf(s);
  const bool isOfBool = s.opcode() == Opcode::JumpIf || s.opcode() == Opcode::JumpIfNot;
  s.emitJump(wordAction(test, Domain::Signed, s.sourceOf(test.left), From::Immediate), s.slotOf(test.left),
             isOfBool ? 0 : static_cast<uint32_t>(kNil));
}

void selectComparison(Selection& s) {
  Test test = testOf(s);
  // Only the right operand can be an immediate, and only the left the accumulator.
  const bool suitsMirrored = s.plan.constantIn(test.left) || s.sourceOf(test.right) == From::Accumulator;
  const Type* type = s.plan.types[test.left];
  const Type* payload = withoutOptionals(type);
  const bool isUniform = type == s.plan.types[test.right];
  const bool areTexts = isUniform && (type->is(TypeKind::String) || type->is(TypeKind::Character));
  const bool areCases =
      isUniform && payload->isComposite(CompositeKind::Enum) && op::isEquality(test.comparison);
  if (!isUniform || (type->form == Form::Boxed && !areTexts && !areCases)) {
    // A nil that is present equals one that is not, though their words differ.
    const bool mayHideNil = isTopType(payload) || isTopType(withoutOptionals(s.plan.types[test.right]));
    const Action action = withComparison(test, [&](auto kComparison, auto kCloses) {
      return mayHideNil ? actionOf<op::CompareValues<kComparison, kCloses, false>>()
                        : actionOf<op::CompareValues<kComparison, kCloses, true>>();
    });
    s.emitJump(action, s.slotOf(test.left), s.slotOf(test.right));
    return;
  }
  if (suitsMirrored && !s.plan.constantIn(test.right)) test.mirror();
  if (areTexts) return emitTextTest(s, test);
  emitWordTest(s, test, op::domainOf(payload->kind));
}

}  // namespace cvm
