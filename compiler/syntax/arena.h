// Bump allocation for syntax trees and what the checker attaches to them. Nothing is freed before the
// arena is, and no destructor runs.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace cvm {

class Arena {
 public:
  template <class T, class... Arguments>
  T* make(Arguments&&... arguments) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= kAlignment);
    return new (allocate(sizeof(T))) T{std::forward<Arguments>(arguments)...};
  }

  /// `count` value-initialised elements.
  template <class T>
  std::span<T> makeArray(size_t count) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= kAlignment);
    T* first = static_cast<T*>(allocate(sizeof(T[1]) * count));
    std::uninitialized_value_construct_n(first, count);
    return {first, count};
  }

  /// A copy of the elements of a vector or span.
  template <class Container, class T = typename Container::value_type>
  std::span<T> copy(const Container& items) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= kAlignment);
    T* first = static_cast<T*>(allocate(sizeof(T[1]) * items.size()));
    std::uninitialized_copy(items.begin(), items.end(), first);
    return {first, items.size()};
  }

  std::string_view copyText(std::string_view text) { return {copy(text).data(), text.size()}; }

 private:
  static constexpr size_t kAlignment = 8;
  static constexpr size_t kFirstChunk = size_t{16} << 10;
  static constexpr size_t kDoublings = 6;

  void* allocate(size_t size) {
    size = (size + kAlignment - 1) & ~(kAlignment - 1);
    if (size > left_) {
      left_ = std::max(size, kFirstChunk << std::min(chunks_.size(), kDoublings));
      next_ = chunks_.emplace_back(std::make_unique_for_overwrite<std::byte[]>(left_)).get();
    }
    left_ -= size;
    return std::exchange(next_, next_ + size);
  }

  std::vector<std::unique_ptr<std::byte[]>> chunks_;
  std::byte* next_ = nullptr;
  size_t left_ = 0;
};

}  // namespace cvm
