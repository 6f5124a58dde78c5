// Calls the getter of each field that the catalog has for the type, as a program would.
#include "stdlib/account/account_fields.h"

#include "stdlib/account/account_values.h"
#include "stdlib/catalog.h"

namespace cvm {
namespace {

Value readField(Machine& machine, const Composite& account, const Builtin& row) {
  // Only the getter of a part looks at its result type, and that is a plain name.
  const Type* named = machine.runtime().types.find(row.declaration.substr(row.declaration.rfind(' ') + 1));
  const NativeSite::Argument receiver{account.type, 0};
  const NativeSite site{
      &row, nullptr, named != nullptr ? named : primitive(TypeKind::AnyStruct), {&receiver, 1}, {}};
  const Word frame = toWord(&account);
  NativeCall call(machine, machine.runtime(), site, &frame);
  return row.code.function(call);
}

}  // namespace

std::vector<NamedValue> accountFieldsOf(Machine& machine, const Composite& account) {
  std::vector<NamedValue> fields;
  for (const BuiltinCatalog::Group group : builtinCatalog().groups()) {
    for (const Builtin& row : group) {
      if (row.owner == account.type->id && row.declaration.find("let ") != std::string_view::npos)
        fields.push_back({row.name, readField(machine, account, row)});
    }
  }
  return fields;
}

}  // namespace cvm
