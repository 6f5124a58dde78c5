// Finds the members of one type by name, in logarithmic time however many there are.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

namespace cvm {

/// Names are not copied, so they must outlive the index.
template <class T>
class NameIndex {
 public:
  struct Entry {
    std::string_view name;
    T* item;
  };

  NameIndex() = default;

  /// `describe` gives the Entry for each of `members`.
  template <class Members, class Describe>
  NameIndex(Members& members, Describe describe) {
    entries_.reserve(members.size());
    for (auto& member : members) entries_.push_back(describe(member));
    std::sort(entries_.begin(), entries_.end(), precedes);
  }

  /// Null if there is none.
  T* find(std::string_view name) const {
    if (entries_.size() <= kFewNames) {
      for (const Entry& entry : entries_) {
        if (entry.name == name) return entry.item;
      }
      return nullptr;
    }
    const auto found = std::lower_bound(entries_.begin(), entries_.end(), Entry{name, nullptr}, precedes);
    return found != entries_.end() && found->name == name ? found->item : nullptr;
  }

  bool repeatsAName() const {
    const auto areAlike = [](const Entry& left, const Entry& right) { return left.name == right.name; };
    return std::adjacent_find(entries_.begin(), entries_.end(), areAlike) != entries_.end();
  }

 private:
  static constexpr size_t kFewNames = 8;

  /// Shorter names come first, so that most comparisons read no text.
  static bool precedes(const Entry& left, const Entry& right) {
    return left.name.size() != right.name.size() ? left.name.size() < right.name.size()
                                                 : left.name < right.name;
  }

  std::vector<Entry> entries_;
};

}  // namespace cvm
