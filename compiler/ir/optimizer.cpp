// Callees are optimised before their callers, so that what is inlined is already small.
#include "compiler/ir/optimizer.h"

#include <unordered_map>

#include "compiler/ir/constant_folder.h"
#include "compiler/ir/inliner.h"
#include "compiler/ir/passes.h"

namespace cvm::ir {
namespace {

/// Inlining a function can show which closure a call runs, and that is inlined in a second round.
constexpr int kInliningRounds = 2;

class Optimizer {
 public:
  Optimizer(std::deque<Function>& functions, const Module& module, Pools& pools)
      : functions_(functions), module_(module), pools_(pools), folder_(pools), isReady_(functions.size()) {}

  void run() {
    for (const uint32_t index : calleesFirst()) optimize(index);
    for (Function& function : functions_) hoistConstants(function);
  }

 private:
  std::vector<uint32_t> calleesFirst() const {
    struct Visit {
      uint32_t function;
      bool isFinished;
    };
    std::vector<uint32_t> order;
    std::vector<bool> isSeen(functions_.size());
    std::vector<Visit> pending;
    for (auto index = static_cast<uint32_t>(functions_.size()); index-- > 0;)
      pending.push_back({index, false});
    while (!pending.empty()) {
      const auto [index, isFinished] = pending.back();
      pending.pop_back();
      if (isFinished) order.push_back(index);
      if (isSeen[index] || functions_[index].blocks.empty()) continue;
      isSeen[index] = true;
      pending.push_back({index, true});
      for (const Block& block : functions_[index].blocks) {
        for (const Instruction& each : block.code) {
          if (infoOf(each.opcode).operands[1] == OperandKind::Function)
            pending.push_back({each.operands[1], false});
        }
      }
    }
    return order;
  }

  void optimize(uint32_t index) {
    Function& function = functions_[index];
    simplify(function);
    for (int round = 0; round < kInliningRounds; ++round) {
      isReady_[index] = round == 0;  // A recursive function is unrolled once.
      devirtualize(function);
      if (!inlineCalls(function, functions_, isReady_, pools_)) break;
      simplify(function);
    }
    isReady_[index] = true;
  }

  void simplify(Function& function) {
    simplifyControlFlow(function);
    elideTransfers(function);
    propagateValues(function, folder_);
    removeDeadCode(function);
    simplifyControlFlow(function);
  }

  /// Calls a method directly where its receiver has just been widened from a composite of this module.
  void devirtualize(Function& function) {
    std::unordered_map<Register, Register> widened;
    for (Block& block : function.blocks) {
      widened.clear();
      for (Instruction& instruction : block.code) {
        if (instruction.opcode == Opcode::CallMethod) {
          const auto found = widened.find(listAt(function.lists, instruction.operands[2])[0]);
          if (found != widened.end()) callDirectly(function, instruction, found->second);
        }
        if (!instruction.writesRegister()) continue;
        const Register result = instruction.operands[0];
        const Type* type = function.registers[result];
        if (type->is(TypeKind::Composite) && !widened.empty())
          std::erase_if(widened, [result](auto entry) { return entry.second == result; });
        if (!type->is(TypeKind::Intersection)) continue;
        widened.erase(result);
        if (instruction.opcode == Opcode::Move &&
            function.registers[instruction.operands[1]]->is(TypeKind::Composite)) {
          if (widened.size() < kMostTracked) widened[result] = instruction.operands[1];
        }
      }
    }
  }

  void callDirectly(Function& function, Instruction& call, Register receiver) {
    if (definitions_.empty()) {
      for (const TypeDefinition& each : module_.definitions) definitions_[pools_.typeAt(each.type)] = &each;
    }
    const auto found = definitions_.find(function.registers[receiver]);
    if (found == definitions_.end()) return;
    for (const TypeDefinition::Method& method : found->second->methods) {
      if (method.name != pools_.nameAt(call.operands[1])) continue;
      if (functions_[method.function].type->element != function.registers[call.operands[0]]) return;
      listAt(function.lists, call.operands[2])[0] = receiver;
      call.opcode = Opcode::Call;
      call.operands[1] = method.function;
      return;
    }
  }

  static constexpr size_t kMostTracked = 16;

  std::deque<Function>& functions_;
  const Module& module_;
  Pools& pools_;
  ConstantFolder folder_;
  std::vector<bool> isReady_;
  std::unordered_map<const Type*, const TypeDefinition*> definitions_;
};

}  // namespace

void optimize(std::deque<Function>& functions, const Module& module, Pools& pools) {
  Optimizer(functions, module, pools).run();
}

}  // namespace cvm::ir
