// What a record of format 1 becomes in format 2.
//
// The old encoding of values is still read, so only the records that are large enough for pages are written
// again. That needs no contract to compile, or even to be there: every declared type is read as a stand-in.
#pragma once

#include <vector>

#include "host/ledger/store.h"

namespace cvm {

inline bool mayNeedPages(const RecordKey& key, size_t bytes) {
  return mayHavePages(key.domain) && bytes > PageSizes().inlineBytes;
}

/// The changes that give `record` its pages. There are none if it cannot be read.
std::vector<Change> pagedFormOf(Store& store, const RecordKey& key, std::string_view record);

}  // namespace cvm
