// Chooses call sites within a budget for growth, and then copies each callee in under new names.
#include "compiler/ir/inliner.h"

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "compiler/ir/usage.h"

namespace cvm::ir {
namespace {

// Sizes in instructions.
constexpr size_t kLargestCallee = 20;
constexpr size_t kLargestCalleeInLoop = 96;
constexpr size_t kGrowthAllowance = 400;
/// Optimising a function leaves its unused registers, labels and lists behind, and each copy pays for them.
/// Each level of inlining adds a label, so this bounds that depth too.
constexpr size_t kMostLeftovers = 2048;
constexpr size_t kMostLabels = 256;

/// Tells in constant time that a function cannot be inlined, however few instructions it has.
bool isBulky(const Function& function) {
  return function.labelCount > kMostLabels || std::max({function.registers.size(), function.lists.size(),
                                                        function.captures.size()}) > kMostLeftovers;
}

/// One copy of a callee's body, in terms of the caller's registers and labels.
class Expansion {
 public:
  Expansion(Function& caller, const Function& callee, const Instruction& call, Pools& pools)
      : caller_(caller),
        callee_(callee),
        call_(call),
        pools_(pools),
        name_(pools.name(callee.name)),
        firstLabel_(caller.labelCount),
        registers_(callee.registers.size(), kNoRegister) {
    caller.labelCount += callee.labelCount;
  }

  /// Appends it to `blocks`, and then an empty block for what follows the call.
  void appendTo(std::vector<Block>& blocks, std::span<const Register> captures) {
    for (Register parameter = 0; parameter < callee_.parameterCount(); ++parameter) {
      const Register argument = listAt(caller_.lists, call_.operands[2])[parameter];
      blocks.back().code.push_back(
          {.opcode = Opcode::Move, .operands = {rename(parameter), argument}, .position = call_.position});
    }
    const Label end = caller_.addLabel();
    for (const Block& block : callee_.blocks) {
      Block& copy = blocks.emplace_back(Block{firstLabel_ + block.label, {}, block.isPreheader});
      copy.code.reserve(block.code.size() + 1);
      for (const Instruction& original : block.code) {
        const Instruction instruction = translate(original);
        const auto add = [&](Opcode opcode, uint32_t a, uint32_t b) {
          copy.code.push_back({.opcode = opcode, .operands = {a, b}, .position = instruction.position});
        };
        if (instruction.opcode == Opcode::Return) {
          add(Opcode::Move, call_.operands[0], instruction.operands[0]);
          add(Opcode::Jump, end, 0);
        } else if (instruction.opcode == Opcode::GetCapture) {
          add(Opcode::Move, instruction.operands[0], captures[instruction.operands[1]]);
        } else {
          copy.code.push_back(instruction);
        }
      }
    }
    blocks.push_back({end, {}});
  }

 private:
  Register rename(Register original) {
    if (registers_[original] == kNoRegister)
      registers_[original] = caller_.addRegister(callee_.registers[original]);
    return registers_[original];
  }

  uint32_t relocate(uint32_t position) {
    if (const auto found = positions_.find(position); found != positions_.end()) return found->second;
    CodePosition moved = pools_.positionAt(position);
    if (moved.caller == kNoIndex) {
      moved.caller = call_.position;
      moved.function = name_;
    } else {
      moved.caller = relocate(moved.caller);
    }
    return positions_[position] = pools_.position(moved);
  }

  Instruction translate(Instruction instruction) {
    instruction.position = relocate(instruction.position);
    for (size_t index = 0; index < kMaxOperands; ++index) {
      uint32_t& operand = instruction.operands[index];
      switch (infoOf(instruction.opcode).operands[index]) {
        case OperandKind::Out:
        case OperandKind::In:
        case OperandKind::InOut: operand = rename(operand); break;
        case OperandKind::Target: operand += firstLabel_; break;
        case OperandKind::List:
          operand = caller_.addList(listAt(callee_.lists, operand));
          for (Register& input : listAt(caller_.lists, operand)) input = rename(input);
          break;
        default: break;
      }
    }
    return instruction;
  }

