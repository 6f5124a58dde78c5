// Gathers the items of a list whose length is not yet known, then copies them into the arena. Lists
// nest as the grammar does, so all of them share one stack and parsing allocates nothing else.
#pragma once

#include <cstddef>
#include <cstring>
#include <span>
#include <type_traits>
#include <vector>

#include "compiler/syntax/arena.h"

namespace cvm {

struct ListStack {
  std::vector<std::byte> bytes;
  size_t used = 0;
};

/// Only the youngest builder on a stack may be added to or finished.
template <class T>
class ListBuilder {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  explicit ListBuilder(ListStack& stack) : stack_(stack), begin_(stack.used) {}
  ListBuilder(const ListBuilder&) = delete;
  ListBuilder& operator=(const ListBuilder&) = delete;
  ~ListBuilder() { stack_.used = begin_; }

  void add(const T& item) {
    if (stack_.used + kItemSize > stack_.bytes.size()) stack_.bytes.resize(2 * stack_.used + kFirstSize);
    std::memcpy(stack_.bytes.data() + stack_.used, static_cast<const void*>(&item), kItemSize);
    stack_.used += kItemSize;
  }

  size_t size() const { return (stack_.used - begin_) / kItemSize; }

  std::span<T> finish(Arena& arena) const {
    if (size() == 0) return {};
    const std::span<T> items = arena.makeArray<T>(size());
    std::memcpy(static_cast<void*>(items.data()), stack_.bytes.data() + begin_, items.size_bytes());
    return items;
  }

 private:
  static constexpr size_t kItemSize = sizeof(T[1]);
  static constexpr size_t kFirstSize = 1024;
  static_assert(kItemSize <= kFirstSize);

  ListStack& stack_;
  size_t begin_;
};

}  // namespace cvm
