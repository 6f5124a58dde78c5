// JSON-Cadence, the format in which values enter and leave a program.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/runtime.h"

namespace cvm {

struct Composite;

struct NamedValue {
  std::string_view name;
  Value value;
};

/// Gives the fields that a program sees in an `Account` or a part of one, which itself holds only an address.
using AccountFields = std::function<std::vector<NamedValue>(const Composite&)>;

/// One line of JSON for a word in any form. Aborts with `value-not-exportable` on what has no such form.
std::string exportJson(Runtime& runtime, Word any, const AccountFields& accountFields = {});

/// Appends `text`, which is UTF-8, as a JSON string with its quotes.
void appendJsonString(std::string& out, std::string_view text);

/// The most levels of arrays and objects that JSON input may have.
constexpr size_t kMaxJsonDepth = 1024;

struct ImportHooks {
  /// The declared type with this identifier, or null. Asked only about those that the table does not hold.
  std::function<const Type*(std::string_view id)> loadType;
  /// Sees each built-in composite, such as a `PublicKey`, and may abort to refuse it.
  std::function<void(const Composite&)> validate;
  /// The checker's rule for the element type of a container that is expected only to be `AnyStruct`. It may
  /// give null. Without it, elements of different types are held as `AnyStruct`.
  const Type* (*commonSupertype)(TypeTable&, std::span<const Type* const>) = nullptr;
};

/// The value, in any form, that `json` describes. It is an instance of `expected`; otherwise this aborts
/// with `invalid-entry-point-argument` or `argument-not-importable`.
Value importJson(Runtime& runtime, std::string_view json, const Type* expected,
                 const ImportHooks& hooks = {});

/// The text of each element of a JSON array. Aborts with `invalid-entry-point-argument` if it is not one.
std::vector<std::string> splitJsonArray(std::string_view json);

}  // namespace cvm
