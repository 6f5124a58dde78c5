// The state that all values of one machine share. Values of two runtimes never mix.
#pragma once

#include <map>

#include "runtime/heap.h"
#include "runtime/meter.h"
#include "runtime/raw_optional.h"
#include "runtime/stand_ins.h"
#include "runtime/type_table.h"

namespace cvm {

/// Finds what a reference into account storage points at now.
class StorageResolver {
 public:
  virtual ~StorageResolver() = default;
  /// A direct reference to the stored value, which the resolver keeps alive until the value leaves storage.
  /// Aborts if the path is empty or holds a value of another type.
  virtual Reference& resolve(const Reference& storageReference) = 0;
};

struct Runtime {
  Runtime();

  Meter meter;
  Heap heap;
  TypeTable types;
  StandIns standIns{types};
  /// Whether `destroy` must look at each resource: some type has an event for it, or is not known yet.
  bool inspectsDestroyed = false;
  /// Secret, so that colliding keys cannot be chosen. No result depends on it.
  uint64_t hashSeed;
  StorageResolver* storage = nullptr;
  /// The label and the name of each parameter of a function value, in turn, or nothing if they are not known.
  std::span<const std::string> (*labelsOf)(const Closure&) = [](const Closure&) {
    return std::span<const std::string>();
  };
  EscapeTable escapes;

  // Values that are made once, when first needed, and then shared. Each holds a count that is never released.
  /// The Characters and the Strings of one byte, by that byte. Null until they are made.
  std::array<String*, 128> shortCharacters{};
  std::array<String*, 128> shortStrings{};
  /// By their type and the word of their raw value.
  std::map<std::pair<const Type*, Word>, Word> enumCases;
};

}  // namespace cvm
