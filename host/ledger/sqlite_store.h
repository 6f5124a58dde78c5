// A store in one SQLite file. A commit is on disk when it returns, and processes take turns.
#pragma once

#include <atomic>
#include <memory>

#include "host/environment.h"
#include "host/ledger/store.h"

namespace cvm {

/// A file that is missing or empty becomes a new ledger. One that is damaged, newer than this build or not
/// a ledger is refused with a FileError, and left as it is.
std::unique_ptr<Store> openSqliteStore(const std::string& path, const std::atomic<bool>* interrupt,
                                       MigrationObserver observer = {});

}  // namespace cvm
