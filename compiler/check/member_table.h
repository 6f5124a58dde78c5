// A map from a type and a name to a pointer, with open addressing: one lookup is made for every `a.b`.
#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "compiler/check/name_table.h"
#include "runtime/type.h"

namespace cvm::checking {

/// Names are not copied, so they must outlive the table.
template <class T>
class MemberTable {
 public:
  /// Null if there is none.
  const T* find(const Type* type, std::string_view name) const { return slots_[slotOf(type, name)].value; }

  /// Returns false, and changes nothing, if there is one already.
  bool add(const Type* type, std::string_view name, const T* value) {
    Slot& slot = slots_[slotOf(type, name)];
    if (slot.value != nullptr) return false;
    slot = {type, name, value};
    if (2 * ++count_ > slots_.size()) grow();
    return true;
  }

  /// What is there, or else what `compute` gives, which is kept unless it is null.
  template <class Compute>
  const T* remember(const Type* type, std::string_view name, Compute compute) {
    if (const T* known = find(type, name)) return known;
    const T* value = compute();
    if (value != nullptr) add(type, name, value);
    return value;
  }

 private:
  static constexpr size_t kFirstCapacity = 32;
  static constexpr size_t kSpread = 0x9e3779b9;

  struct Slot {
    const Type* type = nullptr;
    std::string_view name;
    const T* value = nullptr;
  };

  size_t slotOf(const Type* type, std::string_view name) const {
    const size_t mask = slots_.size() - 1;
    size_t index = (hashName(name) + kSpread * type->index) & mask;
    while (slots_[index].value != nullptr && (slots_[index].type != type || slots_[index].name != name)) {
      index = (index + 1) & mask;
    }
    return index;
  }

  void grow() {
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(slots_.size() * 2))) {
      if (slot.value != nullptr) slots_[slotOf(slot.type, slot.name)] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(kFirstCapacity);
  size_t count_ = 0;
};

}  // namespace cvm::checking
