// Keeps a struct or resource that does not escape in registers, one for each field, so that it is never
// allocated:
//
//   let payment <- create Payment(amount: 5.0)        NextUuid r1
//   total = total + payment.amount              ─▶    Add      r0, r0, 5.0
//   destroy payment
//
// Registers that are moved to one another form a *family*. It is replaced if every value in it comes from a
// `Construct`, and is only read, written, moved within the family or destroyed without an event.
//
// A Move is usually a copy, and becomes a Move of each field. But the `self` of an inlined method is an
// alias, and a write through it must reach the original. The two can be told apart, since a copy is made
// `Unique` before it is written and an alias is not. An alias simply uses the field registers of its
// original.
#include <algorithm>
#include <optional>

#include "compiler/ir/composite_table.h"
#include "compiler/ir/passes.h"
#include "compiler/ir/usage.h"

namespace cvm::ir {
namespace {

/// Each copy of a larger composite would cost more than sharing it does.
constexpr size_t kMostFields = 8;

class ScalarReplacement {
 public:
  ScalarReplacement(Function& function, CompositeTable& composites)
      : function_(function), composites_(composites), members_(function.registers.size()) {
    for (Register each = 0; each < members_.size(); ++each)
      members_[each].leader = members_[each].original = each;
  }

  bool run() {
    forEachInstruction(function_, [this](const Instruction& each, uint32_t) {
      if (isCopy(each)) leaderOf(each.operands[0]).leader = leaderOf(each.operands[1]).leader;
    });
    for (Register parameter = 0; parameter < function_.parameterCount(); ++parameter) escape(parameter);
    forEachInstruction(function_,
                       [this](const Instruction& each, uint32_t number) { observe(each, number); });
    findAliases();
    bool hasReplaced = false;
    for (Block& block : function_.blocks) hasReplaced |= rewrite(block);
    return hasReplaced;
  }

 private:
  /// A register.
  struct Member {
    Register leader;  // Of its family, which is a union-find forest.
    Register original;
    Register source = kNoRegister;      // Of the last move to it.
    std::vector<uint32_t> definitions;  // Where it is written, or made unique.
    std::vector<uint32_t> stores;       // Of a leader: where a field of any member is written.

    uint32_t lastRead = 0;
    Register firstField = kNoRegister;
    bool isWritten = false;  // One of its fields is.
    bool isMadeUnique = false;
    bool escapes = false;  // Of a leader.
  };

  const CompositeTable::Shape* shapeOf(Register value) const {
    const CompositeTable::Shape* shape = composites_.shapeOf(function_.registers[value]);
    return shape != nullptr && shape->fieldTypes.size() <= kMostFields ? shape : nullptr;
  }

  bool isCopy(const Instruction& each) const {
    return (each.opcode == Opcode::Move || each.opcode == Opcode::Transfer) &&
           function_.registers[each.operands[0]] == function_.registers[each.operands[1]] &&
           shapeOf(each.operands[0]) != nullptr;
  }

  Member& leaderOf(Register value) {
    while (members_[value].leader != value)
      value = members_[value].leader = members_[members_[value].leader].leader;
    return members_[value];
  }

  void escape(Register value) { leaderOf(value).escapes = true; }
  bool isReplaced(Register value) { return !leaderOf(value).escapes && shapeOf(value) != nullptr; }

  /// The operand of `each` that may be a replaced composite without escaping, apart from a result.
  std::optional<size_t> subjectOf(const Instruction& each) const {
    switch (each.opcode) {
      case Opcode::GetField:
      case Opcode::GetFieldUnique: return 1;
      case Opcode::SetField:
      case Opcode::Unique:
      case Opcode::Hold: return 0;
      case Opcode::Destroy: {
        const CompositeTable::Shape* shape = shapeOf(each.operands[0]);
        return shape != nullptr && shape->isDestroyedSilently ? std::optional<size_t>(0) : std::nullopt;
      }
      default: return isCopy(each) ? std::optional<size_t>(1) : std::nullopt;
    }
  }

  void observe(const Instruction& each, uint32_t number) {
    const std::optional<size_t> subject = subjectOf(each);
    forEachInput(each, function_.lists, [&](const Register& input) {
      members_[input].lastRead = number;
      if (!subject || &input != &each.operands[*subject]) escape(input);
    });
    if (each.opcode == Opcode::SetField || each.opcode == Opcode::GetFieldUnique) {
      members_[each.operands[*subject]].isWritten = true;
      leaderOf(each.operands[*subject]).stores.push_back(number);
    }
    if (!each.writesRegister()) return;
    Member& result = members_[each.operands[0]];
    result.definitions.push_back(number);
    result.isMadeUnique |= each.opcode == Opcode::Unique;
    if (each.opcode == Opcode::Unique) return;
    if (isCopy(each)) {
      result.source = each.operands[1];
      copies_.push_back(each.operands[0]);
    } else if (each.opcode != Opcode::Construct) {
      escape(each.operands[0]);
    }
  }

