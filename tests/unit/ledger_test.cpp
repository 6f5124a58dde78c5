// Many runs on one engine: what the command-line tests, with a process for each run, cannot show.
#include "host/ledger/ledger.h"

#include "host/ledger/deployment.h"
#include "host/ledger/memory_store.h"
#include "host/support/files.h"
#include "runtime/ownership.h"
#include "stdlib/crypto/keccak.h"
#include "stdlib/crypto/openssl.h"
#include "tests/unit/catch.h"
#include "tests/unit/temporary_folder.h"

namespace cvm {
namespace {

struct Session {
  explicit Session(const std::string& statePath = {})
      : engine({.compiler = {.relaxedAccess = true}, .environment = {.statePath = statePath}}) {}

  static std::string outcomeOf(const Report& report) {
    if (!report.diagnostics.empty()) return report.diagnostics.front().code;
    return report.failure ? report.failure->diagnostic.code : report.result.value_or("done");
  }

  std::string deploy(const std::string& source) {
    return outcomeOf(deployContract(engine, 1, "C.cdc", source));
  }

  std::string transact(const std::string& body, const std::string& imports = {}) {
    const std::string source =
        imports + "\ntransaction { prepare(account: auth(Storage, Contracts) &Account) {" + body + "} }";
    return outcomeOf(engine.run(engine.open("transaction.cdc", source), {.signers = {1}}));
  }

  std::string evaluate(const std::string& expression, const std::string& imports = {}) {
    const std::string source = imports + "\nfun main(): AnyStruct { return " + expression + " }";
    return outcomeOf(engine.run(engine.open("script.cdc", source)));
  }

