// `Account` itself, and the ways to come by a reference to one.
#include "runtime/ownership.h"
#include "stdlib/account/account_values.h"
#include "stdlib/catalog.h"

namespace cvm {
namespace {

Value getAccount(NativeCall& call) { return makeAccountReference(call.runtime(), call.raw(0)); }

Value createAccount(NativeCall& call) {
  Runtime& runtime = call.runtime();
  accountHostOf(call).requireTransaction("create an account");
  const Word payer = dereference(runtime, call.reference(0));
  if (!isObjectOf(payer, ObjectKind::Composite)) call.refuse();
  const uint64_t payerAddress = unboxRaw(builtinField(call, *toObject<Composite>(payer), "address").word());
  return makeAccountReference(runtime, accountHostOf(call).createAccount(payerAddress));
}

Value getBalance(NativeCall& call) {
  return boxScalar(call.runtime(), TypeKind::UFix64, accountHostOf(call).balanceOf(receiverAddress(call)));
}

/// The account that holds a resource or a contract, or nil.
Value getHolder(NativeCall& call) {
  size_t levels = 0;  // The way to the root may be a million links long.
  for (const Reference* link = call.composite(0).anchor; link != nullptr; link = link->parent) ++levels;
  call.runtime().meter.chargeBytes(levels * sizeof(Word));
  const Reference* root = owningRoot(call.composite(0));
  return root == nullptr ? Value::nil() : makeAccountReference(call.runtime(), root->account);
}

constexpr Builtin kRows[] = {
    {"", "getAccount", "view fun getAccount(_ address: Address): &Account", getAccount},
    {"", "getAuthAccount", "view fun getAuthAccount<T: &Account>(_ address: Address): T", getAccount,
     Builtin::kScriptOnly},
    {"", "Account",
     "fun Account(payer: auth(BorrowValue | Storage) &Account): "
     "auth(Storage, Contracts, Keys, Inbox, Capabilities) &Account",
     createAccount, Builtin::kCallsBack},

    {"Resource", "owner", "let owner: &Account?", getHolder, Builtin::kNeedsAnchor},
    {"Contract", "account",
     "access(self) let account: auth(Storage, Contracts, Keys, Inbox, Capabilities) &Account", getHolder},

    {"Account", "address", "let address: Address", getStoredField},
    {"Account", "balance", "let balance: UFix64", getBalance, Builtin::kCallsBack},
    {"Account", "availableBalance", "let availableBalance: UFix64", getBalance, Builtin::kCallsBack},
    {"Account", "storage", "access(mapping AccountMapping) let storage: Account.Storage", getAccountPart},
    {"Account", "contracts", "access(mapping AccountMapping) let contracts: Account.Contracts",
     getAccountPart},
    {"Account", "keys", "access(mapping AccountMapping) let keys: Account.Keys", getAccountPart},
    {"Account", "inbox", "access(mapping AccountMapping) let inbox: Account.Inbox", getAccountPart},
    {"Account", "capabilities", "access(mapping AccountMapping) let capabilities: Account.Capabilities",
     getAccountPart},
};

}  // namespace

BuiltinCatalog::Group accountBuiltins() { return kRows; }

}  // namespace cvm
