#include "host/ledger/database.h"

#include <sqlite3.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <system_error>

#include "host/environment.h"

namespace cvm {
namespace {

constexpr int kPatienceSeconds = 60;

/// Why SQLite could not open the file, or nothing. Its own `errno` is of no use: that is left over from its
/// last try, which is to open for reading what it could not create.
std::string obstacleTo(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::path full = fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  const size_t longest = static_cast<size_t>(sqlite3_vfs_find(nullptr)->mxPathname) - std::strlen("-journal");
  if (full.native().size() > longest)
    return "its full path has more than the " + std::to_string(longest) + " bytes that SQLite allows";
  if (access(path.c_str(), R_OK) == 0) return {};
  if (errno != ENOENT) return std::generic_category().message(errno);
  const std::string folder = full.parent_path();
  if (access(folder.c_str(), W_OK | X_OK) == 0) return {};
  return "cannot create it in '" + folder + "': " + std::generic_category().message(errno);
}

}  // namespace

Database::Database(std::string path, const std::atomic<bool>* interrupt)
    : path_(std::move(path)), interrupt_(interrupt), handle_(nullptr, sqlite3_close_v2) {
  struct stat status {};
  if (stat(path_.c_str(), &status) == 0 && !S_ISREG(status.st_mode)) refuse("it is not a regular file");
  // With a folder in front, no name is taken for a URI or for ":memory:".
  const std::string literalPath = path_.starts_with('/') ? path_ : "./" + path_;
  sqlite3* handle = nullptr;
  const int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
  const int opened = sqlite3_open_v2(literalPath.c_str(), &handle, flags, nullptr);
  handle_.reset(handle);
  if (opened != SQLITE_OK) {
    if (const std::string obstacle = obstacleTo(path_); !obstacle.empty()) refuse(obstacle);
    fail(opened);
  }
  sqlite3_busy_handler(handle, waitForTurn, this);
  sqlite3_db_config(handle, SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr);
  sqlite3_db_config(handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
}

// Asks again every millisecond. SQLite's own handler waits ever longer, and so would never get a turn
// beside a process that commits without pause.
int Database::waitForTurn(void* database, int attempts) {
  sqlite3_sleep(1);
  const bool givesUp =
      static_cast<Database*>(database)->isInterrupted() || attempts >= kPatienceSeconds * 1000;
  return givesUp ? 0 : 1;
}

// Through SQLite's own descriptor, because closing another would drop this process's locks on the file.
std::string Database::readHeader(size_t size) {
  sqlite3_file* file = nullptr;
  sqlite3_int64 fileSize = 0;
  int status = sqlite3_file_control(handle_.get(), "main", SQLITE_FCNTL_FILE_POINTER, &file);
  if (status == SQLITE_OK) status = file->pMethods->xFileSize(file, &fileSize);
  // SQLite takes a file of one byte for an empty one, and would write over it.
  struct stat onDisk {};
  if (fileSize == 0 && stat(path_.c_str(), &onDisk) == 0 && onDisk.st_size == 1) fileSize = 1;
  std::string header(std::min(size, static_cast<size_t>(fileSize)), '\0');
  if (status == SQLITE_OK && !header.empty()) {
    status = file->pMethods->xRead(file, header.data(), static_cast<int>(header.size()), 0);
  }
  if (status != SQLITE_OK) fail(status);
  return header;
}

void Database::execute(const char* sql) {
  const int status = sqlite3_exec(handle_.get(), sql, nullptr, nullptr, nullptr);
  if (status != SQLITE_OK) fail(status);
}

void Database::rollback() noexcept {
  if (sqlite3_get_autocommit(handle_.get()) == 0)
    sqlite3_exec(handle_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
}

void Database::refuse(std::string_view reason) const {
  throw FileError("cannot use the ledger '" + path_ + "': " + std::string(reason));
}

void Database::refuseAsDamaged(std::string_view detail) const {
  refuse("it is damaged (" + std::string(detail) + "); restore it from a copy");
}

void Database::fail(int status) const {
  const int systemError = sqlite3_system_errno(handle_.get());
  if (sqlite3_extended_errcode(handle_.get()) == SQLITE_IOERR_DIR_FSYNC) {
    // This comes after the journal is removed, which is the commit.
    refuse("the commit stands, but the disk did not confirm it, so a power cut may undo it");
  }
  switch (status & 0xFF) {
    case SQLITE_BUSY:
      if (isInterrupted())
        throw InterruptedWait("interrupted while another process held the ledger '" + path_ +
                              "'; nothing was changed");
      refuse("another process has held it for " + std::to_string(kPatienceSeconds) + " seconds");
    case SQLITE_FULL: refuse("the disk is full; nothing was changed");
    case SQLITE_READONLY: refuse("it or its folder is read-only; nothing was changed");
    case SQLITE_NOMEM: throw std::bad_alloc();
    case SQLITE_CANTOPEN:
    case SQLITE_IOERR:
      refuse(systemError != 0 ? std::generic_category().message(systemError) : sqlite3_errstr(status));
    case SQLITE_ERROR:
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB: refuseAsDamaged(sqlite3_errmsg(handle_.get()));
    default: refuse(sqlite3_errstr(status));
  }
}

Statement::Statement(Database& database, const char* sql)
    : database_(database), sql_(sql), handle_(nullptr, sqlite3_finalize) {}

sqlite3_stmt* Statement::prepared() {
  if (handle_ == nullptr) {
    sqlite3_stmt* handle = nullptr;
    const int status = sqlite3_prepare_v2(database_.handle_.get(), sql_, -1, &handle, nullptr);
    if (status != SQLITE_OK) database_.fail(status);
    handle_.reset(handle);
  }
  return handle_.get();
}

Query::~Query() {
  sqlite3_reset(handle_);
  sqlite3_clear_bindings(handle_);
}

Query& Query::bind(uint64_t number) {
  sqlite3_bind_int64(handle_, ++bound_, static_cast<sqlite3_int64>(number));
  return *this;
}

Query& Query::bind(std::string_view bytes) {
  // A null pointer would bind NULL rather than no bytes.
  const char* data = bytes.empty() ? "" : bytes.data();
  const int status = sqlite3_bind_blob64(handle_, ++bound_, data, bytes.size(), SQLITE_STATIC);
  if (status != SQLITE_OK) database_.fail(status);
  return *this;
}

bool Query::step() {
  const int status = sqlite3_step(handle_);
  if (status != SQLITE_ROW && status != SQLITE_DONE) database_.fail(status);
  return status == SQLITE_ROW;
}

uint64_t Query::number(int column) const {
  return static_cast<uint64_t>(sqlite3_column_int64(handle_, column));
}

std::string_view Query::bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(handle_, column));
  return {data, static_cast<size_t>(sqlite3_column_bytes(handle_, column))};
}

}  // namespace cvm
