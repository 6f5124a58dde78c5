// Callees are optimised before their callers, so that what is inlined is already small.
#include "compiler/ir/optimizer.h"

#include "compiler/ir/composite_table.h"
#include "compiler/ir/constant_folder.h"
#include "compiler/ir/devirtualization.h"
#include "compiler/ir/inliner.h"
#include "compiler/ir/passes.h"

namespace cvm::ir {
namespace {

/// Inlining a function can show which closure or method a call runs, and that is inlined in the next round.
constexpr int kInliningRounds = 3;
/// Settling one optional can show the next, as in `(&table[key] as &Entry?)?.next`.
constexpr int kUnwrappingRounds = 2;

class Optimizer {
 public:
  Optimizer(std::deque<Function>& functions, const Module& module, Pools& pools)
      : functions_(functions),
        pools_(pools),
        folder_(pools),
        composites_(module, pools),
        devirtualizer_(functions, module, pools),
        isReady_(functions.size()) {}

  void run() {
    for (const uint32_t index : calleesFirst()) optimize(index);
    for (Function& function : functions_) {
      elideUniqueness(function);
      hoistConstants(function, folder_);
    }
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
      devirtualizer_.run(function);
      if (!inlineCalls(function, functions_, isReady_, pools_)) break;
      simplify(function);
    }
    isReady_[index] = true;
  }

  void simplify(Function& function) {
    simplifyControlFlow(function);
    tidy(function);
    for (int round = 0; round < kUnwrappingRounds && raiseUnwraps(function); ++round) tidy(function);
    if (forwardReferences(function)) tidy(function);
    if (foldConstructors(function, composites_)) tidy(function);
    if (replaceScalars(function, composites_)) tidy(function);
  }

  void tidy(Function& function) {
    elideTransfers(function);
    propagateValues(function, folder_);
    removeDeadCode(function);
    simplifyControlFlow(function);
  }

  std::deque<Function>& functions_;
  Pools& pools_;
  ConstantFolder folder_;
  CompositeTable composites_;
  Devirtualizer devirtualizer_;
  std::vector<bool> isReady_;
};

}  // namespace

void optimize(std::deque<Function>& functions, const Module& module, Pools& pools) {
  Optimizer(functions, module, pools).run();
}

}  // namespace cvm::ir
