// The entry to the front end: parses and checks programs that share one table of types.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "compiler/check/symbols.h"

namespace cvm {

class BuiltinCatalog;
class Diagnostics;
class NameCandidates;
class TypeTable;
struct Question;

/// Finds imported programs, checking them in the same context if it has not done so yet.
class ImportResolver {
 public:
  struct Result {
    enum class Failure : uint8_t { NotFound, HasErrors, Cycle };

    const CheckedProgram* program = nullptr;
    Failure failure = Failure::NotFound;  // Where `program` is null.
    std::string explanation;              // Shown as a note beside the error.
    std::string canonical;  // If not empty, the one declaration to import, under the name that was asked for.
  };

  virtual ~ImportResolver() = default;

  /// Called for each name that the declaration lists, or once with an empty name if it lists none.
  virtual Result resolve(const ImportDecl& declaration, std::string_view name,
                         const CheckedProgram& importer) = 0;
};

/// Decides which built-ins are declared, and what may stand at the top level.
enum class ProgramKind : uint8_t {
  Script,  // Also a file of unknown purpose: under strict access, a transaction if it declares one.
  Transaction,
  Contract,  // Being deployed to an account.
  Test,
};

struct CheckOptions {
  ProgramKind kind = ProgramKind::Script;
  bool relaxedAccess = false;
  bool allowNative = false;  // `native fun` without a body.
  /// The top level may hold statements, and its variables are globals.
  bool interactive = false;
  /// An earlier interactive input. What was in scope at its end is in scope, and may be declared again. A
  /// context holds one session, so the inputs after that one can no longer be continued.
  const CheckedProgram* previous = nullptr;
  /// Leaves out the flow analyses, for code that will not run and so must not count as moving a resource.
  bool onlyTypes = false;
  /// For a debugger's question: the program that it is asked in. No member is then too private to be read.
  const CheckedProgram* askedIn = nullptr;
  ImportResolver* imports = nullptr;
  /// If set, is given the place of each statement, `else if` and condition in a function: what coverage
  /// counts.
  std::vector<SourceRange>* statements = nullptr;
  /// For `access(account)` between two programs. By default, whether their locations are equal.
  std::function<bool(const CheckedProgram&, const CheckedProgram&)> inSameAccount;
};

class CheckContext {
 public:
  explicit CheckContext(const BuiltinCatalog& catalog);
  ~CheckContext();
  CheckContext(const CheckContext&) = delete;
  CheckContext& operator=(const CheckContext&) = delete;

  /// Parses and checks a program. `source` must outlive the context. An ImportResolver may call this again.
  const CheckedProgram& check(const Source& source, std::string location, const CheckOptions& options,
                              Diagnostics& diagnostics);

  /// Checks an expression of a debugger; see question.h.
  const CheckedProgram& check(const Question& question, Diagnostics& diagnostics);

  TypeTable& types();

  /// The declaration of a composite or interface type. Null for a built-in one.
  const CompositeInfo* infoOf(const Type* type) const;

  /// Whether values of the type can be kept in an account.
  bool isStorable(const Type* type) const;
  /// Whether they can be arguments of a script or transaction.
  bool isImportable(const Type* type) const;
  /// Whether they can be the result of a script.
  bool isExportable(const Type* type) const;

  /// The values and types in scope at the end of the interactive input that was checked last.
  void considerSessionNames(NameCandidates& names) const;
  /// What may follow a checked expression and a `.`, or a `?.` if `isChained`.
  void considerMembersOf(const Expr& receiver, bool isChained, NameCandidates& names) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace cvm
