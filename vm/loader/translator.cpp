// The walk over blocks and instructions, with the releases that the ownership plan asks for between them.
#include "vm/loader/translator.h"

#include <algorithm>

#include "vm/interpreter/branches.h"
#include "vm/interpreter/interpreter.h"
#include "vm/interpreter/values.h"
#include "vm/loader/linker.h"

namespace cvm {
namespace {

std::vector<const Type*> registerTypes(const Routine& routine) {
  std::vector<const Type*> types;
  types.reserve(routine.function->registers.size());
  for (const TypeIndex index : routine.function->registers)
    types.push_back(routine.instance->resolved.types[index]);
  return types;
}

}  // namespace

void translate(MachineState& vm, Routine& routine) { Translator(vm, routine).run(); }

Translator::Translator(MachineState& vm, Routine& routine)
    : vm_(vm),
      routine_(routine),
      instance_(*routine.instance),
      function_(*routine.function),
      types_(registerTypes(routine)),
      graph_(function_, routine.type->types.size()),
      plan_(routine, graph_, types_),
      frame_(routine, graph_, plan_),
      labels_(graph_.blocks.size() + 1),
      isSlotRead_(types_.size()),
      constants_(types_.size()),
      instruction_(function_.code.data()),
      mentions_(types_.size()),
      isDying_(types_.size()) {}

void Translator::run() {
  vm_.stack.admitFrame(frame_.size);
  routine_.steps.clear();
  routine_.positions.clear();
  drafts_.reserve(function_.code.size() * 2);
  probeEntry();
  release(plan_.deadParameters());
  for (const Register value : plan_.pinned()) {
    if (!graph_.uses[value].isParameter) emit(handlerOf<op::Constant>(), slotOf(value)).word = kNil;
  }
  for (uint32_t block = 0; block < graph_.blocks.size(); ++block) {
    if (graph_.blocks[block].isReachable) translateBlock(block);
  }
  for (const Detour& detour : detours_) {
    labels_[detour.label] = static_cast<uint32_t>(drafts_.size());
    release(detour.dying);
    jumpLabel_ = detour.block;
    emitJump(handlerOf<op::Jump<false>>());
    for (size_t index = labels_[detour.label]; index < drafts_.size(); ++index)
      drafts_[index].position = detour.position;
  }
  if (!plan_.pinned().empty()) emitEpilogue();
  finish();
}

void Translator::translateBlock(uint32_t block) {
  const FlowGraph::Block& current = graph_.blocks[block];
  const auto hasOneWayIn = [this](uint32_t each) {
    return each != 0 && graph_.blocks[each].predecessors.size() == 1;
  };
  labels_[block] = static_cast<uint32_t>(drafts_.size());
  instruction_ = &function_.code[current.begin];
  if (current.isJumpTarget) accumulator_ = kNoIndex;
  if (hasOneWayIn(block) && graph_.blocks[current.predecessors[0]].taken == block)
    release(dyingOnEdge(current.predecessors[0], block));
  probeBlock(current);

  jumpLabel_ = current.taken;
  if (current.taken != kNoIndex && !hasOneWayIn(current.taken)) {
    if (std::vector<Register> dying = dyingOnEdge(block, current.taken); !dying.empty()) {
      jumpLabel_ = static_cast<uint32_t>(labels_.size());
      labels_.push_back(0);
      detours_.push_back(
          {jumpLabel_, current.taken, function_.code[current.end - 1].position, std::move(dying)});
    }
  }
  for (uint32_t index = current.begin; index < current.end; ++index) {
    if (vm_.profiler != nullptr) probeInstruction(current, index);
    translateInstruction(index);
  }
  if (current.next != kNoIndex && current.taken != kNoIndex) release(dyingOnEdge(block, current.next));
}

std::vector<Register> Translator::dyingOnEdge(uint32_t block, uint32_t successor) const {
  // What an abort abandons is freed with the heap.
  if (function_.code[graph_.blocks[successor].end - 1].opcode == Opcode::Fail) return {};
  std::vector<Register> dying = plan_.dyingBetween(block, successor);
  const FlowGraph::Block& from = graph_.blocks[block];
  const Instruction& jump = function_.code[from.end - 1];
  const bool findsNil = jump.opcode == (successor == from.taken ? Opcode::JumpIfNil : Opcode::JumpIfNotNil);
  if (findsNil && from.taken != from.next) std::erase(dying, jump.operands[0]);
  return dying;
}

void Translator::translateInstruction(uint32_t index) {
  index_ = index;
  instruction_ = &function_.code[index];
  dying_.assign(plan_.dyingAt(index).begin(), plan_.dyingAt(index).end());
  const auto forEachKeeper = [this](auto visit) {
    forEachInput(*instruction_, function_.lists, [&](Register input) {
      if (plan_.keeperOf(input) != kNoIndex) visit(mentions_[plan_.keeperOf(input)]);
    });
  };
  for (const Register value : dying_) isDying_[value] = true;
  forEachKeeper([](uint32_t& mentions) { ++mentions; });

  const bool hasResult = instruction_->writesRegister();
  if (hasResult && plan_.isPinned(operand(0)) && mentions_[operand(0)] == 0)
    release({instruction_->operands.data(), 1});
  const size_t first = drafts_.size();
  if (hasResult) resultSlot_ = frame_.slots[operand(0)];
  select();
  forEachKeeper([](uint32_t& mentions) { mentions = 0; });

  // A result that replaces one of the inputs waits in the spare slot while that input is released.
  const bool isDisplaced = hasResult && isDying_[operand(0)];
  if (isDisplaced) drafts_[std::max(first, resultDraft_)].step.a = frame_.spare;
  std::erase_if(dying_, [this](Register value) { return !std::exchange(isDying_[value], 0); });
  if (instruction_->fallsThrough()) release(dying_);
  if (isDisplaced) emit(handlerOf<op::Move<From::Slot, Counting::None>>(), resultSlot_, frame_.spare);
  if (plan_.hasDeadResult(index)) release({instruction_->operands.data(), 1});
}

void Translator::select() {
  using enum Opcode;
  switch (instruction_->opcode) {
    case Constant: return produceConstant(constantOf(vm_, instance_, operand(1)));
    case Move: return selectMove();
    case Transfer:
    case Clone: return selectTransfer();
    case Convert: return selectConvert();
    case Unique: return selectUnique();
    case Hold: return;
    case CountStatement: return selectStatementCount();
    case Unwrap: return selectUnwrap();
    // clang-format off
    case Add: case Subtract: case Multiply: case Divide: case Remainder: case SaturatingAdd:
    case SaturatingSubtract: case SaturatingMultiply: case SaturatingDivide: case BitAnd: case BitOr:
    case BitXor: case ShiftLeft: case ShiftRight:
      return selectArithmetic();
    case Negate: case ConvertNumber:
      return selectNumberConversion();
    case Jump: case JumpIf: case JumpIfNot: case JumpIfNil: case JumpIfNotNil: case JumpIfEqual:
    case JumpIfNotEqual: case JumpIfLess: case JumpIfAtMost:
      return selectBranch();
    case TryCast: case ForceCast: case GetType: case IsInstance:
      return selectTypeOperation();
    case Call: case CallMethod: case CallValue:
      return selectCall();
    case NewClosure: case GetCapture: case GetClosure:
      return selectClosureOperation();
    case NewCell: case GetCell: case GetCellUnique: case SetCell:
      return selectCell();
    case GetGlobal: case GetGlobalUnique: case SetGlobal:
      return selectGlobal();
    case GetField: case GetFieldUnique: case SetField:
      return selectField();
    case GetContract: case New: case EnumCase: case Destroy: case Emit: case Attach: case GetAttachment:
    case Detach: case RequireVacant:
      return selectCompositeOperation();
    case Borrow: case BorrowInner: case BorrowMember: case Dereference: case GetBase: case BeginIteration:
    case GuardIteration:
      return selectReferenceOperation();
    case NewArray: case NewArrayLike: case ArrayLength: case RemoveLast: case GetElementUnique:
      return selectArrayOperation();
    case NewDictionary: case DictionaryLength: case GetEntry: case GetEntryUnique: case HasEntry:
    case SetEntry: case InsertEntry: case RemoveEntry:
      return selectDictionaryOperation();
    case StringLength: case GetCharacter: case Concatenate: case Interpolate:
      return selectStringOperation();
      // clang-format on
    case GetElement: return selectGetElement();
    case SetElement: return selectSetElement();
    case Append: return selectAppend();
    case CallBuiltin: return selectBuiltinCall();
    case Return: return selectReturn();
    case Fail: general(handlerOf<General<op::fail>>()).word = operand(0); return;
  }
}

void Translator::release(std::span<const Register> registers) {
  for (const Register value : registers) emit(handlerOf<op::Release>(), slotOf(value));
}

void Translator::finish() {
  std::vector<uint32_t> addresses(drafts_.size());
  for (size_t index = 0; index < drafts_.size(); ++index) {
    const Draft& draft = drafts_[index];
    addresses[index] = static_cast<uint32_t>(routine_.steps.size());
    if (draft.constant != kNoIndex && !isSlotRead_[draft.constant]) continue;
    routine_.steps.push_back(draft.step);
    routine_.positions.push_back(draft.position);
  }
  for (size_t index = 0; index < drafts_.size(); ++index) {
    if (drafts_[index].label != kNoIndex)
      routine_.steps[addresses[index]].target = &routine_.steps[addresses[labels_[drafts_[index].label]]];
  }
  if (!vm_.countsInstructions) fuseSteps(vm_, routine_.steps);
  routine_.entry = routine_.steps.data();
  vm_.routinesByCode.emplace(routine_.entry, &routine_);
}

}  // namespace cvm
