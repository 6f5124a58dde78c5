// A source text and all that has been made from it.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "compiler/check/checker.h"
#include "compiler/diagnostics/diagnostic.h"

namespace cvm {

struct Instance;
struct Module;

/// What to compile. Two equal units are one program.
struct SourceUnit {
  std::string path;      // Shown in messages, and the base of relative imports.
  std::string text;      // As it was saved: in any encoding that decoding.h accepts.
  std::string location;  // "A.0000000000000001"; if empty, "S." and the stem of `path`.
  /// The name under which it is deployed at `location`. A program without one is compiled into the .cbc
  /// of its importer.
  std::string contractName;
  ProgramKind kind = ProgramKind::Script;
  uint32_t firstLine = 1;
};

struct CompilerOptions {
  bool relaxedAccess = false;
  bool optimize = true;
  bool countsStatements = false;
  bool countsBranches = false;
  bool isDebugged = false;  // Then `optimize` must be false.

  auto operator<=>(const CompilerOptions&) const = default;
};

/// Owned by a Compiler, and alive as long as that is.
struct Program {
  struct Import {
    std::string spelling;  // What the source asks for, as in `Token from 0x1`.
    Program* program;
  };

  std::string name;  // Its module's location: "S.name" or "A.0000000000000001.Name".
  bool isDeployed = false;
  bool isClosed = false;  // Nothing imports it, which lets the optimiser see all of its types.
  bool isTest = false;    // Any of its functions may be called by name.
  CompilerOptions options;
  std::shared_ptr<const Source> source;
  uint64_t sourceHash = 0;
  /// Null while it is being checked, if it could not be decoded, and if it was loaded as bytecode.
  const CheckedProgram* checked = nullptr;
  std::vector<Diagnostic> diagnostics;
  bool hasErrors = false;
  std::vector<SourceRange> statements;  // Those that are counted, if its options ask for that.
  std::vector<Import> imports;          // Direct ones, in order.
  bool isForgotten = false;             // It or an import has changed in the ledger.
  Program* successor = nullptr;         // What `Engine::run` has compiled in its place since then.

  std::shared_ptr<const Module> module;               // Once `Compiler::generate` has made it.
  Instance* instance = nullptr;                       // Once `Engine::link` has linked it.
  std::optional<std::vector<Program*>> dependencies;  // Once it has run.

  bool isBeingChecked() const { return checked == nullptr && module == nullptr && !hasErrors; }
};

/// All that `program` imports, directly or not, each once and after its own imports.
std::vector<Program*> dependenciesOf(const Program& program);

}  // namespace cvm