  Function& caller_;
  const Function& callee_;
  Instruction call_;
  Pools& pools_;
  uint32_t name_;
  Label firstLabel_;
  std::vector<Register> registers_;
  std::unordered_map<uint32_t, uint32_t> positions_;
};

class Inliner {
 public:
  Inliner(Function& caller, const std::deque<Function>& functions, const std::vector<bool>& isReady,
          Pools& pools)
      : caller_(caller), functions_(functions), isReady_(isReady), pools_(pools) {}

  bool run() {
    const std::vector<Site> sites = chooseSites();
    if (sites.empty()) return false;
    const bool isRecursive =
        std::any_of(sites.begin(), sites.end(), [this](const Site& site) { return site.callee == &caller_; });
    const Function original = isRecursive ? caller_ : Function();
    std::vector<Block> blocks;
    auto site = sites.begin();
    for (const Block& block : caller_.blocks) {
      blocks.push_back({block.label, {}});
      for (const Instruction& instruction : block.code) {
        if (site == sites.end() || site->call != &instruction) {
          blocks.back().code.push_back(instruction);
          continue;
        }
        Expansion(caller_, site->callee == &caller_ ? original : *site->callee, instruction, pools_)
            .appendTo(blocks, site->captures);
        ++site;
      }
      blocks.back().isPreheader = block.isPreheader;
    }
    caller_.blocks = std::move(blocks);
    return true;
  }

 private:
  struct Site {
    const Instruction* call;
    const Function* callee;
    std::vector<Register> captures;
  };

  std::vector<Site> chooseSites() {
    const std::vector<uint32_t> ends = loopEnds(caller_);
    size_t allowance = kGrowthAllowance + caller_.instructionCount();
    std::vector<Site> sites;
    uint32_t number = 0;
    size_t firstAfterLoops = 0;
    for (size_t index = 0; index < caller_.blocks.size(); ++index) {
      if (ends[index] != kNoIndex) firstAfterLoops = std::max<size_t>(firstAfterLoops, ends[index] + 1);
      for (const Instruction& instruction : caller_.blocks[index].code) {
        ++number;
        if (instruction.opcode == Opcode::NewClosure) noteClosure(instruction, number);
        std::optional<Site> site = siteAt(instruction);
        if (!site) continue;
        const size_t size = site->callee->instructionCount();
        if (size > std::min(allowance, index < firstAfterLoops ? kLargestCalleeInLoop : kLargestCallee))
          continue;
        if (contains(*site->callee, Opcode::GetClosure)) continue;
        allowance -= size;
        sites.push_back(std::move(*site));
      }
    }
    return sites;
  }

  /// A closure's body can stand in for a call of it if the captured registers still hold what it captured.
  void noteClosure(const Instruction& creation, uint32_t number) {
    if (usage_.empty()) usage_ = usageOf(caller_);
    const auto captures = listAt(caller_.lists, creation.operands[2]);
    const auto isSettled = [&](Register capture) { return usage_[capture].lastWrite < number; };
    if (usage_[creation.operands[0]].writes == 1 &&
        std::all_of(captures.begin(), captures.end(), isSettled)) {
      closures_[creation.operands[0]] = &creation;
    }
  }

  bool isCandidate(uint32_t index) const { return isReady_[index] && !isBulky(functions_[index]); }

  std::optional<Site> siteAt(const Instruction& call) const {
    if (call.opcode == Opcode::Call && isCandidate(call.operands[1]))
      return Site{&call, &functions_[call.operands[1]], {}};
    if (call.opcode != Opcode::CallValue) return std::nullopt;
    const auto found = closures_.find(call.operands[1]);
    if (found == closures_.end()) return std::nullopt;
    const Instruction& creation = *found->second;
    const Function& callee = functions_[creation.operands[1]];
    if (!isCandidate(creation.operands[1]) || callee.type != caller_.registers[call.operands[1]])
      return std::nullopt;
    const auto captures = listAt(caller_.lists, creation.operands[2]);
    return Site{&call, &callee, {captures.begin(), captures.end()}};
  }

  Function& caller_;
  const std::deque<Function>& functions_;
  const std::vector<bool>& isReady_;
  Pools& pools_;
  std::vector<Usage> usage_;
  std::unordered_map<Register, const Instruction*> closures_;
};

}  // namespace

bool inlineCalls(Function& caller, const std::deque<Function>& functions, const std::vector<bool>& isReady,
                 Pools& pools) {
  return Inliner(caller, functions, isReady, pools).run();
}

}  // namespace cvm::ir
