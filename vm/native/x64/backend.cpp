// The way into and out of machine code, and the stubs through which it calls the services.
//
// While a routine's code runs, the native stack holds just the frame of `enter`, and is aligned for a call.
#include "vm/native/backend.h"

#include "vm/native/x64/emitter.h"
#include "vm/native/x64/piece.h"

namespace cvm::native {
namespace x64 {
namespace {

using x86::r8, x86::rdi, x86::rsi, x86::rsp;

constexpr std::array<Gp, 6> kPreserved = {x86::rbx, x86::rbp, x86::r12, x86::r13, x86::r14, x86::r15};

class StubWriter {
 public:
  StubWriter(MachineState& vm, CodeSpace& space) : vm_(vm), piece_(space, false), as_(piece_.assembler()) {}

  Stubs write() {
    const std::array labels = {
        start(&StubWriter::enter),   start(&StubWriter::leave),       start(&StubWriter::interpretedEntry),
        start(&StubWriter::perform), start(&StubWriter::refuel),      start(&StubWriter::dispose),
        start(&StubWriter::carve),   start(&StubWriter::compareTexts)};
    endings();
    piece_.finish();
    const auto at = [&](size_t index) { return piece_.addressOf(labels[index]); };
    return {at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)};
  }

 private:
  Label start(void (StubWriter::*body)()) {
    const Label label = as_.newLabel();
    as_.align(asmjit::AlignMode::kCode, 16);
    as_.bind(label);
    (this->*body)();
    return label;
  }

  Mem variable(const void* address) {
    as_.mov(r11, addressOf(address));
    return x86::qword_ptr(r11);
  }
  void storeFuel() { as_.mov(variable(&vm_.runtime.meter.fuel()), kFuel); }
  void loadFuel() { as_.mov(kFuel, variable(&vm_.runtime.meter.fuel())); }

  /// Calls a service, whose last argument is the machine.
  template <class Service>
  void callService(Service* service, const Gp& lastArgument) {
    as_.mov(lastArgument, addressOf(&vm_));
    as_.mov(rax, reinterpret_cast<uint64_t>(service));
    as_.call(rax);
  }

  /// With the return address and rax, these keep the stack aligned.
  void pushVolatileHomes() {
    for (int index = 0; index < std::popcount(kLostInCpp); ++index) as_.push(kHomes[index]);
    as_.push(rax);
  }
  void popVolatileHomes(const Gp& forRax) {
    as_.pop(forRax);
    for (size_t index = std::popcount(kLostInCpp); index-- > 0;) as_.pop(kHomes[index]);
  }

  // The frame is given a return address that leads back here, whoever its caller is.
  void enter() {
    for (const Gp& each : kPreserved) as_.push(each);
    as_.push(rax);
    as_.mov(kFrame, rsi);
    loadFuel();
    const Label go = as_.newLabel();
    as_.call(go);

    // As the interpreter's `Return` does, with the result in rax.
    as_.mov(rcx, slotAt(kCallStep));
    as_.mov(kFrame, slotAt(kCallerFrame));
    as_.mov(edx, through(rcx, &Step::a));
    as_.mov(x86::qword_ptr(kFrame, rdx, 3), rax);
    as_.mov(variable(&vm_.accumulator), rax);
    as_.mov(variable(&vm_.fp), kFrame);
    as_.lea(rax, x86::ptr(rcx, sizeof(Step)));
    storeFuel();
    as_.jmp(exit_);

    as_.bind(go);
    as_.pop(slotAt(kReturnAddress));
    as_.jmp(r8);
  }

  void leave() {
    storeFuel();
    as_.mov(rcx, kFrame);
    callService(service::leave, r8);
    as_.jmp(exit_);
  }

  void interpretedEntry() {
    as_.pop(rcx);
    as_.dec(kFuel);
    storeFuel();
    as_.mov(rdi, rax);
    as_.mov(rsi, kFrame);
    callService(service::callInterpreted, rdx);
    as_.jmp(exit_);
  }

  void perform() {
    as_.push(rax);
    storeFuel();
    as_.mov(rcx, kFrame);
    callService(service::perform, r8);
    loadFuel();
    as_.pop(rcx);
    as_.test(eax, eax);
    as_.js(aborted_);
    as_.ret();
  }

  void refuel() {
    pushVolatileHomes();
    storeFuel();
    as_.mov(rdi, rdx);
    as_.mov(rsi, kFrame);
    callService(service::refuel, rdx);
    loadFuel();
    as_.test(eax, eax);
    popVolatileHomes(rax);
    as_.js(aborted_);
    as_.ret();
  }

