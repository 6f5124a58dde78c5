// What has been made of each source text, for any number of engines that take turns on it.
//
// A text means the same wherever its imports do. So each checked tree is kept under the trees that its
// imports led to, and an engine that finds the same ones takes it as it is, with its module. That holds for
// the two engines of a test file, for the next test file, and for a contract that is deployed again after a
// snapshot.
//
// Trees point into one table of types, which checking adds to. A cache therefore serves one thread at a time.
#pragma once

#include <deque>
#include <map>

#include "host/program.h"
#include "vm/machine.h"

namespace cvm {

class CompilationCache {
 public:
  /// What the checker asked for. It asks the same of a text each time.
  struct ImportRequest {
    const ImportDecl* declaration;
    std::string_view name;
  };
  /// For each request, the program that it led to, and the canonical name if it has one.
  using Answers = std::vector<std::pair<const CheckedProgram*, std::string>>;

  /// A check that found no error.
  struct Acceptance {
    const CheckedProgram* checked;
    std::vector<Diagnostic> warnings;
    std::vector<SourceRange> statements;
  };

  /// A unit, with the options that it is compiled under.
  struct Entry {
    Program decoded;  // As it is before it is checked.
    std::vector<ImportRequest> requests;
    std::map<Answers, Acceptance> acceptances;
  };

  explicit CompilationCache(const BuiltinCatalog& builtins) : builtins_(builtins) {}

  /// Decodes the text if it is new. `unit.location` must be set.
  Entry& entryOf(SourceUnit unit, CompilerOptions options);
  /// The same for a text that is checked only once.
  const Program& decodeOnce(SourceUnit unit, CompilerOptions options);

  /// Where the module of a checked program is kept; null until someone has generated it.
  std::shared_ptr<const Module>& moduleOf(const Program& program) {
    return modules_[{program.checked, program.isClosed, program.isTest}];
  }

  /// Those of them that a machine has verified.
  VerifiedModules& verified() { return verified_; }

  /// Created on first use, so that running bytecode never pays for it.
  CheckContext& context();
  /// Nothing is freed before the cache is, and all that it holds grows with this.
  size_t sourceBytes() const { return sourceBytes_; }

 private:
  struct Key {
    std::string location;
    std::string contractName;
    std::string path;
    ProgramKind kind;
    uint32_t firstLine;
    CompilerOptions options;
    std::string text;

    auto operator<=>(const Key&) const = default;
  };

  Program decode(SourceUnit unit, CompilerOptions options);

  const BuiltinCatalog& builtins_;
  std::map<Key, Entry> entries_;
  std::deque<Program> decodedOnce_;
  std::map<std::tuple<const CheckedProgram*, bool, bool>, std::shared_ptr<const Module>> modules_;
  VerifiedModules verified_;
  size_t sourceBytes_ = 0;
  std::unique_ptr<CheckContext> context_;  // After the sources, which must outlive it.
};

}  // namespace cvm
