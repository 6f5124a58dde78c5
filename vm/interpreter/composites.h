// Making and ending composites; enums, attachments and contracts.
#pragma once

#include <bit>

#include "runtime/array.h"
#include "runtime/composite.h"
#include "vm/interpreter/values.h"

namespace cvm::op {

/// A composite of `type` whose fields are unset, apart from a resource's uuid.
struct New : Is<StepKind::New, Fields{Result, Unused, Unused, Unused, KnownType}> {
  static Flow general(Cursor& x);
};

/// A composite of `type` in a block of the size class `b`, with `c` as its `detail`. The steps that follow
/// must set all of its fields.
struct Allocate : Is<StepKind::Allocate, Fields{Result, Literal, Literal, Unused, KnownType}> {
  CVM_INLINE static Flow give(Cursor& x, void* block) {
    auto* composite = static_cast<Composite*>(block);
    static_cast<Object&>(*composite) = {
        1, ObjectKind::Composite, 0, uint8_t(x.pc->b), uint8_t(x.pc->c), x.pc->type};
    composite->anchor = nullptr;
    composite->slots()[Layout::kAttachmentsSlot] = kNil;
    return x.give(toWord(composite));
  }
  CVM_INLINE static Flow fast(Cursor& x) {
    void* block = x.runtime().heap.tryAllocate(x.pc->b);
    return block != nullptr ? give(x, block) : Flow::General;
  }
  static Flow general(Cursor& x) {
    return give(x, x.runtime().heap.allocate(x.pc->type->nominal->layout->bytes()));
  }
};

struct NextUuid : Plain<StepKind::NextUuid> {
  CVM_INLINE static Flow fast(Cursor& x) { return x.give(++x.vm.uuidCount); }
};

struct RequireVacant : Plain<StepKind::RequireVacant> {
  static Flow general(Cursor& x);
};

struct Emit : Plain<StepKind::Emit> {
  static Flow general(Cursor& x);
};

/// Destroys the resource in `b`. `type` is the last composite type that was found to have no event in it.
struct Destroy : Is<StepKind::Destroy, Fields{Unused, Input, Unused, Unused, KnownType}> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word word = x.b();
    if (!isObject(word)) return Flow::Next;
    if (needsCare(word)) return Flow::General;
    if (!x.vm.runtime.inspectsDestroyed) return Flow::Next;
    const bool isSilent = toObject(word)->kind == ObjectKind::Composite &&
                          toObject(word)->type == x.pc->type &&
                          toObject<Composite>(word)->slots()[Layout::kAttachmentsSlot] == kNil;
    return isSilent ? Flow::Next : Flow::General;
  }
  static Flow general(Cursor& x);
};

struct Attach : Plain<StepKind::Attach> {
  static Flow general(Cursor& x);
};

Flow getAttachment(Cursor& x);

/// `type` is that of the attachment. A base has so few that comparing each with it is as quick as any cache.
template <Counting kCounting>
struct GetAttachment : Is<StepKind::GetAttachment, kWithSite, kCounting> {
  CVM_INLINE static Flow fast(Cursor& x) {
    if (!isObjectOf(x.b(), ObjectKind::Composite)) return Flow::General;
    const Word list = toObject<Composite>(x.b())->slots()[Layout::kAttachmentsSlot];
    if (list == kNil) return x.give(kNil);
    for (const Word attachment : toObject<Array>(list)->elements<Word>()) {
      if (toObject(attachment)->type != x.pc->type) continue;
      const bool isUnique = toObject(list)->count == 1 && toObject(attachment)->count == 1;
      return isUnique ? x.give(counted<kCounting>(attachment)) : Flow::General;
    }
    return x.give(kNil);
  }
  static constexpr auto general = getAttachment;
};

/// `type` is that of the attachment.
struct Detach : Plain<StepKind::Detach> {
  static Flow general(Cursor& x);
};

/// `pointer` is the enum's class, whose cases have been made.
struct EnumCase : Is<StepKind::EnumCase, Fields{Result, Input, Unused, Unused, Pointer}> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const std::vector<Word>& cases = static_cast<const CompositeClass*>(x.pc->pointer)->cases;
    const Word index = std::rotr(x.b(), 1);
    return x.give(index < cases.size() ? cases[index] : kNil);
  }
};

Flow loadContract(Cursor& x);

/// `pointer` is the contract's class.
template <Counting kCounting>
struct GetContract
    : Is<StepKind::GetContract, Fields{Result, Unused, Unused, SiteIndex, Pointer}, kCounting> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word reference = static_cast<const CompositeClass*>(x.pc->pointer)->contract;
    return reference != kAbsent ? x.give(counted<kCounting>(reference)) : Flow::General;
  }
  static constexpr auto general = loadContract;
};

}  // namespace cvm::op