  // Most of what dies is a text or a composite that holds no object, which just joins its free list.
  void dispose() {
    const Label general = as_.newLabel();
    const Label other = as_.newLabel();
    const Label nextSlot = as_.newLabel();
    const Label free = as_.newLabel();
    static_assert(offsetof(Object, flags) == offsetof(Object, kind) + 1);
    as_.cmp(in(rax, &Object::kind).cloneResized(2), ObjectKind::Composite);  // With no flags.
    as_.jne(other);
    as_.movzx(ecx, in(rax, &Object::detail));
    as_.cmp(ecx, Layout::kManySlots);
    as_.je(general);
    as_.bind(nextSlot);
    as_.mov(edx, x86::dword_ptr(rax, rcx, 3, sizeof(Composite) - 1 - sizeof(Word)));
    as_.dec(edx);
    as_.test(x86::dl, 3);
    as_.jz(general);
    as_.dec(ecx);
    as_.jg(nextSlot);

    as_.bind(free);
    as_.movzx(ecx, in(rax, &Object::sizeClass));
    as_.test(ecx, ecx);
    as_.jz(general);
    as_.mov(rdx, addressOf(vm_.runtime.heap.freeListOf(0)));
    as_.lea(rdx, x86::ptr(rdx, rcx, 3));
    as_.mov(rcx, x86::qword_ptr(rdx));
    as_.dec(rax);
    as_.mov(x86::qword_ptr(rax), rcx);
    as_.mov(x86::qword_ptr(rdx), rax);
    as_.ret();

    as_.bind(other);
    as_.cmp(in(rax, &Object::kind), ObjectKind::String);
    as_.jne(general);
    as_.cmp(in(rax, &String::offsets), kNil);
    as_.je(free);
    as_.bind(general);
    pushVolatileHomes();
    as_.mov(rdi, rax);
    callService(service::dispose, rsi);
    popVolatileHomes(rcx);
    as_.ret();
  }

  void carve() {
    pushVolatileHomes();
    as_.mov(rdi, rax);
    callService(service::carve, rsi);
    popVolatileHomes(rcx);
    as_.ret();
  }

  // As `isSameText`, from the last word to the first.
  void compareTexts() {
    const Label loop = as_.newLabel();
    const Label first = as_.newLabel();
    const Label done = as_.newLabel();
    for (const Gp& each : {rax, rcx, rdx}) as_.push(each);
    as_.mov(rcx, x86::qword_ptr(rcx, -static_cast<int32_t>(sizeof(Dictionary::Entry))));
    as_.mov(eax, in(r11, &String::size));
    as_.cmp(eax, in(rcx, &String::size));
    as_.jne(done);
    const auto bytesOf = [](const Gp& text) { return x86::qword_ptr(text, rax, 0, sizeof(String) - 1); };
    as_.bind(loop);
    as_.sub(rax, sizeof(Word));
    as_.jle(first);
    as_.mov(rdx, bytesOf(r11));
    as_.cmp(rdx, bytesOf(rcx));
    as_.je(loop);
    as_.jmp(done);
    as_.bind(first);
    as_.mov(rdx, wordAfter<String>(r11));
    as_.cmp(rdx, wordAfter<String>(rcx));
    as_.bind(done);
    for (const Gp& each : {rdx, rcx, rax}) as_.pop(each);
    as_.ret();
  }

  void endings() {
    as_.bind(aborted_);
    as_.pop(rcx);
    callService(service::abort, rdi);
    as_.bind(exit_);  // With the step in rax.
    as_.pop(rcx);
    for (auto each = kPreserved.rbegin(); each != kPreserved.rend(); ++each) as_.pop(*each);
    as_.ret();
  }

  MachineState& vm_;
  Piece piece_;
  x86::Assembler& as_;
  Label aborted_ = as_.newLabel();
  Label exit_ = as_.newLabel();
};

class X64Backend final : public Backend {
 public:
  X64Backend(MachineState& vm, CodeSpace& space)
      : vm_(vm), space_(space), stubs_(StubWriter(vm, space).write()) {}

  const void* interpretedEntry() const override { return stubs_.interpretedEntry; }

  void compile(const StepGraph& graph, const Facts& facts, Unit& unit, std::string* listing) override {
    Piece piece(space_, listing != nullptr);
    Emitter(vm_, stubs_, graph, facts, unit, piece).run();
    if (listing != nullptr) *listing = piece.listing();
  }

 private:
  MachineState& vm_;
  CodeSpace& space_;
  Stubs stubs_;
};

}  // namespace
}  // namespace x64

const bool kHasBackend = true;

std::unique_ptr<Backend> makeBackend(MachineState& vm, CodeSpace& space) try {
  return std::make_unique<x64::X64Backend>(vm, space);
} catch (const Unsuitable&) {
  return nullptr;
}

}  // namespace cvm::native
