// Nested scopes in one hash table. Each name leads to its innermost binding, and each binding to the one
// that it hides, so entering a scope is free and leaving one costs as much as it declared.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "compiler/diagnostics/source.h"

namespace cvm::checking {

/// FNV-1a, which is hard to beat on names of a few letters.
inline size_t hashName(std::string_view name) {
  uint64_t hash = 0xcbf29ce484222325;
  for (const char letter : name) hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001b3;
  return hash ^ (hash >> 32);
}

template <class T>
class NameTable {
 public:
  struct Binding {
    std::string_view name;
    T value;
    SourceRange range;
    uint32_t hidden;  // The position of the binding that this one hides.
  };

  /// Forgets, when it ends, what was bound while it lived.
  class Scope {
   public:
    explicit Scope(NameTable& table)
        : table_(table), outer_(std::exchange(table.scopeStart_, table.size())) {}
    ~Scope() {
      while (table_.size() > table_.scopeStart_) table_.unbindLast();
      table_.scopeStart_ = outer_;
    }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    NameTable& table_;
    uint32_t outer_;
  };

  /// The innermost binding, or null. Valid until the next `bind`.
  const Binding* find(std::string_view name) const { return at(slots_[slotOf(name)].innermost); }
  const Binding* hiddenBy(const Binding& binding) const { return at(binding.hidden); }

  void bind(std::string_view name, T value, SourceRange range = {}) {
    if (2 * ++usedSlots_ > slots_.size()) grow();
    Slot& slot = slots_[slotOf(name)];
    if (slot.isUsed) --usedSlots_;
    bindings_.push_back({name, value, range, slot.innermost});
    slot = {name, size() - 1, true};
  }

  uint32_t size() const { return static_cast<uint32_t>(bindings_.size()); }
  /// How many bindings are older than this one.
  uint32_t positionOf(const Binding& binding) const {
    return static_cast<uint32_t>(&binding - bindings_.data());
  }
  bool isInCurrentScope(const Binding& binding) const { return positionOf(binding) >= scopeStart_; }
  /// Oldest first, hidden ones too.
  std::span<const Binding> bindings() const { return bindings_; }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;
  static constexpr size_t kFirstCapacity = 16;

  struct Slot {
    std::string_view name;
    uint32_t innermost = kNone;
    bool isUsed = false;
  };

  const Binding* at(uint32_t position) const { return position == kNone ? nullptr : &bindings_[position]; }

  size_t slotOf(std::string_view name) const {
    const size_t mask = slots_.size() - 1;
    size_t index = hashName(name) & mask;
    while (slots_[index].isUsed && slots_[index].name != name) index = (index + 1) & mask;
    return index;
  }

  void grow() {
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(slots_.size() * 4))) {
      if (slot.isUsed) slots_[slotOf(slot.name)] = slot;
    }
  }

  void unbindLast() {
    slots_[slotOf(bindings_.back().name)].innermost = bindings_.back().hidden;
    bindings_.pop_back();
  }

  std::vector<Slot> slots_ = std::vector<Slot>(kFirstCapacity);
  std::vector<Binding> bindings_;
  size_t usedSlots_ = 0;
  uint32_t scopeStart_ = 0;
};

}  // namespace cvm::checking