  /// Whether `original` holds the same composite for as long as `alias` is read.
  static bool staysPut(const Member& original, const Member& alias, const std::vector<uint32_t>& loopStarts) {
    const uint32_t start = alias.definitions.front();
    const auto next = std::ranges::upper_bound(original.definitions, start);
    if (next == original.definitions.end()) return true;
    const auto loop = std::ranges::upper_bound(loopStarts, start);
    return *next > alias.lastRead && (loop == loopStarts.end() || *loop > alias.lastRead);
  }

  /// Whether a field is written while `copy` is read, with its source not made unique first. It may then be
  /// an alias that only reads, as the `self` of `v.compareAfterReset(&v)` is.
  bool maySeeStore(Register copy) {
    const Member& member = members_[copy];
    if (member.definitions.size() != 1) return false;
    const std::vector<uint32_t>& stores = leaderOf(copy).stores;
    const std::vector<uint32_t>& ofSource = members_[member.source].definitions;
    const auto store = std::ranges::upper_bound(stores, member.definitions.front());
    const auto renewal = std::ranges::upper_bound(ofSource, member.definitions.front());
    return store != stores.end() && *store < member.lastRead &&
           (renewal == ofSource.end() || *store < *renewal);
  }

  /// Goes backward, since writing through an alias writes its original, which may be an alias too.
  void findAliases() {
    const std::vector<uint32_t> loopStarts = firstInstructionsOfLoops(function_);
    for (auto copy = copies_.rbegin(); copy != copies_.rend(); ++copy) {
      Member& alias = members_[*copy];
      if (alias.isMadeUnique || !(alias.isWritten || maySeeStore(*copy))) continue;
      Member& original = members_[alias.source];
      if (alias.definitions.size() != 1 || !staysPut(original, alias, loopStarts)) escape(*copy);
      alias.original = alias.source;
      original.isWritten = true;
      original.lastRead = std::max(original.lastRead, alias.lastRead);
    }
  }

  Register fieldRegister(Register value, uint32_t field) {
    Member& member = members_[value];
    if (member.firstField == kNoRegister && member.original != value) {
      // The original was defined before its alias, and so has its registers.
      member.firstField = members_[member.original].firstField;
    } else if (member.firstField == kNoRegister) {
      member.firstField = static_cast<Register>(function_.registers.size());
      for (const Type* type : shapeOf(value)->fieldTypes) function_.addRegister(type);
    }
    return member.firstField + field;
  }

  /// The replaced composite that `each` works on, or kNoRegister.
  Register replacedIn(const Instruction& each) {
    const std::optional<size_t> subject = each.opcode == Opcode::Construct ? 0 : subjectOf(each);
    return subject && isReplaced(each.operands[*subject]) ? each.operands[*subject] : kNoRegister;
  }

  bool rewrite(Block& block) {
    const auto isAffected = [this](const Instruction& each) { return replacedIn(each) != kNoRegister; };
    if (std::ranges::none_of(block.code, isAffected)) return false;
    std::vector<Instruction> code;
    for (const Instruction& each : block.code) {
      if (isAffected(each)) {
        expand(each, code);
      } else {
        code.push_back(each);
      }
    }
    block.code = std::move(code);
    return true;
  }

  void expand(const Instruction& each, std::vector<Instruction>& code) {
    const auto add = [&](Opcode opcode, Register a, Register b) {
      code.push_back({.opcode = opcode, .operands = {a, b}, .position = each.position});
    };
    const Register composite = replacedIn(each);
    const CompositeTable::Shape& shape = *shapeOf(composite);
    const auto named = [&](size_t operand) {
      return fieldRegister(composite, composites_.fieldOf(shape, each.operands[operand]));
    };
    const auto fieldCount = static_cast<uint32_t>(shape.fieldTypes.size());
    switch (each.opcode) {
      case Opcode::Construct: {
        // By way of new registers, in case the values are fields of the composite that is being replaced.
        const auto values = listAt(function_.lists, each.operands[1]);
        const auto first = static_cast<Register>(function_.registers.size());
        for (uint32_t field = 0; field < fieldCount; ++field)
          add(Opcode::Move, function_.addRegister(shape.fieldTypes[field]), values[field]);
        for (uint32_t field = 0; field < fieldCount; ++field)
          add(Opcode::Move, fieldRegister(composite, field), first + field);
        return;
      }
      case Opcode::GetFieldUnique: add(Opcode::Unique, named(2), 0); [[fallthrough]];
      case Opcode::GetField: return add(Opcode::Move, each.operands[0], named(2));
      case Opcode::SetField: return add(Opcode::Move, named(1), each.operands[2]);
      case Opcode::Move:
      case Opcode::Transfer:
        for (uint32_t field = 0; field < fieldCount; ++field)
          add(Opcode::Move, fieldRegister(each.operands[0], field), fieldRegister(composite, field));
        return;
      default: return;
    }
  }

  Function& function_;
  CompositeTable& composites_;
  std::vector<Member> members_;
  std::vector<Register> copies_;  // Their destinations, in order.
};

}  // namespace

bool replaceScalars(Function& function, CompositeTable& composites) {
  return contains(function, Opcode::Construct) && ScalarReplacement(function, composites).run();
}

}  // namespace cvm::ir
