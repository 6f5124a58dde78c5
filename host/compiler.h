// Turns source texts into programs and their modules, each once, however often it is asked for.
#pragma once

#include <deque>
#include <map>

#include "host/program.h"

namespace cvm {

/// Finds the programs that import declarations name, and has the Compiler check them.
class Importer {
 public:
  struct Result {
    Program* program = nullptr;  // It may have errors, or still be being checked, which means a cycle.
    std::string explanation;     // Where it was sought, if it was not found; or the files of a cycle.
  };

  virtual ~Importer() = default;

  /// Called for each name that the declaration lists, or once with an empty name if it lists none.
  virtual Result findImport(const ImportDecl& declaration, std::string_view name,
                            const Program& importer) = 0;
};

struct CompilerOptions {
  bool relaxedAccess = false;
  bool optimize = true;
};

class Compiler {
 public:
  Compiler(const BuiltinCatalog& builtins, Importer& importer, CompilerOptions options)
      : builtins_(builtins), importer_(importer), options_(options) {}

  /// Parses and checks a unit, unless that has been done and found no error. The Importer may call this.
  Program& check(SourceUnit unit) { return check(std::move(unit), importer_, options_); }
  Program& check(SourceUnit unit, Importer& importer, CompilerOptions options);
  /// Checks statements, with relaxed access, in the scope that `previous` left.
  Program& checkInteractive(SourceUnit unit, Program* previous);

  /// The module of a program that has no errors.
  const std::shared_ptr<const Module>& generate(Program& program);

  /// Keeps a program that was loaded as bytecode.
  Program& adopt(Program program) { return programs_.emplace_back(std::move(program)); }

  /// Makes `check` start afresh with `program` and all that import it, as when a contract is updated.
  void forget(const Program& program);

  /// The text of the latest program with this path, or null.
  const Source* findSource(std::string_view path) const;

  std::deque<Program>& programs() { return programs_; }

  /// Created on first use, so that running bytecode never pays for it.
  CheckContext& context();

 private:
  struct Key {
    uint64_t textHash;
    std::string path;
    std::string name;
    ProgramKind kind;

    auto operator<=>(const Key&) const = default;
  };

  Program& decode(SourceUnit& unit);
  void runChecker(Program& program, const SourceUnit& unit, Importer& importer, CheckOptions options);

  const BuiltinCatalog& builtins_;
  Importer& importer_;
  CompilerOptions options_;
  std::deque<Program> programs_;
  std::map<Key, Program*> cache_;
  std::unique_ptr<CheckContext> context_;  // After the programs, whose sources must outlive it.
};

}  // namespace cvm
