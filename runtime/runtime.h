// The state that all values of one machine share. Values of two runtimes never mix.
#pragma once

#include "runtime/heap.h"
#include "runtime/meter.h"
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
  /// Secret, so that colliding keys cannot be chosen. No result depends on it.
  uint64_t hashSeed;
  StorageResolver* storage = nullptr;
};

}  // namespace cvm
