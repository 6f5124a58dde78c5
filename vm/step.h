// Threaded code: what the loader makes of a function, and the interpreter runs. Unlike bytecode, it is
// private to one machine and may change from one release to the next.
#pragma once

#include <array>

#include <string_view>
#include <vector>

#include "runtime/number/traits.h"
#include "vm/native_call.h"
#include "vm/operation.h"

namespace cvm {

enum class Flow : uint8_t;
struct Cursor;
struct MachineState;
struct Routine;
struct Step;

/// Runs `pc` and what follows it, and gives the step to resume at, or null when the run is over.
/// `accumulator` repeats the latest result, which saves the next step from waiting for memory.
using Handler = Step* (*)(Step* pc, Word* fp, MachineState* vm, Word accumulator);

/// Does one step in all its cases, and returns. Machine code calls this for whatever it does not do itself.
using Perform = Flow (*)(Cursor& cursor);

/// The step's Operation says what its fields mean. Usually `a` is the slot of the result and `b` and `c` are
/// those of the operands; `d` is the index of the Site, if the step has general code that needs one.
struct Step {
  Handler handler;
  uint32_t a, b, c, d;
  union {
    Word word;
    Step* target;
    const Type* type;
    void* pointer;
  };

  /// `c` and `d` as one word.
  Word wide() const { return Word{d} << 32 | c; }
  void setWide(Word bits) {
    c = static_cast<uint32_t>(bits);
    d = static_cast<uint32_t>(bits >> 32);
  }
};
static_assert(sizeof(Step) == 32);

/// What the loader chooses for a step: its code, and the description of that.
struct Action {
  Handler handler;
  Perform perform;
  Operation operation;
};

/// Words below a frame's first slot. Only machine code writes and reads the return address.
enum FrameHeader : int {
  kCallStep = -1,
  kCallerFrame = -2,
  kDepthLeft = -3,
  kReturnAddress = -4,
  kFrameHeaderSize = 4
};

/// What was found for the last few run-time types that a step has seen.
template <class Found>
struct InlineCache {
  static constexpr size_t kSize = 4;

  struct Entry {
    const Type* type = primitive(TypeKind::Invalid);  // No value has it, and null is looked for too.
    Found found{};
  };

  const Found* find(const Type* type) const {
    for (const Entry& entry : entries) {
      if (entry.type == type) return &entry.found;
    }
    return nullptr;
  }

  void add(const Type* type, Found found) {
    Entry* entry = entries.data();
    while (entry != entries.end() && entry->type != type) ++entry;
    (entry != entries.end() ? *entry : entries[added++ % kSize]) = {type, found};
  }

  std::array<Entry, kSize> entries;
  size_t added = 0;
};

/// What `isInstance` last gave for a run-time type.
struct InstanceTest {
  Word against;
  bool holds;
};

/// What a step's general code must know about the instruction that it came from.
struct Site {
  std::vector<NativeSite::Argument> inputs;
  const Type* result = nullptr;
  bool ownsResult = false;  // The result's register holds a count.
  std::string_view name;    // Of a field or method.
};

/// Whether a register of this type owns a count of the object that it holds. One that can hold only
/// immediates, BigInts and the cases of an enum does not.
inline bool isCounted(const Type* type) {
  if (type->form != Form::Boxed) return false;
  const Type* payload = withoutOptionals(type);
  const TypeKind kind = payload->kind;
  return kind != TypeKind::Int && kind != TypeKind::Void && kind != TypeKind::Never &&
         kind != TypeKind::Type && !payload->isComposite(CompositeKind::Enum);
}

inline Shape shapeOf(const Type* type) {
  using enum TypeKind;
  const TypeKind kind = type->kind;
  if (type->isArray() || kind == Dictionary || kind == Composite) return Shape::Container;
  return kind == String || kind == Character || kind == Reference || kind == Function || kind == Cell
             ? Shape::Object
             : Shape::Any;
}

/// Whether the caller keeps the count of an argument of this type, and the callee only borrows it. That suits
/// what a callee only looks through. It takes over anything else, which it can then change in place or keep.
/// The receiver of a method is always lent.
inline bool isLent(const Type* parameter) {
  const TypeKind kind = withoutOptionals(parameter)->kind;
  return kind == TypeKind::Reference || kind == TypeKind::Function;
}

}  // namespace cvm
