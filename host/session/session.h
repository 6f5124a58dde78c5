// Statements that run one input at a time, each in the scope of those that succeeded before.
//
// Each input is a module of its own and runs as a transaction. One that fails declares nothing and leaves
// the ledger as it was, but what it has assigned to earlier variables stays.
#pragma once

#include "host/engine.h"

namespace cvm {

/// Whole lines of a session.
struct SessionInput {
  std::string text;
  uint32_t firstLine = 1;
};

class Session {
 public:
  /// `path` names the session in messages, as if all its inputs were one file.
  Session(EngineOptions options, std::string path);

  /// The value of each expression is logged; in ValueFormat::Json the last is also the result.
  Report evaluate(const SessionInput& input);
  /// Checks one expression without running it, and logs its static type.
  Report showType(const SessionInput& input);

  /// The names that could stand at the end of `line` and that start with the word that is there, sorted.
  std::vector<std::string> complete(std::string_view line);

  /// Forgets every definition, and frees the values.
  void reset();

 private:
  enum class Purpose : bool { Run, Ask };

  Program& check(const SessionInput& input, Purpose purpose);
  /// Nothing if the machine was replaced, and with it the definitions that `program` was checked against.
  std::optional<Report> run(Program& program);
  void runStatements(Program& program, Report& report);
  void forgetDefinitions();
  void allowForAbandoned(size_t bytes);

  Engine engine_;
  std::string path_;
  uint64_t machineNumber_;
  unsigned inputCount_ = 0;
  unsigned questionCount_ = 0;
  const Program* latest_ = nullptr;  // The last input that succeeded.
  Instance* printer_ = nullptr;      // See printer.h.
  size_t abandonedBytes_ = 0;
};

/// The letters, digits and underscores with which `text` ends.
std::string_view lastWordOf(std::string_view text);

}  // namespace cvm
