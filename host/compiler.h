// Turns source texts into programs and their modules, each once, however often it is asked for.
#pragma once

#include <deque>
#include <unordered_map>

#include "host/compilation_cache.h"
#include "host/support/large_stack.h"

namespace cvm {

/// Finds the programs that import declarations name, and has the Compiler check them.
class Importer {
 public:
  struct Result {
    Program* program = nullptr;  // It may have errors, or still be being checked, which means a cycle.
    std::string explanation;     // Where it was sought, if it was not found; or the files of a cycle.
    std::string canonical;  // If not empty, the one declaration to import, under the name that was asked for.
  };

  virtual ~Importer() = default;

  /// Called for each name that the declaration lists, or once with an empty name if it lists none.
  virtual Result findImport(const ImportDecl& declaration, std::string_view name,
                            const Program& importer) = 0;
};

/// What an import asks for, as `Program::Import` and .cbc files record it. It never changes. Where the import
/// has a canonical name, the record goes on with `kCanonicalMark` and that name.
std::string spellImport(const ImportDecl& declaration, std::string_view name);
inline constexpr std::string_view kCanonicalMark = " is ";

class Compiler {
 public:
  /// Programs that import one another in a chain.
  static constexpr unsigned kMaxImportDepth = 256;

  Compiler(std::shared_ptr<CompilationCache> cache, Importer& importer, CompilerOptions options)
      : cache_(std::move(cache)), importer_(importer), options_(options) {}

  /// Parses and checks a unit, unless that has been done and found no error. The Importer may call this.
  Program& check(SourceUnit unit) { return check(std::move(unit), importer_, options_); }
  Program& check(SourceUnit unit, Importer& importer, CompilerOptions options);
  /// Checks statements, with relaxed access, in the scope that `previous` left.
  Program& checkInteractive(SourceUnit unit, const Program* previous, bool onlyTypes);

  /// The module of a program that has no errors.
  const std::shared_ptr<const Module>& generate(Program& program);

  /// Keeps a program that was loaded as bytecode.
  Program& adopt(Program program) { return programs_.emplace_back(std::move(program)); }

  /// Makes `check` start afresh with these and all that import them, as when contracts are updated.
  void forget(std::vector<Program*> changed);
  /// Makes `check` start afresh with all that is not deployed, whose imports may since have changed.
  void forgetUndeployed();

  /// The text of the latest program with this path and line, or null.
  const Source* findSource(std::string_view path, uint32_t line) const;

  std::deque<Program>& programs() { return programs_; }
  const CompilerOptions& options() const { return options_; }
  LargeStack& stack() { return stack_; }

  CheckContext& context() { return cache_->context(); }

 private:
  using Entry = CompilationCache::Entry;

  /// With an entry, takes an earlier acceptance from it if the imports are the same, and otherwise adds one.
  void runChecker(Program& program, const std::string& location, Importer& importer, CheckOptions options,
                  Entry* entry = nullptr);
  void describeEntryPoint(const Program& program, Module& module);

  std::shared_ptr<CompilationCache> cache_;
  Importer& importer_;
  CompilerOptions options_;
  std::deque<Program> programs_;
  std::unordered_map<const Entry*, Program*> current_;  // What `check` gives for each.
  bool holdsFailures_ = false;  // Those are current only until the next outermost check.
  unsigned depth_ = 0;          // Of checks within checks.
  LargeStack stack_;
};

}  // namespace cvm
