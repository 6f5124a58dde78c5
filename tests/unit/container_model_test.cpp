// Random copies, writes and references on nested containers, against a model that copies eagerly.
//
// Each variable is a `{Int: [[Int]]}`. The model gives every inner array an identity through a shared pointer
// and copies deeply, which is what Cadence specifies; the runtime must be indistinguishable from it.
#include <algorithm>
#include <memory>
#include <random>

#include "runtime/dictionary.h"
#include "runtime/ownership.h"
#include "runtime/print.h"
#include "tests/unit/catch.h"
#include "tests/unit/values.h"

namespace cvm {
namespace {

using Row = std::shared_ptr<std::vector<int64_t>>;
using Table = std::vector<Row>;
using Catalog = std::vector<std::pair<int64_t, Table>>;

Row copyOf(const Row& row) { return std::make_shared<std::vector<int64_t>>(*row); }

Table copyOf(Table table) {
  for (Row& row : table) row = copyOf(row);
  return table;
}

Catalog copyOf(Catalog catalog) {
  for (auto& entry : catalog) entry.second = copyOf(entry.second);
  return catalog;
}

std::string show(int64_t number) { return std::to_string(number); }
std::string show(const Row& row);
std::string show(const std::pair<int64_t, Table>& entry);

template <class Item>
std::string show(const std::vector<Item>& items, char open = '[', char close = ']') {
  std::string text(1, open);
  for (const Item& item : items) text += (text.size() > 1 ? ", " : "") + show(item);
  return text + close;
}

std::string show(const Row& row) { return show(*row); }
std::string show(const std::pair<int64_t, Table>& entry) {
  return show(entry.first) + ": " + show(entry.second);
}

class Experiment {
 public:
  explicit Experiment(uint32_t seed) : random_(seed) {
    for (Variable& variable : variables_) variable.word = makeDictionary(runtime_, catalogType_).take();
  }

  void step() {
    Variable& target = variables_[below(variables_.size())];
    Variable& source = variables_[below(variables_.size())];
    const size_t choice = below(16);
    if (choice == 0) return assign(target, source);
    if (choice == 1) return removeKey(target);
    if (choice < 4 || target.model.empty()) return putTable(target, source);
    if (choice < 7 && !references_.empty()) return useReference();
    changeTable(target, target.model[below(target.model.size())]);
  }

  /// Empty if the runtime agrees with the model.
  std::string difference() {
    for (const Variable& variable : variables_) {
      const std::string actual = printValue(runtime_, variable.word);
      if (actual != show(variable.model, '{', '}'))
        return actual + " is not " + show(variable.model, '{', '}');
    }
    for (const auto& [reference, row] : references_) {
      const std::string actual = printValue(runtime_, reference.word());
      if (actual != show(row)) return "the reference to " + show(row) + " shows " + actual;
    }
    return {};
  }

 private:
  static constexpr size_t kKeys = 12;
  static constexpr size_t kMostReferences = 6;

  struct Variable {
    Word word;
    Catalog model;
  };

  size_t below(size_t bound) { return random_() % bound; }

  Dictionary& writable(Variable& variable) {
    makeUnique(runtime_, variable.word);
    return *toObject<Dictionary>(variable.word);
  }

  Array& writable(Word& place) {
    makeUnique(runtime_, place);
    return *toObject<Array>(place);
  }

  void assign(Variable& target, const Variable& source) {
    release(std::exchange(target.word, transfer(runtime_, source.word).take()));
    target.model = copyOf(source.model);
  }

  void removeKey(Variable& target) {
    const auto key = static_cast<int64_t>(below(kKeys));
    removeEntry(runtime_, writable(target), makeSmall(key));
    std::erase_if(target.model, [key](const auto& entry) { return entry.first == key; });
  }

  /// Stores a copy of one of the tables of `source`, or an empty one.
  void putTable(Variable& target, const Variable& source) {
    Value value = makeArray(runtime_, catalogType_->element);
    Table table;
    if (!source.model.empty()) {
      const auto& [from, original] = source.model[below(source.model.size())];
      value =
          transfer(runtime_, findEntry(runtime_, *toObject<Dictionary>(source.word), makeSmall(from))->value);
      table = copyOf(original);
    }
    const auto key = static_cast<int64_t>(below(kKeys));
    putEntry(runtime_, writable(target), makeSmall(key), value);
    auto entry = std::ranges::find(target.model, key, &Catalog::value_type::first);
    if (entry == target.model.end()) entry = target.model.insert(entry, {key, {}});
    entry->second = table;
  }

  void changeTable(Variable& owner, Catalog::value_type& entry) {
    Array& array = writable(findEntry(runtime_, writable(owner), makeSmall(entry.first))->value);
    Table& table = entry.second;
    const size_t index = below(table.size() + 1);
    const auto position = table.begin() + static_cast<ptrdiff_t>(index);
    const size_t choice = below(5);
    if (index == table.size()) {
      appendElement(runtime_, array, arrayOf(runtime_, kIntType, {}));
      table.push_back(std::make_shared<std::vector<int64_t>>());
    } else if (choice == 0) {
      removeElement(runtime_, array, index);
      table.erase(position);
    } else if (choice == 1) {
      insertElement(runtime_, array, index, transfer(runtime_, array.load(array.length - 1)));
      table.insert(position, copyOf(table.back()));
    } else if (choice == 2) {
      changeRow(writable(array.elements<Word>()[index]), *table[index]);
    } else {
      borrow(owner, array, writable(array.elements<Word>()[index]), table[index]);
    }
  }

  void borrow(const Variable& owner, const Array& table, const Array& row, const Row& model) {
    const Value outer = makeReference(runtime_, owner.word);
    const Value middle = makeReference(runtime_, toWord(&table), &outer.as<Reference>());
    references_.emplace_back(makeReference(runtime_, toWord(&row), &middle.as<Reference>()), model);
    if (references_.size() > kMostReferences) references_.erase(references_.begin());
  }

  void useReference() {
    const auto& [reference, row] = references_[below(references_.size())];
    changeRow(*toObject<Array>(dereference(runtime_, reference.as<Reference>())), *row);
  }

  void changeRow(Array& array, std::vector<int64_t>& row) {
    const size_t index = below(row.size() + 1);
    const Value number = Value::smallInt(++counter_);
    if (index == row.size()) {
      appendElement(runtime_, array, number);
      row.push_back(counter_);
    } else {
      setElement(runtime_, array, index, number);
      row[index] = counter_;
    }
  }

  Runtime runtime_;
  std::mt19937 random_;
  const Type* catalogType_ =
      runtime_.types.dictionary(kIntType, runtime_.types.array(runtime_.types.array(kIntType)));
  std::array<Variable, 3> variables_{};
  std::vector<std::pair<Value, Row>> references_;
  int64_t counter_ = 0;
};

}  // namespace

TEST_CASE("copy-on-write containers behave as eager copies", "[containers][property]") {
  for (uint32_t seed = 1; seed <= 20; ++seed) {
    Experiment experiment(seed);
    for (int step = 0; step < 400; ++step) {
      experiment.step();
      CAPTURE(seed, step);
      REQUIRE(experiment.difference() == "");
    }
  }
}

}  // namespace cvm
