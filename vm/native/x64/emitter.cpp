// The walk over a routine, and all that joins one step's code to the next and to the interpreter.
#include "vm/native/x64/emitter.h"

#include "vm/bytecode/disassembler.h"
#include "vm/step_listing.h"

namespace cvm::native::x64 {
namespace {

constexpr uint32_t kLoopAlignment = 16;

bool isSameRegister(const Operand& operand, const Gp& other) {
  return operand.isReg() && operand.id() == other.id();
}

template <class Make>
auto forEachNode(const StepGraph& graph, Make make) {
  std::vector<decltype(make(graph.nodes.front()))> made;
  made.reserve(graph.nodes.size());
  for (const Node& node : graph.nodes) made.push_back(make(node));
  return made;
}

}  // namespace

Emitter::Emitter(MachineState& machine, const Stubs& shared, const StepGraph& graph, const Facts& facts,
                 Unit& unit, Piece& piece)
    : vm(machine),
      stubs(shared),
      as(piece.assembler()),
      graph_(graph),
      facts_(facts),
      unit_(unit),
      piece_(piece),
      rules_(forEachNode(graph, ruleFor)),
      homes_(graph, pressuresOf(graph, rules_), kHomes.size()),
      labels_(
          forEachNode(graph, [this](const Node& each) { return each.isTarget ? as.newLabel() : Label(); })),
      loopBodies_(forEachNode(
          graph, [this](const Node& each) { return each.isLoopHeader() ? as.newLabel() : Label(); })),
      forCalls_(as.newLabel()),
      leave_(as.newLabel()),
      webs_(graph.slotCount) {}

Rule Emitter::ruleFor(const Node& node) {
  for (const auto find : {ruleForValues, ruleForNumbers, ruleForControl, ruleForComposites, ruleForArrays,
                          ruleForDictionaries}) {
    if (const Rule rule = find(node); rule.emit != nullptr) return rule;
  }
  return {};
}

std::vector<Pressure> Emitter::pressuresOf(const StepGraph& graph, const std::vector<Rule>& rules) {
  std::vector<Pressure> pressures(rules.size());
  for (size_t index = 0; index < rules.size(); ++index) {
    if (rules[index].emit == nullptr) pressures[index].clobbered = kLostInCpp;
    if (graph.nodes[index].isCall()) pressures[index].clobbered = kAllHomes;
    if (rules[index].needsExtraScratch) pressures[index].reserved = kExtraScratch;
  }
  return pressures;
}

// The walk.

void Emitter::run() {
  emitPrologue();
  bool isReached = true;
  bool followsCall = false;
  for (index_ = 0; index_ < graph_.nodes.size(); ++index_) {
    if (node().isTarget || index_ == 0) isReached = emitLabel();
    if (!isReached) continue;
    if (std::exchange(followsCall, node().isCall()) && !node().isLoopHeader()) {
      const Label resumed = as.newLabel();
      as.bind(resumed);
      addEntry(resumed);
    }
    emitStep();
    isReached = node().fallsThrough && !node().isDoomed;
  }
  as.comment("  ; out of line");
  // What is emitted here may add more.
  for (size_t each = 0; each < outOfLine_.size(); ++each) {
    as.bind(outOfLine_[each].first);
    std::exchange(outOfLine_[each].second, {})();
  }
  as.bind(leave_);
  as.mov(x86::rdi, addressOf(&unit_));
  as.jmp(addressOf(stubs.leave));

  unit_.bytes = piece_.finish();
  unit_.forCalls = piece_.addressOf(forCalls_);
  for (const auto& [step, label] : entries_)
    unit_.entries.push_back({step, reinterpret_cast<Handler>(const_cast<void*>(piece_.addressOf(label)))});
}

// A call from machine code is paid for here, and one from the interpreter before it gets here.
void Emitter::emitPrologue() {
  const Label paid = as.newLabel();
  as.bind(forCalls_);
  as.pop(slotAt(kReturnAddress));
  as.dec(kFuel);
  as.js(outOfLine([this, paid] {
    as.mov(rdx, addressOf(routine().steps.data()));
    as.call(addressOf(stubs.refuel));
    as.jmp(paid);
  }));
  as.bind(paid);
  homes_.enter(0, webs_);
  load(residentsBefore());
}

bool Emitter::emitLabel() {
  const Knowledge* known = facts_.at(index_);
  if (node().isTarget) as.bind(labels_[index_]);
  if (known == nullptr) return false;
  homes_.enter(index_, webs_);
  known_ = *known;
  if (node().isLoopHeader()) {
    Label lost;
    requireFacts(facts_.beforeLoop(index_),
                 [&] { return lost.isValid() ? lost : lost = leaving(Leaving::LostDemand); });
    as.align(asmjit::AlignMode::kCode, kLoopAlignment);
    as.bind(loopBodies_[index_]);
    addEntry(loopBodies_[index_]);
  } else if (index_ == 0) {
    const Label first = as.newLabel();
    as.bind(first);
    addEntry(first);
  }
  return true;
}

void Emitter::emitStep() {
  annotate();
  slow_ = next_ = Label();
  if (node().isDoomed) {
    as.jmp(leaving(Leaving::AsPlanned));
    return;
  }
  rules_[index_].emit != nullptr ? rules_[index_].emit(*this) : performer()();
  if (next_.isValid()) as.bind(next_);
  facts_.advance(index_, known_);
  if (node().result < graph_.slotCount) webs_[node().result] = homes_.writtenBy(index_);
}

void Emitter::annotate() {
  if (as.logger() == nullptr) return;
  const Module& module = *routine().instance->module;
  const CodePosition& position = module.positions[routine().positions[index_]];
  if (std::exchange(line_, position.line) != position.line)
    as.comment(listSourceLine(module, position).c_str());
  as.comment(("  ; " + std::to_string(index_) + " " + nameOf(node().operation)).c_str());
}

// Inputs and the result.

Operand Emitter::at(uint32_t slot) const {
  const Home home = homeOf(slot);
  if (home.constant && fitsImmediate32(*home.constant)) return Imm(static_cast<int64_t>(*home.constant));
  return home.isRegister() ? Operand(kHomes[home.machineRegister]) : Operand(slotAt(slot));
}

Operand Emitter::at(From source, uint32_t field) const {
  return source == From::Immediate ? Imm(static_cast<int32_t>(field)) : at(field);
}

Gp Emitter::inRegister(const Operand& value, const Gp& scratch) {
  if (value.isReg()) return value.as<Gp>();
  move(scratch, value);
  return scratch;
}

Operand Emitter::constant(Word word, const Gp& scratch) {
  if (fitsImmediate32(word)) return Imm(static_cast<int64_t>(word));
  as.mov(scratch, word);
  return scratch;
}

void Emitter::move(const Gp& to, const Operand& from) {
  if (!isSameRegister(from, to)) as.emit(x86::Inst::kIdMov, to, from);
}

void Emitter::store(const Mem& to, const Operand& from, const Gp& scratch) {
  const bool isDirect = from.isReg() || (from.isImm() && from.as<Imm>().isInt32());
  as.emit(x86::Inst::kIdMov, to, isDirect ? from : inRegister(from, scratch));
}

Home Emitter::resultHome() const {
  const Homes::Web web = homes_.writtenBy(index_);
  return web != kNoIndex ? homes_.of(web) : Home();
}

Gp Emitter::resultRegister(const Gp& scratch) const {
  return resultHome().isRegister() ? kHomes[resultHome().machineRegister] : scratch;
}

Gp Emitter::freshRegister(const Gp& scratch) const {
  const Gp home = resultRegister(scratch);
  return std::ranges::any_of(node().inputs, [&](uint32_t slot) { return isSameRegister(at(slot), home); })
             ? scratch
             : home;
}

void Emitter::give(const Operand& result) {
  const Home home = resultHome();
  if (home.isRegister()) move(kHomes[home.machineRegister], result);
  if (home.isAlsoInSlot)
    store(slotAt(node().result), home.isRegister() ? kHomes[home.machineRegister] : result, rax);
}

// Tests and counts.

void Emitter::requireSmall(uint32_t slot) {
  if (known_.has(slot, kSmall)) return;
  const Operand value = at(slot);
  if (value.isImm()) {
    if (!isSmall(value.as<Imm>().valueAs<Word>())) as.jmp(slow());
    return;
  }
  value.isReg() ? as.test(value.as<Gp>().r8(), 1) : as.test(slotAt(slot).cloneResized(1), 1);
  as.jnz(slow());
}

void Emitter::requireStill(uint32_t slot, const Gp& container) {
  if (known_.has(slot, kStill)) return;
  as.test(in(container, &Object::flags), Object::kIterating);
  as.jnz(slow());
}

void Emitter::requireSame(const Mem& place, Word expected, const Gp& scratch) {
  emit(x86::Inst::kIdCmp, place, constant(expected, scratch));
  as.jne(slow());
}

void Emitter::jumpUnlessObject(const Gp& word, const Gp& scratch, const Label& target) {
  as.lea(scratch.r32(), x86::ptr(word, -1));
  as.test(scratch.r8(), 3);
  as.jnz(target);
}

void Emitter::retain(const Gp& word, uint8_t facts, const Gp& scratch) {
  if ((facts & kSmall) != 0) return;
  const Label done = as.newLabel();
  if ((facts & kObject) == 0) jumpUnlessObject(word, scratch, done);
  as.inc(in(word, &Object::count));
  as.bind(done);
}

void Emitter::release(const Gp& word, uint8_t facts) {
  if ((facts & kSmall) != 0) return;
  const Label done = as.newLabel();
  if ((facts & kObject) == 0) jumpUnlessObject(word, rdx, done);
  as.dec(in(word, &Object::count));
  as.jz(outOfLine([this, word, done] {
    move(rax, word);
    as.call(addressOf(stubs.dispose));
    as.jmp(done);
  }));
  as.bind(done);
}

void Emitter::giveCounted(const Gp& word, uint8_t facts) {
  if (node().retains()) retain(word, facts | factsOfResult());
  give(word);
}

// Control.

Label Emitter::labelOf(uint32_t target) const {
  return graph_.nodes[target].isLoopHeader() && target <= index_ ? loopBodies_[target] : labels_[target];
}

void Emitter::jumpIf(CondCode condition) {
  if (!node().isCharged) {
    as.j(condition, labelOf(node().targets.front()));
    return;
  }
  as.j(x86::negateCond(condition), next());
  jump();
}

void Emitter::jump() {
  const Label target = labelOf(node().targets.front());
  if (node().isCharged) {
    as.dec(kFuel);
    as.jns(target);
    as.mov(rdx, addressOf(step().target));
    as.call(addressOf(stubs.refuel));
  }
  if (node().isCharged || node().targets.front() != index_ + 1) as.jmp(target);
}

Label Emitter::next() { return next_.isValid() ? next_ : next_ = as.newLabel(); }

Label Emitter::outOfLine(std::function<void()> code) {
  return outOfLine_.emplace_back(as.newLabel(), std::move(code)).first;
}

// As `op::enter`. The rare cases, and any call that needs adapting, are left to the interpreter.
void Emitter::call(bool isToItself) {
  const int64_t frame = step().b;
  as.mov(rcx, slotAt(kDepthLeft));
  as.sub(rcx, step().c);
  as.js(slow());
  as.mov(rdx, addressOf(vm.stack.limit() - frame));
  as.cmp(kFrame, rdx);
  as.jae(slow());
  save(residentsBefore());
  as.mov(slotAt(frame + kDepthLeft), rcx);
  as.mov(slotAt(frame + kCallerFrame), kFrame);
  store(slotAt(frame + kCallStep), addressOf(&step()), rdx);
  as.add(kFrame, frame * sizeof(Word));
  isToItself ? as.call(forCalls_) : as.call(through(rax, &Routine::nativeEntry));
  as.sub(kFrame, frame * sizeof(Word));
  give(rax);
  load(residentsAfter(kAllHomes, false));
}

// To and from the interpreter.

Emitter::Residents Emitter::residentsBefore() const {
  Residents residents;
  node().liveIn.forEach([&](uint32_t slot) {
    if (homeOf(slot).isRegister()) residents.push_back({slot, homeOf(slot)});
  });
  return residents;
}

Emitter::Residents Emitter::residentsAfter(RegisterMask lost, bool withResult) const {
  Residents residents = residentsBefore();
  std::erase_if(residents, [&](const Resident& each) {
    return each.slot == node().result || !node().liveOut.has(each.slot) ||
           (lost >> each.home.machineRegister & 1) == 0;
  });
  if (withResult && resultHome().isRegister()) residents.push_back({node().result, resultHome()});
  return residents;
}

void Emitter::save(const Residents& residents) {
  for (const auto& [slot, home] : residents) {
    if (!home.isAlsoInSlot) as.mov(slotAt(slot), kHomes[home.machineRegister]);
  }
}

void Emitter::load(const Residents& residents) {
  for (const auto& [slot, home] : residents) as.mov(kHomes[home.machineRegister], slotAt(slot));
}

Label Emitter::slow() {
  if (slow_.isValid()) return slow_;
  if (node().isCall()) return slow_ = leaving(Leaving::AsPlanned);
  if (facts_.bets(index_)) return slow_ = leaving(Leaving::LostBet);
  return slow_ = outOfLine([this, perform = performer(), after = next()] {
           perform();
           as.jmp(after);
         });
}

std::function<void()> Emitter::performer() {
  const std::optional<Label> target =
      !node().targets.empty() ? std::optional(labelOf(node().targets.front())) : std::nullopt;
  return [this, &done = node(), code = routine().performs[index_], before = residentsBefore(),
          after = residentsAfter(kLostInCpp, true), target] {
    save(before);
    if (done.accumulator != kNoIndex) as.mov(rdx, slotAt(done.accumulator));
    as.mov(x86::rdi, addressOf(done.step));
    as.mov(x86::rsi, reinterpret_cast<uint64_t>(code));
    as.call(addressOf(stubs.perform));
    load(after);
    if (target) as.jnz(*target);
  };
}

Label Emitter::leaving(Leaving why) {
  return outOfLine([this, why, step = index_, residents = residentsBefore()] {
    save(residents);
    as.mov(x86::esi, step);
    as.mov(edx, static_cast<uint8_t>(why));
    as.jmp(leave_);
  });
}

// The interpreter has made no bets, so it must be seen to have what the code from here on relies on.
void Emitter::addEntry(const Label& body) {
  const Label handler = outOfLine([this, body, step = index_, webs = webs_, known = known_]() mutable {
    const Label inside = as.newLabel();
    as.lea(x86::r8, x86::ptr(inside));
    as.jmp(addressOf(stubs.enter));
    as.bind(inside);
    index_ = step;
    webs_ = std::move(webs);
    known_ = std::move(known);
    load(residentsBefore());
    Label lost;
    requireFacts(Knowledge(), [&] { return lost.isValid() ? lost : lost = leaving(Leaving::LostDemand); });
    as.jmp(body);
  });
  entries_.emplace_back(index_, handler);
}

void Emitter::requireFacts(const Knowledge& already, const std::function<Label()>& otherwise) {
  node().liveIn.forEach([&](uint32_t slot) {
    const unsigned wanted = known_.of(slot) & ~already.of(slot);
    const std::optional<Word> constant = homeOf(slot).constant;
    if ((wanted & (kSmall | kUnique | kStill)) == 0 || (constant && isSmall(*constant))) return;
    const Gp value = inRegister(slot, rax);
    if ((wanted & kSmall) != 0) {
      as.test(value.r8(), 1);
      as.jnz(otherwise());
    }
    if ((wanted & kUnique) != 0) {
      as.cmp(in(value, &Object::count), 1);
      as.jne(otherwise());
    }
    if ((wanted & kStill) != 0) {
      as.test(in(value, &Object::flags), Object::kIterating);
      as.jnz(otherwise());
    }
  });
}

}  // namespace cvm::native::x64
