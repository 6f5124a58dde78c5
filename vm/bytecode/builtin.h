// How a built-in function or field is declared: its signature for the checker beside its native code.
// The standard library supplies the rows; the compiler and the loader only look them up.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "vm/bytecode/opcode.h"

namespace cvm {

class NativeCall;
class Value;

using NativeFunction = Value (*)(NativeCall&);

/// The built-ins for which the compiler writes more than one instruction, or which it must know to do better.
enum class Expansion : uint8_t {
  None,
  Panic,
  Assert,
  TypeConstant,  // `Type<T>()`
  Conversion,    // `UInt8(x)`, `Address(x)`
  Minimum,
  Maximum,
  Text,    // What a string template would show.
  Field,   // A field like any that a composite declares.
  Method,  // A method like any that a composite declares.
  MapOptional,
  Map,
  Filter,
  Contains,
  ForEachKey,
  Keys,
  Values,
};

/// What a use of a built-in becomes. An expansion that also has native code falls back on that.
struct BuiltinCode {
  constexpr BuiltinCode(NativeFunction native = nullptr) : function(native) {}
  constexpr BuiltinCode(Opcode instruction) : opcode(instruction) {}
  constexpr BuiltinCode(Expansion how, NativeFunction native = nullptr) : function(native), expansion(how) {}

  NativeFunction function = nullptr;
  /// Its inputs are the receiver and then the arguments.
  std::optional<Opcode> opcode;
  Expansion expansion = Expansion::None;
};

struct Builtin {
  enum Flags : uint16_t {
    kNone = 0,
    kStatic = 1,        // Reached through the owner's name, as in `String.join`; there is no receiver.
    kMutates = 2,       // Changes its receiver in place.
    kLastOptional = 4,  // The last argument may be left out, as in `assert`.
    kScriptOnly = 8,    // Not declared in transactions and contracts, as `getAuthAccount`.
    kTestOnly = 16,     // Declared only for `cvm test`.
    kCallsBack = 32,    // May run Cadence code, or change values other than its receiver.
    kVariadic = 64,     // Takes any further arguments, as `Account.Contracts.add`.

    kNeedsAnchor = 2048,  // Finds its answer through the anchor of its receiver, as `owner` does.

    // For members of arrays, dictionaries and optionals.
    /// Neither copies nor drops an element. Only such a member exists on a container of resources, so a row
    /// that forgets to say what it does cannot duplicate one.
    kConserves = 128,
    kComparesElements = 256,  // Needs elements that `==` can compare.
    kLendsElements = 512,     // Through a reference, `Element` is a reference too, as an index would give.
    kKeepsSize = 1024,        // The array that it gives has the size of a constant-sized receiver.
  };

  /// What the type argument must be, beyond the bound in the declaration.
  enum class TypeArgument : uint8_t {
    Free,
    Inhabited,        // Not `Never`.
    ConcreteInteger,  // Not `Never`, nor a supertype such as `Integer`.
    SizedReceiver,    // `[Element; N]`.
  };

  /// Empty for a global. Otherwise the identifier of a type ("String", "Account.Storage"), or a family:
  ///   "Any" (every value), "Resource", "Attachable" (structs and resources), "Number" (each number type),
  ///   "Path" (each path type), "Array" (both kinds), "VariableArray", "ConstantArray", "Dictionary",
  ///   "Optional", "Capability", "InclusiveRange", "Contract" (every contract).
  std::string_view owner;
  /// The member's name. A static member named "init" is what calling the owner's name does: `UInt8(x)`.
  std::string_view name;
  /// A Cadence declaration without a body, parsed on first use; access defaults to `access(all)`:
  ///   "let length: Int"
  ///   "access(Mutate | Insert) fun append(_ element: Element)"
  ///   "access(Storage | BorrowValue) view fun borrow<T: &Any>(from: StoragePath): T?"
  /// `Self` is the owner's type, `Element` its `Type::element`, and `Key` a dictionary's key type.
  std::string_view declaration;
  BuiltinCode code;
  uint16_t flags = kNone;
  TypeArgument typeArgument = TypeArgument::Free;

  constexpr bool has(Flags flag) const { return (flags & flag) != 0; }
};

/// Every built-in, in the groups in which the standard library defines them.
class BuiltinCatalog {
 public:
  using Group = std::span<const Builtin>;

  constexpr explicit BuiltinCatalog(std::span<const Group> groups) : groups_(groups) {}

  std::span<const Group> groups() const { return groups_; }

  const Builtin* find(std::string_view owner, std::string_view name) const {
    for (const Group group : groups_) {
      for (const Builtin& builtin : group) {
        if (builtin.name == name && builtin.owner == owner) return &builtin;
      }
    }
    return nullptr;
  }

 private:
  std::span<const Group> groups_;
};

}  // namespace cvm
