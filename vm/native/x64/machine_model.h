// How the code for x86-64 uses the registers, and where it finds the parts of values.
//
//   rax rcx rdx            scratch, within one step; rax also holds a result as it is returned
//   rbx                    the frame
//   r15                    the fuel
//   the ten others         homes (homes.h); r10 and r11 also serve the few steps that need more scratch
//
// A call is the processor's own, so that returns are predicted. But the callee moves the return address into
// its frame at once, and pushes it back only to return. The native stack therefore never grows, however deep
// the recursion, and the interpreter can take over any frame at any time.
#pragma once

#define ASMJIT_STATIC
#include <asmjit/x86.h>

#include "runtime/composite.h"
#include "runtime/entry_cursor.h"
#include "runtime/paged.h"
#include "runtime/reference.h"
#include "vm/native/homes.h"

namespace cvm::native::x64 {

namespace x86 = asmjit::x86;
using asmjit::Imm;
using asmjit::Label;
using asmjit::Operand;
using x86::al, x86::cl, x86::eax, x86::ecx, x86::edx, x86::r10, x86::r11, x86::rax, x86::rcx, x86::rdx;
using x86::CondCode;
using x86::Gp;
using x86::Mem;

constexpr Gp kFrame = x86::rbx;
constexpr Gp kFuel = x86::r15;

/// Those that C++ code does not preserve come first, which keeps the others for values that live across it.
constexpr std::array<Gp, 10> kHomes = {x86::rsi, x86::rdi, x86::r8,  x86::r9,  x86::r10,
                                       x86::r11, x86::rbp, x86::r12, x86::r13, x86::r14};
constexpr RegisterMask kLostInCpp = 0b00'0011'1111;
constexpr RegisterMask kAllHomes = 0b11'1111'1111;
constexpr RegisterMask kExtraScratch = 0b00'0011'0000;

inline Mem slotAt(int64_t slot) { return x86::qword_ptr(kFrame, static_cast<int32_t>(slot * 8)); }

inline Imm addressOf(const void* pointer) { return reinterpret_cast<uint64_t>(pointer); }

inline bool fitsImmediate32(Word word) { return static_cast<int64_t>(word) == static_cast<int32_t>(word); }

/// The member of `Holder` in the object at `base`. `tag` is one where that is a word, and zero for a pointer.
template <class Holder, class Member, class Declarer>
Mem memberAt(const Gp& base, Member Declarer::*member, int32_t tag) {
  // `offsetof` is not for types with a base, so this measures a piece of memory as if it were such an object.
  alignas(Holder) static constexpr std::array<std::byte, sizeof(Holder)> kSample{};
  const auto* holder = reinterpret_cast<const Holder*>(kSample.data());
  const auto offset = reinterpret_cast<const std::byte*>(&(holder->*member)) - kSample.data();
  return x86::ptr(base, static_cast<int32_t>(offset) - tag, sizeof(std::array<Member, 1>));
}

/// A member of the object whose word is in `word`.
template <class Member, class Holder>
Mem in(const Gp& word, Member Holder::*member) {
  return memberAt<Holder>(word, member, 1);
}

/// A member of what `pointer` points at.
template <class Member, class Holder>
Mem through(const Gp& pointer, Member Holder::*member) {
  return memberAt<Holder>(pointer, member, 0);
}

/// One of the words that follow the `Header` whose word is in `word`.
template <class Header>
Mem wordAfter(const Gp& word, uint32_t index = 0) {
  return x86::qword_ptr(word, static_cast<int32_t>(sizeof(Header) - 1 + index * sizeof(Word)));
}

/// The first word of a new object.
constexpr Word headerOf(ObjectKind kind, uint32_t sizeClass, uint32_t detail) {
  static_assert(offsetof(Object, kind) == 4 && offsetof(Object, sizeClass) == 6 &&
                offsetof(Object, detail) == 7);
  return 1 | Word{static_cast<uint8_t>(kind)} << 32 | Word{sizeClass} << 48 | Word{detail} << 56;
}

/// The code that all of a machine's routines share. Unless it says otherwise, each is called, and keeps the
/// homes.
struct Stubs {
  const void* enter;             // Jumped to by a Handler, with the code to run in r8.
  const void* leave;             // Jumped to, with a Unit in rdi, a step's index in esi, and Leaving in edx.
  const void* interpretedEntry;  // Called as a routine is, with that in rax.
  const void* perform;           // As `service::perform`, whose Outcome it gives. It loses `kLostInCpp`.
  const void* refuel;            // With the step in rdx. It keeps rax too.
  const void* dispose;           // With the word in rax.
  const void* carve;             // With the size class in rax, where it gives the block.
  const void* compareTexts;  // Those in r11 and below rcx, where a probe has an entry. It changes only flags.
};

}  // namespace cvm::native::x64
