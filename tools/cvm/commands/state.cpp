// `cvm state`: shows what the accounts of a ledger hold.
#include <unistd.h>

#include "compiler/diagnostics/render.h"
#include "host/ledger/account_listing.h"
#include "host/ledger/ledger.h"
#include "host/ledger/paging/page_changes.h"
#include "host/support/files.h"
#include "host/support/joined.h"
#include "tools/cli/console.h"
#include "tools/cli/engine_flags.h"
#include "tools/cvm/commands/commands.h"

namespace cvm {
namespace {

constexpr std::array kFlags = {&kJson, &kState, &kImportFolder, &kConfigPath, &kShortConfigPath};

std::string asText(const AccountListing& listing) {
  std::string text =
      "account " + addressToString(listing.address) + (listing.isEmpty() ? " is empty\n" : "\n");
  for (const auto& [title, items] : listing.sections) {
    if (!items.empty()) text.append("  ").append(title).append("\n");
    for (const auto& [name, value, error] : items) {
      text.append("    ").append(printable(name));
      if (!value.empty()) text.append(" = ").append(printable(value));
      if (!error.empty()) text.append(": ").append(printable(error));
      text.append("\n");
    }
  }
  return text;
}

Json asJson(const AccountListing& listing) {
  const auto itemJson = [](const auto& item) {
    JsonObject object{{"name", item.name}};
    if (!item.value.empty()) object.add("value", Json::verbatim(item.value));
    if (!item.error.empty()) object.add("error", item.error);
    return object;
  };
  JsonObject account{{"address", addressToString(listing.address)}};
  for (const auto& [title, items] : listing.sections) account.add(title, Json::array(items, itemJson));
  return account;
}

ExitStatus showState(const CommandLine& line) {
  line.allowOperands(1);
  const std::optional<std::string> path = line.value(kState);
  if (!path) throw UsageError("name the ledger with --state FILE");
  std::vector<uint64_t> addresses;
  for (const std::string& operand : line.operands()) addresses.push_back(parseAccount(operand, line));
  if (access(path->c_str(), F_OK) != 0) throw FileError("there is no ledger '" + *path + "'");

  Engine engine(compilingOptions(line));
  Store& store = Ledger::of(engine).store();
  const bool showsAll = addresses.empty();
  if (showsAll) {
    store.begin(Store::Intent::Read);
    store.verify();
    auditPages(store);
    addresses = store.addresses();
    store.end();
  }
  std::vector<AccountListing> listings;
  for (const uint64_t address : addresses) {
    AccountListing listing = listAccount(engine, address);
    if (!showsAll || !listing.isEmpty()) listings.push_back(std::move(listing));
  }
  if (line.has(kJson)) {
    printJson(JsonObject{{"accounts", Json::array(listings, asJson)}}.text());
  } else {
    print(listings.empty() ? "the ledger is empty\n" : joined(listings, "", asText));
  }
  return ExitStatus::Done;
}

}  // namespace

constexpr Command kStateCommand{
    "cvm state", "[ACCOUNT]",
    "Show the contracts and stored values in the ledger of --state.\n"
    "Without ACCOUNT it shows every account, and checks the whole file for damage.",
    kFlags, showState};

}  // namespace cvm
