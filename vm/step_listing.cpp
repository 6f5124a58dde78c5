// Each step's Operation says how to show it, so this file knows no step by name.
#include "vm/step_listing.h"

namespace cvm {
namespace {

constexpr std::array kStepNames = {
#define CVM_OPCODE(name, ...) #name,
#include "vm/bytecode/opcodes.inc"
#undef CVM_OPCODE
#define CVM_STEP(name) #name,
    CVM_OTHER_STEPS(CVM_STEP)
#undef CVM_STEP
};

std::string nameOf(From source) {
  return source == From::Slot ? "slot" : source == From::Accumulator ? "accumulator" : "immediate";
}

std::string slotName(uint64_t slot) { return "s" + std::to_string(slot); }

std::string showOperand(From source, uint64_t field) {
  if (source == From::Immediate) return "#" + std::to_string(static_cast<int32_t>(field));
  return source == From::Slot ? slotName(field) : "accumulator";
}

std::string showField(const Routine& routine, const Operation& operation, Field meaning, uint64_t field) {
  switch (meaning) {
    case Field::Result:
    case Field::Written: return slotName(field) + " =";
    case Field::Input: return slotName(field);
    case Field::First: return showOperand(operation.sources[0], field);
    case Field::Second: return showOperand(operation.sources[1], field);
    case Field::Literal: return std::to_string(field);
    case Field::Target:
      return "@" + std::to_string(reinterpret_cast<const Step*>(field) - routine.steps.data());
    case Field::KnownType: return field != 0 ? displayName(reinterpret_cast<const Type*>(field)) : "";
    case Field::Unused:
    case Field::SiteIndex:
    case Field::Pointer: break;
  }
  return {};
}

}  // namespace

std::string nameOf(const Operation& operation) {
  const auto& [kind, sources, counting, choices, flags, fields, result] = operation;
  std::string name = kStepNames.at(static_cast<size_t>(kind));
  if (sources != decltype(sources){}) name += "/" + nameOf(sources[0]) + "," + nameOf(sources[1]);
  if (choices != decltype(choices){})
    name += "/" + std::to_string(choices[0]) + "." + std::to_string(choices[1]);
  if (flags != 0) name += "/flags" + std::to_string(flags);
  return counting == Counting::Retain ? name + "/retain" : name;
}

std::string listSteps(const Routine& routine) {
  std::string listing;
  for (size_t index = 0; index < routine.steps.size(); ++index) {
    const Step& step = routine.steps[index];
    const Operation& operation = routine.operations[index];
    const auto [a, b, c, d, last] = operation.fields;
    listing += "  " + std::to_string(index) + " " + nameOf(operation);
    using Pair = std::pair<Field, uint64_t>;
    for (const auto& [meaning, field] :
         {Pair{a, step.a}, {b, step.b}, {c, step.c}, {d, step.d}, {last, step.word}}) {
      const std::string shown = showField(routine, operation, meaning, field);
      if (!shown.empty()) listing += " " + shown;
    }
    listing += "\n";
  }
  return listing;
}

}  // namespace cvm
