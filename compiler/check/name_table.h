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
inline uint32_t hashName(std::string_view name) {
  uint64_t hash = 0xcbf29ce484222325;
  for (const char letter : name) hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001b3;
  return static_cast<uint32_t>(hash ^ (hash >> 32));
}

template <class T>
class NameTable {
 public:
  struct Binding {
    std::string_view name;
    T value;
    SourceRange range;
    uint32_t hidden;  // The position of the binding that this one hides.
    uint32_t hash;
  };

  /// Forgets, when it ends, what was bound while it lived.
  class Scope {
   public:
    explicit Scope(NameTable& table)
        : table_(table), outer_(std::exchange(table.scopeStart_, table.size())) {}
    ~Scope() {
      table_.truncate(table_.scopeStart_);
      table_.scopeStart_ = outer_;
    }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    NameTable& table_;
    uint32_t outer_;
  };

  /// The innermost binding, or null. Valid until the next `bind`.
  const Binding* find(std::string_view name) const {
    return at(slots_[slotOf(name, hashName(name))].innermost);
  }
  const Binding* hiddenBy(const Binding& binding) const { return at(binding.hidden); }

  void bind(std::string_view name, T value, SourceRange range = {}) {
    const uint32_t hash = hashName(name);
    Slot& slot = slots_[slotOf(name, hash)];
    bindings_.push_back({name, value, range, slot.innermost, hash});  // First, since it may throw.
    slot = {hash, size() - 1};
    if (2 * bindings_.size() > slots_.size()) grow();
  }

  /// Forgets all but the oldest `count` bindings.
  void truncate(uint32_t count) {
    while (size() > count) unbindLast();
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
    uint32_t hash = 0;
    uint32_t innermost = kNone;
  };

  const Binding* at(uint32_t position) const { return position == kNone ? nullptr : &bindings_[position]; }

  size_t slotOf(std::string_view name, uint32_t hash) const {
    const size_t mask = slots_.size() - 1;
    for (size_t index = hash & mask;; index = (index + 1) & mask) {
      const Slot& slot = slots_[index];
      if (slot.innermost == kNone || (slot.hash == hash && bindings_[slot.innermost].name == name))
        return index;
    }
  }

  /// Enters the bindings again in their order, which `unbindLast` relies on.
  void grow() {
    slots_.assign(slots_.size() * 4, {});
    for (const Binding& binding : bindings_)
      slots_[slotOf(binding.name, binding.hash)] = {binding.hash, positionOf(binding)};
  }

  /// A slot can simply be emptied: every name that probed past it was bound later, and is gone already.
  void unbindLast() {
    const Binding& last = bindings_.back();
    slots_[slotOf(last.name, last.hash)].innermost = last.hidden;
    bindings_.pop_back();
  }

  std::vector<Slot> slots_ = std::vector<Slot>(kFirstCapacity);
  std::vector<Binding> bindings_;

  uint32_t scopeStart_ = 0;
};

}  // namespace cvm::checking
