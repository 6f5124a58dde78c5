// Once an initialiser has been inlined, the composite can often be made in one piece, after its fields:
//
//   New       r1                          NextUuid  r7
//   SetField  r1, balance, r0      ─▶     Move      r8, r0
//   SetField  r1, owner, r2               Move      r9, r2
//                                         Construct r1, (r7, r8, r9)
//
// No field is then cleared only to be set, and scalar_replacement.cpp has whole values to work with. It is
// right as long as nothing else uses the composite before its last field is set, and every store happens
// exactly once.
#include <algorithm>
#include <optional>
#include <utility>

#include "compiler/ir/composite_table.h"
#include "compiler/ir/passes.h"
#include "compiler/ir/usage.h"

namespace cvm::ir {
namespace {

/// How far the search for the stores goes, which keeps the pass linear.
constexpr size_t kLongestInitializer = 256;

class ConstructorFolding {
 public:
  ConstructorFolding(Function& function, CompositeTable& composites)
      : function_(function),
        composites_(composites),
        indices_(blockIndices(function)),
        loopEnds_(loopEnds(function)) {}

  bool run() {
    for (uint32_t block = 0; block < function_.blocks.size(); ++block) {
      for (size_t index = 0; index < function_.blocks[block].code.size(); ++index) {
        if (function_.blocks[block].code[index].opcode == Opcode::New) fold({block, index});
      }
    }
    applyEdits();
    return !edits_.empty();
  }

 private:
  struct Point {
    uint32_t block;
    size_t index;
  };

  /// An instruction to add after a point, or the removal of the one that is there.
  struct Edit {
    Point point;
    std::optional<Instruction> added;
  };

  Instruction& at(Point point) const { return function_.blocks[point.block].code[point.index]; }

  /// The instructions that set and read fields from `creation` on, up to the store that completes the
  /// composite. Empty if anything else could happen to it first.
  std::vector<Point> findAccesses(Point creation, const CompositeTable::Shape& shape,
                                  std::vector<bool> isSet) const {
    const Register composite = at(creation).operands[0];
    auto unset = static_cast<size_t>(std::ranges::count(isSet, false));
    std::vector<Point> accesses;
    uint32_t rejoinsAt = 0;  // Until this block, some path may be going around the current point.
    Point point = creation;
    for (size_t steps = 0; steps < kLongestInitializer && advance(point); ++steps) {
      const Instruction& instruction = at(point);
      const bool isStore = instruction.opcode == Opcode::SetField && instruction.operands[0] == composite;
      const bool isLoad = instruction.opcode == Opcode::GetField && instruction.operands[1] == composite;
      if (mentionsOf(instruction, composite) != (isStore || isLoad ? 1 : 0)) break;
      if (instruction.jumps() &&
          !isSelfContainedFailure(function_, function_.blocks[indices_[instruction.target()]].code)) {
        if (indices_[instruction.target()] <= point.block) break;
        rejoinsAt = std::max(rejoinsAt, indices_[instruction.target()]);
      }
      if (!isStore && !isLoad) continue;
      const uint32_t field = composites_.fieldOf(shape, instruction.operands[isStore ? 1 : 2]);
      if (isSet[field] == isStore || (isStore && point.block < rejoinsAt)) break;
      accesses.push_back(point);
      isSet[field] = true;
      if (isStore && --unset == 0) return accesses;
    }
    return {};
  }

  /// Returns false at the end of the function, and at the start of a loop.
  bool advance(Point& point) const {
    for (++point.index; point.index == function_.blocks[point.block].code.size(); point.index = 0) {
      if (++point.block == function_.blocks.size() || loopEnds_[point.block] != kNoIndex) return false;
    }
    return true;
  }

  size_t mentionsOf(const Instruction& instruction, Register value) const {
    size_t count = instruction.writesRegister() && instruction.operands[0] == value ? 1 : 0;
    forEachInput(instruction, function_.lists, [&](Register input) { count += input == value ? 1 : 0; });
    return count;
  }

  void fold(Point creation) {
    const Register composite = at(creation).operands[0];
    const CompositeTable::Shape* shape = composites_.shapeOf(function_.registers[composite]);
    if (shape == nullptr || shape->fieldTypes.size() > kLongestInitializer) return;
    const bool hasUuid = isResource(function_.registers[composite]);
    std::vector<bool> isSet(shape->fieldTypes.size());
    if (hasUuid) isSet.front() = true;
    const bool isComplete = std::ranges::count(isSet, false) == 0;
    const std::vector<Point> accesses =
        isComplete ? std::vector<Point>() : findAccesses(creation, *shape, isSet);
    if (accesses.empty() && !isComplete) return;

    std::vector<Register> fields;
    fields.reserve(shape->fieldTypes.size());
    for (const Type* type : shape->fieldTypes) fields.push_back(function_.addRegister(type));
    for (const Point point : accesses) {
      Instruction& access = at(point);
      const bool isStore = access.opcode == Opcode::SetField;
      const Register field = fields[composites_.fieldOf(*shape, access.operands[isStore ? 1 : 2])];
      access.opcode = Opcode::Move;
      access.operands = {isStore ? field : access.operands[0], isStore ? access.operands[2] : field};
    }
    const Point last = accesses.empty() ? creation : accesses.back();
    const Instruction construction{.opcode = Opcode::Construct,
                                   .operands = {composite, function_.addList(fields)},
                                   .position = at(creation).position};

    if (hasUuid)
      at(creation) = {
          .opcode = Opcode::NextUuid, .operands = {fields.front()}, .position = construction.position};
    edits_.push_back({last, construction});
    if (!hasUuid) edits_.push_back({creation, std::nullopt});
  }

  /// Rebuilds each block that has edits once, so that a long one is not moved for each.
  void applyEdits() {
    const auto placeOf = [](const Edit& edit) { return std::pair(edit.point.block, edit.point.index); };
    std::ranges::stable_sort(edits_, {}, placeOf);
    for (auto edit = edits_.begin(); edit != edits_.end();) {
      const uint32_t block = edit->point.block;
      const std::vector<Instruction> old = std::exchange(function_.blocks[block].code, {});
      std::vector<Instruction>& code = function_.blocks[block].code;
      for (size_t index = 0; index < old.size(); ++index) {
        const auto place = static_cast<ptrdiff_t>(code.size());
        code.push_back(old[index]);
        for (; edit != edits_.end() && placeOf(*edit) == std::pair(block, index); ++edit) {
          if (edit->added) {
            code.push_back(*edit->added);
          } else {
            code.erase(code.begin() + place);
          }
        }
      }
    }
  }

  Function& function_;
  CompositeTable& composites_;
  std::vector<uint32_t> indices_;
  std::vector<uint32_t> loopEnds_;
  std::vector<Edit> edits_;
};

}  // namespace

bool foldConstructors(Function& function, CompositeTable& composites) {
  return contains(function, Opcode::New) && ConstructorFolding(function, composites).run();
}

}  // namespace cvm::ir
