// A compiled program in memory: what the compiler makes, a .cbc file holds and a machine links.
//
// A module is plain data that refers to other modules and to built-ins only by name, so that it can be
// shared between machines. It says nothing about reference counts, field offsets or frame layout; the loader
// derives those, and so bytecode cannot get them wrong.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "vm/bytecode/opcode.h"

namespace cvm {

using TypeIndex = uint32_t;

constexpr uint32_t kNoIndex = UINT32_MAX;

/// Bytecode that is damaged, does not verify, or does not fit the modules it is linked with.
struct LoadError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A type, in terms of earlier entries.
struct TypeEntry {
  TypeKind kind;
  bool flag = false;  // A function is `view`; a reference's entitlements are a disjunction.
  uint64_t size = 0;  // Of a ConstantArray; one for a function that is a constructor.
  /// `Type::element` if there is one; then a dictionary's key, a function's parameters, an intersection's
  /// interfaces or a reference's entitlements.
  std::vector<TypeIndex> parts;
  std::string location;  // Of a named type; empty for a built-in one.
  std::string qualifiedName;
};

/// A named type that this module declares. Mirrors Nominal.
struct TypeDefinition {
  struct Field {
    std::string name;
    TypeIndex type;
    bool mayBeReadUnset = false;  // See Layout::Field.
  };
  struct Method {
    std::string name;
    uint32_t function;
  };
  struct Relation {
    TypeIndex from;
    TypeIndex to;
  };

  TypeIndex type;
  CompositeKind kind = CompositeKind::Struct;
  bool isResource = false;
  bool includesIdentity = false;
  TypeIndex base = kNoIndex;
  uint32_t caseCount = 0;
  std::vector<TypeIndex> conformances;
  std::vector<Relation> relations;
  std::vector<Field>
      fields;  // Also of an interface. A resource's begin with `uuid`; an enum's is `rawValue`.
  /// Of a composite. The first parameter of each is the composite itself. `kInitializerName` and
  /// `kDestroyEventsName` are among them if the type has those.
  std::vector<Method> methods;
};

constexpr std::string_view kInitializerName = "init";
/// Gives the `ResourceDestroyed` events of a resource, as an array in the order in which they are emitted.
constexpr std::string_view kDestroyEventsName = "$destroyed";
/// Opens the name of a closure that only passes its arguments on. Stack traces leave it out.
constexpr std::string_view kForwarderPrefix = "$forward ";
/// The function that runs a transaction: its parameters are the transaction's, then those of `prepare`.
constexpr std::string_view kTransactionName = "$transaction";
/// The function that runs the top-level statements of an interactive program. It takes a `fun(Any): Void`,
/// and calls it with the value of each expression statement that is not Void.
constexpr std::string_view kStatementsName = "$statements";

struct Constant {
  /// A concrete number type, Bool, Address, Void, `Never?` (nil), String, Character, a concrete path type,
  /// Type or an enum.
  TypeIndex type;
  /// A raw value; for a tagged number, 1 if it is negative; for a Type, its TypeIndex; for an enum, the case.
  uint64_t bits = 0;
  /// NFC text; a path's identifier; the magnitude of a tagged number, little-endian with no zero at the end.
  std::string bytes;
};

struct CodePosition {
  uint32_t source = 0;  // Of Module::sources.
  uint32_t line = 0;
  uint32_t column = 0;
  /// For inlined code, the earlier position of the call and the name of the function that was inlined.
  uint32_t caller = kNoIndex;
  uint32_t function = kNoIndex;
};

/// A variable or a parameter. The optimiser may leave one with no register, and it is then not listed.
struct Local {
  enum class Role : uint8_t {
    Variable,
    Capture,
    FieldOfSelf,  // A resource of a transaction, listed only for its `moved`: no other field can be moved.
  };

  /// What only a function that `isDebugged` says.
  struct Details {
    Role role = Role::Variable;
    bool isIndirect = false;    // Its home holds a reference to it.
    Register moved = kNoIndex;  // For a resource: a Bool that is true once it has left.
    uint32_t source = 0;        // Where it is declared: one of Module::sources, and a byte of that.
    uint32_t offset = 0;
  };

  std::string name;
  Register home = 0;   // Holds its value, or the cell that does.
  uint32_t begin = 0;  // It is in scope, and has been written, from this instruction up to `end`.
  uint32_t end = 0;
  Details details;
};

struct Function {
  std::string name;      // "main" or "Token.Vault.deposit". Top-level functions and methods are unique.
  std::string location;  // Of the module that defines it, if that is another; then there is no code.
  TypeIndex type = 0;    // A function type.
  /// Only ever called as a value. Only such a function has captures, or may use GetClosure.
  bool isClosure = false;
  /// Its first parameter is the receiver, which is an alias and not a copy. It is never a value.
  bool isMethod = false;
  /// Compiled for the debugger: `locals` is complete and exact, and the loader keeps each of them readable.
  /// A file never holds such a function, so only the compiler vouches for that table.
  bool isDebugged = false;
  std::vector<TypeIndex> captures;
  std::vector<TypeIndex> registers;  // The parameters come first.
  std::vector<Instruction> code;
  std::vector<Register> lists;
  std::vector<Local> locals;  // Its own, and not those of inlined code.
  /// Of a function that can be a value: the label and the name of each parameter, in turn. JSON-Cadence shows
  /// them.
  std::vector<std::string> labels;
};

struct Global {
  std::string name;
  std::string location;  // Of the module that defines it, if that is another.
  TypeIndex type = 0;
  uint32_t initializer = kNoIndex;  // A function without parameters that gives the first value.
};

struct BuiltinUse {
  std::string owner;
  std::string name;
  TypeIndex ownerType = kNoIndex;  // For a static member.
  std::vector<TypeIndex> typeArguments;
};

struct SourceText {
  std::string path;
  std::string text;
};

/// A program that this one was compiled against.
struct Import {
  std::string location;
  uint64_t sourceHash = 0;  // XXH3 of its source text, to tell when it has changed.
};

struct Module {
  std::string location;  // "S.name" or "A.0000000000000001.Name": unique among linked modules.
  bool relaxedAccess = false;
  bool optimized = true;
  /// The module's own first. The others hold the conditions and default functions that it inherits.
  std::vector<SourceText> sources;
  std::vector<Import> imports;
  std::vector<std::string> names;
  std::vector<TypeEntry> types;
  std::vector<TypeDefinition> definitions;
  std::vector<Constant> constants;
  std::vector<BuiltinUse> builtins;
  std::vector<Global> globals;
  std::vector<Function> functions;
  std::vector<CodePosition> positions;
  uint32_t transactionCount = 0;
  uint32_t authorizerCount = 0;  // How many of the transaction function's parameters are signers.
  /// The checker's verdicts on the parameters and the result of `main`, which matter only when it is run.
  bool mainTakesImportables = true;
  bool mainGivesExportable = true;
};

}  // namespace cvm