  Engine engine;
  Ledger& ledger = Ledger::of(engine);
};

const char* const kImport = "import C from 0x1";

std::string answering(int answer) {
  return "contract C { fun answer(): Int { return " + std::to_string(answer) + " } }";
}

std::string hexOf(ByteView bytes) {
  std::string hex;
  for (const uint8_t byte : bytes) hex.append({"0123456789abcdef"[byte >> 4], "0123456789abcdef"[byte & 15]});
  return hex;
}

TEST_CASE("a program that is kept follows updates of its imports, also by another process") {
  const TemporaryFolder folder;
  Session ours(folder.file("ledger.db"));
  Session theirs(folder.file("ledger.db"));
  REQUIRE(ours.deploy(answering(1)) == "done");
  Program& script =
      ours.engine.open("ask.cdc", std::string(kImport) + "\nfun main(): Int { return C.answer() }");
  CHECK(ours.engine.run(script).result == "1");
  REQUIRE(ours.deploy(answering(2)) == "done");
  CHECK(ours.engine.run(script).result == "2");
  REQUIRE(theirs.deploy(answering(3)) == "done");
  CHECK(ours.engine.run(script).result == "3");
  REQUIRE(theirs.deploy("contract C {}") == "done");
  CHECK(Session::outcomeOf(ours.engine.run(script)) == "not-declared-member");
}

TEST_CASE("a contract is compiled once for all of its importers") {
  Session session;
  REQUIRE(session.deploy(answering(1)) == "done");
  const Program* contract = session.ledger.findDeployed("A.0000000000000001.C");
  const Instance* instance = contract->instance;
  CHECK(session.transact("C.answer()", kImport) == "done");
  CHECK(session.evaluate("C.answer()", kImport) == "1");
  CHECK(session.ledger.findDeployed("A.0000000000000001.C") == contract);
  CHECK(contract->instance == instance);
}

TEST_CASE("a deployment that is undone leaves no type behind") {
  Session session;
  CHECK(session.transact("account.contracts.add(name: \"C\", code: \"contract C {}\".utf8); panic(\"no\")") ==
        "panic");
  CHECK(session.evaluate("CompositeType(\"A.0000000000000001.C\")") == "nil");
  CHECK(session.evaluate("1", kImport) == "not-exported");
  CHECK(session.deploy(answering(4)) == "done");
  CHECK(session.evaluate("C.answer()", kImport) == "4");
}

TEST_CASE("snapshots can be restored in any order") {
  Session session;
  auto& store = dynamic_cast<MemoryStore&>(session.ledger.store());
  const auto empty = store.snapshot();
  REQUIRE(session.deploy(answering(1)) == "done");
  const auto first = store.snapshot();
  store.restore(empty);
  CHECK(session.evaluate("C.answer()", kImport) == "not-exported");
  REQUIRE(session.deploy(answering(2)) == "done");
  const auto second = store.snapshot();
  store.restore(first);
  CHECK(session.evaluate("C.answer()", kImport) == "1");
  store.restore(second);
  CHECK(session.evaluate("C.answer()", kImport) == "2");
}

TEST_CASE("hooks control time, blocks, addresses, balances and missing contracts") {
  struct Hooks : LedgerHooks {
    explicit Hooks(Session& driven) : session(driven) {}
    uint64_t now() override { return time; }
    bool sealsEachTransaction() const override { return false; }
    uint64_t firstCreatedAddress() const override { return 6; }
    uint64_t balanceOf(uint64_t address) override { return address; }
    void supplyContract(uint64_t /*address*/, std::string_view /*name*/) override {
      // Deploying looks for the contract too, and so asks again.
      if (!std::exchange(isSupplied, true)) session.deploy(answering(9));
    }

    Session& session;
    bool isSupplied = false;
    uint64_t time = 100;
  };
  Session session;
  Hooks hooks(session);
  session.ledger.setHooks(hooks);
  CHECK(session.transact("assert(Account(payer: account).address == 0x6)") == "done");
  CHECK(session.transact("assert(getTransactionIndex() == 1 && getCurrentBlock().height == 1)") == "done");
  hooks.time = 250;
  session.ledger.sealBlock();
  CHECK(session.ledger.latestBlock().height == 1);
  CHECK(session.evaluate("[getBlock(at: 0)!.timestamp, getCurrentBlock().timestamp]") ==
        "[100.00000000, 250.00000000]");
  CHECK(session.evaluate("getAccount(0x5).balance") == "0.00000005");
  CHECK(session.evaluate("C.answer()", kImport) == "9");
}

TEST_CASE("only what has changed is written") {
  Session session;
  REQUIRE(session.transact(
              "account.storage.save([1], to: /storage/a); account.storage.save([2], to: /storage/b)") ==
          "done");
  session.engine.perform(RunKind::Script, [&](Report& /*report*/) {
    WorkingSet& records = session.ledger.records();
    REQUIRE(records.find({1, Domain::Storage, "a"}) != nullptr);
    REQUIRE(records.take({1, Domain::Storage, "b"}));
    std::vector<Change> changes;
    records.collectChanges(changes);
    REQUIRE(changes.size() == 1);
    CHECK(changes.front().key.name == "b");
  });
}

TEST_CASE("a record with any byte changed or missing is read or refused") {
  Session session;
  REQUIRE(session.deploy("contract C { struct S { let a: {Int8: [S?]}; let t: Type; let c: Character\n"
                         "init(_ a: {Int8: [S?]}) { self.a = a; self.t = Type<auth(Insert) &[UInt8; 2]>(); "
                         "self.c = \"c\" } } }") == "done");
  REQUIRE(session.transact("account.storage.save(C.S({-1: [nil, C.S({})]}), to: /storage/s)", kImport) ==
          "done");
  const RecordKey key{1, Domain::Storage, "s"};
  const std::string good = session.ledger.store().read(key);
  const auto isAccepted = [&](const std::string& bytes) {
    Change change{OwnedKey(key), bytes};
    session.ledger.store().commit({&change, 1});
    try {
      return session.engine
          .perform(RunKind::Script,
                   [&](Report& /*report*/) {
                     session.engine.format(Value::share(session.ledger.records().find(key)));
                   })
          .succeeded();
    } catch (const FileError&) {
      return false;
    }
  };
  REQUIRE(isAccepted(good));
  size_t refused = 0;
  for (size_t index = 1; index < good.size(); ++index) {
    CHECK_FALSE(isAccepted(good.substr(0, index)));
    for (const char byte : {'\0', '\1', '\7', '\x20', '\x22', '\x7F', '\xFF'}) {
      std::string damaged = good;
      damaged[index] = byte;
      refused += isAccepted(damaged) ? 0 : 1;
    }
  }
  CHECK(refused > 6 * good.size());
}

TEST_CASE("our sponge agrees with OpenSSL's around the size of a block") {
  for (const size_t size : {0, 1, 135, 136, 137, 272, 1000}) {
    const std::string data(size, static_cast<char>(size));
    CHECK(hexOf(sha3Hash(asBytes(data))) == hexOf(openssl::digest("SHA3-256", asBytes(data))));
  }
}

TEST_CASE("KMAC128 gives the second sample of NIST SP 800-185") {
  std::vector<uint8_t> key;
  for (uint8_t byte = 0x40; byte < 0x60; ++byte) key.push_back(byte);
  const std::vector<uint8_t> data{0, 1, 2, 3};
  CHECK(hexOf(openssl::kmac128(key, "My Tagged Application", data, 32)) ==
        "3b1fba963cd8b0b59e8c1a6d71888b7143651af8ba0a7070c0979e2811324aa5");
}

}  // namespace
}  // namespace cvm
