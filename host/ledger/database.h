// A connection to a SQLite file, and its statements. Every failure is a FileError in a user's words.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

struct sqlite3;
struct sqlite3_stmt;

namespace cvm {

class Database {
 public:
  /// Creates the file if there is none, but reads nothing from it yet. A wait for another process ends with
  /// InterruptedWait once `*interrupt` is true; that may be null.
  Database(std::string path, const std::atomic<bool>* interrupt);
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;

  const std::string& path() const { return path_; }
  /// The start of the file as it is on disk, without letting SQLite interpret or repair it.
  std::string readHeader(size_t size);

  void execute(const char* sql);
  /// Ends the open transaction, if there is one, without its changes.
  void rollback() noexcept;

  [[noreturn]] void refuse(std::string_view reason) const;
  [[noreturn]] void refuseAsDamaged(std::string_view detail) const;

 private:
  friend class Statement;
  friend class Query;

  static int waitForTurn(void* database, int attempts);
  bool isInterrupted() const { return interrupt_ != nullptr && *interrupt_; }
  [[noreturn]] void fail(int status) const;

  std::string path_;
  const std::atomic<bool>* interrupt_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

/// Prepared on first use, and then kept.
class Statement {
 public:
  Statement(Database& database, const char* sql);

 private:
  friend class Query;

  sqlite3_stmt* prepared();

  Database& database_;
  const char* sql_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> handle_;
};

/// One use of a statement. Bytes that are bound must outlive it.
class Query {
 public:
  explicit Query(Statement& statement) : database_(statement.database_), handle_(statement.prepared()) {}
  ~Query();
  Query(const Query&) = delete;
  Query& operator=(const Query&) = delete;

  /// Each binds the next parameter.
  Query& bind(uint64_t number);
  Query& bind(std::string_view bytes);

  /// Runs to the next row, and tells whether there is one.
  bool step();
  uint64_t number(int column) const;
  /// Valid until the next step.
  std::string_view bytes(int column) const;

 private:
  Database& database_;
  sqlite3_stmt* handle_;
  int bound_ = 0;
};

}  // namespace cvm
