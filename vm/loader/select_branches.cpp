// Steps for jumps. Every test of a scalar is a comparison of two words.
#include "vm/interpreter/branches.h"
#include "vm/loader/translator.h"

namespace cvm {
namespace {

using op::Comparison;
using op::Domain;

Comparison comparisonOf(Opcode opcode) {
  switch (opcode) {
    case Opcode::JumpIfNot:
    case Opcode::JumpIfNil:
    case Opcode::JumpIfEqual: return Comparison::Equal;
    case Opcode::JumpIfLess: return Comparison::Less;
    case Opcode::JumpIfAtMost: return Comparison::AtMost;
    default: return Comparison::NotEqual;
  }
}

/// The comparison that holds of the operands the other way round.
Comparison mirrored(Comparison comparison) {
  if (comparison == Comparison::Less) return Comparison::Greater;
  return comparison == Comparison::AtMost ? Comparison::AtLeast : comparison;
}

template <class Use>
Handler withComparison(Comparison comparison, bool closes, Use use) {
  using enum Comparison;
  return withConstant<Equal, NotEqual, Less, AtMost, Greater, AtLeast>(comparison, [&](auto kComparison) {
    return withFlag(closes, [&](auto kCloses) { return use(kComparison, kCloses); });
  });
}

Handler wordHandler(Domain domain, Comparison comparison, From left, From right, bool closes) {
  // Integers are canonical, so a small one is equal only to the same word.
  if (comparison <= Comparison::NotEqual && (domain != Domain::Tagged || right == From::Immediate))
    domain = Domain::Signed;
  return withConstant<Domain::Tagged, Domain::Signed, Domain::Unsigned>(domain, [&](auto kDomain) {
    return withComparison(comparison, closes, [&](auto kComparison, auto kCloses) {
      return withSource(left, [&](auto kLeft) {
        return right == From::Immediate
                   ? handlerOf<op::Compare<kDomain, kComparison, kLeft, From::Immediate, kCloses>>()
                   : handlerOf<op::Compare<kDomain, kComparison, kLeft, From::Slot, kCloses>>();
      });
    });
  });
}

}  // namespace

void Translator::selectBranch() {
  const Opcode opcode = instruction_->opcode;
  const bool closes = instruction_->target() <= index_;
  if (opcode == Opcode::Jump)
    return emitJump(closes ? handlerOf<op::Jump<true>>() : handlerOf<op::Jump<false>>());
  Comparison comparison = comparisonOf(opcode);
  Register first = operand(0);
  if (opcode <= Opcode::JumpIfNotNil) {
    const uint32_t against = opcode <= Opcode::JumpIfNot ? 0 : static_cast<uint32_t>(kNil);
    return emitJump(wordHandler(Domain::Signed, comparison, sourceOf(first), From::Immediate, closes),
                    slotOf(first), against);
  }

  Register second = operand(1);
  const Type* type = types_[first];
  if (type->form == Form::Boxed || types_[second]->form == Form::Boxed) {
    const bool areCases = type->isComposite(CompositeKind::Enum) && type == types_[second];
    const Handler handler = withComparison(comparison, closes, [&](auto kComparison, auto kCloses) {
      return areCases ? handlerOf<op::CompareCases<kComparison, kCloses>>()
                      : handlerOf<op::CompareValues<kComparison, kCloses>>();
    });
    return emitJump(handler, slotOf(first), slotOf(second));
  }
  if (!constantIn(second) && (constantIn(first) || second == accumulator_)) {
    std::swap(first, second);
    comparison = mirrored(comparison);
  }
  const Operand right = flexible(second);
  emitJump(wordHandler(op::domainOf(type->kind), comparison, sourceOf(first), right.source, closes),
           slotOf(first), right.field);
}

}  // namespace cvm
