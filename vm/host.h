// What a machine needs from the program that embeds it.
#pragma once

#include <string_view>

#include "runtime/object.h"

namespace cvm {

class Host {
 public:
  virtual ~Host() = default;

  virtual void log(std::string_view line) = 0;
  /// `event` is a composite of an event type.
  virtual void emit(const Value& event) = 0;
  /// How many uuids have been given out. The machine counts in it, for as long as that lives.
  virtual uint64_t& uuidCount() = 0;

  /// A root reference to the value of a contract that the machine does not hold (`Machine::setContract`).
  /// The machine keeps it until `Machine::forgetContracts`.
  virtual Value loadContract(const Type* contract) = 0;

  /// Links the program that declares the type with this identifier, if there is one, and gives the type.
  virtual const Type* loadType(std::string_view id) = 0;
};

}  // namespace cvm
