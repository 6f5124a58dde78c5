#include "host/ledger/account_listing.h"

#include <algorithm>

#include "host/ledger/ledger.h"
#include "runtime/ownership.h"

namespace cvm {
namespace {

struct Part {
  std::string_view title;
  Domain domain;
};

constexpr Part kParts[] = {{"contracts", Domain::Code}, {"storage", Domain::Storage},
                           {"public", Domain::Public},  {"controllers", Domain::Controller},
                           {"inbox", Domain::Inbox},    {"keys", Domain::Key}};

std::string displayedName(const RecordKey& key) {
  switch (key.domain) {
    case Domain::Storage: return "/storage/" + std::string(key.name);
    case Domain::Public: return "/public/" + std::string(key.name);
    case Domain::Controller:
    case Domain::Key: return std::to_string(trailingNumber(key.name));
    default: return std::string(key.name);
  }
}

AccountListing::Item listItem(Engine& engine, const RecordKey& key) {
  AccountListing::Item item{displayedName(key)};
  const std::string contractId = DeployedName{key.address, key.name}.id();
  const RecordKey valueKey =
      key.domain == Domain::Code ? RecordKey{key.address, Domain::Contract, contractId} : key;
  try {
    if (const Reference* root = Ledger::of(engine).records().find(valueKey)) {
      item.value = engine.format(Value::share(root->target));
    }
  } catch (const Abort& abort) {
    if (abort.code == AbortCode::Interrupted) throw;
    item.error = abort.message;
  }
  return item;
}

AccountListing::Section listPart(Engine& engine, uint64_t address, const Part& part) {
  AccountListing::Section section{part.title};
  const auto listAll = [&](const RecordKey& prefix) {
    for (const std::string& name : Ledger::of(engine).records().names(prefix)) {
      section.items.push_back(listItem(engine, {address, prefix.domain, name}));
    }
  };
  listAll({address, part.domain, {}});
  // Contracts that are compiled into their importers have a value and no code.
  if (part.domain == Domain::Code) listAll({address, Domain::Contract, "S."});
  return section;
}

}  // namespace

bool AccountListing::isEmpty() const {
  return std::all_of(sections.begin(), sections.end(),
                     [](const Section& section) { return section.items.empty(); });
}

AccountListing listAccount(Engine& engine, uint64_t address) {
  AccountListing listing{address};
  const Report report = engine.perform(RunKind::Script, [&](Report& /*report*/) {
    for (const Part& part : kParts) listing.sections.push_back(listPart(engine, address, part));
  });
  if (report.failure) raise(AbortCode::Failure, report.failure->diagnostic.message);
  return listing;
}

}  // namespace cvm
