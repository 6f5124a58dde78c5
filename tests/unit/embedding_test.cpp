// The C API. allocation_failure_test.cpp has it run out of memory, and cli/test_install.py links it.
#include <malloc.h>
#include <pthread.h>

#include <atomic>
#include <fstream>
#include <map>
#include <thread>

#include "host/support/files.h"
#include "tests/unit/embedded_engine.h"
#include "tests/unit/temporary_folder.h"
#include "vm/native/backend.h"

namespace cvm {
namespace {

using Sources = std::map<std::string, std::string>;

/// A contract whose function `get` gives the value of an expression.
std::string contractOf(const std::string& name, const std::string& expression) {
  return "access(all) contract " + name + " { access(all) fun get(): Int { return " + expression + " } }";
}

std::string userOf(const std::string& name) {
  return "import \"" + name + "\"\n" + scriptOf("return " + name + ".get()");
}

void supplyFrom(const EmbeddedEngine& engine, Sources& sources) {
  const auto supply = [](void* context, const char* location, cvm_import* request) {
    const Sources& known = *static_cast<Sources*>(context);
    const auto found = known.find(location);
    if (found != known.end()) cvm_import_supply(request, found->second.data(), found->second.size());
  };
  REQUIRE(cvm_on_import(engine, supply, &sources) == CVM_OK);
}

void onLog(const EmbeddedEngine& engine, std::function<void()>& action) {
  const auto act = [](void* context, const char* /*line*/) {
    (*static_cast<std::function<void()>*>(context))();
  };
  REQUIRE(cvm_on_log(engine, act, &action) == CVM_OK);
}

TEST_CASE("a report from C has the result, the logs and the events") {
  const EmbeddedEngine engine;
  const Answer compiled = engine.compile(
      "access(all) event Seen(n: Int)\n"
      "access(all) fun main(n: Int): Int { log(n); emit Seen(n: n); return n! + 1 }");
  REQUIRE(compiled.status == CVM_OK);
  CHECK(cvm_report_diagnostic(compiled.report.get(), 0)->severity == CVM_SEVERITY_WARNING);

  const Answer answer = engine.run(compiled, ("[" + jsonInt(41) + "]").c_str());
  cvm_report* report = answer.report.get();
  CHECK(answer.outcome() == jsonInt(42));
  CHECK(cvm_report_log(report, 0) == std::string("41"));
  CHECK_THAT(cvm_report_event(report, 0), containsText("S.main.Seen"));
  CHECK(cvm_report_computation(report) > 0);
  CHECK_THAT(cvm_report_json(report), containsText(R"("logs":["41"])"));
  CHECK(cvm_report_explain(report) == std::string());
  CHECK((cvm_report_log(report, 1) == nullptr && cvm_report_event(report, 1) == nullptr));
  CHECK(cvm_report_diagnostic(report, 0) == nullptr);
  CHECK(engine.run(compiled, "[").outcome() == "invalid-entry-point-argument");
  CHECK(engine.run(compiled).outcome() == "invalid-entry-point-parameter-count");
}

TEST_CASE("a report from C places errors and aborts") {
  const EmbeddedEngine engine;
  const Answer rejected = engine.compile(scriptOf("  return missing"));
  REQUIRE(rejected.status == CVM_REJECTED);
  CHECK(rejected.program == nullptr);
  const cvm_message& message = *cvm_report_diagnostic(rejected.report.get(), 0);
  CHECK(std::tuple(std::string(message.file), message.line, message.column) ==
        std::tuple("main.cdc", 2U, 10U));

  const Answer aborted = engine.run(
      engine.compile(scriptOf("log(1); return f()") + "\naccess(all) fun f(): Int { panic(\"no\") }"));
  cvm_report* report = aborted.report.get();
  REQUIRE(aborted.status == CVM_ABORTED);
  CHECK(cvm_report_error(report)->line == 4);
  CHECK(cvm_report_frame(report, 0)->function == std::string("f"));
  CHECK(cvm_report_frame(report, 1)->line == 2);
  CHECK(cvm_report_frame(report, 2) == nullptr);
  CHECK(cvm_report_log(report, 0) == std::string("1"));
  CHECK_THAT(cvm_report_explain(report), containsText("stack trace:\n  at f (main.cdc:4:"));
}

TEST_CASE("limits can be changed between runs") {
  const EmbeddedEngine engine;
  const Answer compiled = engine.compile(
      "access(all) fun f(_ n: Int): [Int] { return n == 0 ? [] : f(n - 1).concat([1, 2, 3, 4, 5, 6, 7, 8]) "
      "}\n" +
      scriptOf("return f(500).length"));
  const std::pair<int, const char*> limits[] = {{CVM_LIMIT_COMPUTATION, "computation-limit"},
                                                {CVM_LIMIT_MEMORY, "memory-limit"},
                                                {CVM_LIMIT_DEPTH, "call-stack-limit-exceeded"}};
  for (const auto& [limit, code] : limits) {
    REQUIRE(cvm_set_limit(engine, limit, 100) == CVM_OK);
    CHECK(engine.run(compiled).outcome() == code);
    REQUIRE(cvm_set_limit(engine, limit, CVM_UNLIMITED) == CVM_OK);
    CHECK(engine.run(compiled).outcome() == jsonInt(4000));
  }
}

TEST_CASE("the cycles that earlier runs left do not use up the memory limit") {
  const EmbeddedEngine engine;
  cvm_set_limit(engine, CVM_LIMIT_MEMORY, 1 << 20);
  const Answer compiled =
      engine.compile(scriptOf("let a: [AnyStruct] = []; while a.length < 10000 { a.append(1) }\n"
                              "a.append(fun (): Int { return a.length }); return 0"));
  for (int round = 0; round < 20; ++round) REQUIRE(engine.run(compiled).outcome() == jsonInt(0));
}

TEST_CASE("flags and a seed reach the engine") {
  const std::string lax = "fun main(): UInt64 { return revertibleRandom<UInt64>() }";
  CHECK(EmbeddedEngine().compile(lax).status == CVM_REJECTED);
  const auto draw = [&](uint64_t seed) {
    const EmbeddedEngine engine(CVM_RELAXED_ACCESS | CVM_NO_OPTIMIZATION);
    cvm_set_seed(engine, seed);
    return engine.outcomeOf(lax);
  };
  CHECK(draw(1) == draw(1));
  CHECK(draw(1) != draw(2));
}

TEST_CASE("an engine maps executable memory only if it is asked to") {
  const auto anonymousCode = [] {
    std::ifstream maps("/proc/self/maps");
    size_t count = 0;
    for (std::string line; std::getline(maps, line);)
      count += line.find("r-xp 00000000 00:00 0 ") != std::string::npos;
    return count;
  };
  const size_t before = anonymousCode();
  for (const unsigned flags : {0U, unsigned{CVM_MACHINE_CODE}}) {
    const EmbeddedEngine engine(flags);
    CHECK(engine.outcomeOf(scriptOf("var n = 0; while n < 100_000 { n = n + 1 }; return n")) ==
          jsonInt(100'000));
    CHECK((anonymousCode() > before) == (flags != 0 && native::kHasBackend));
  }
  CHECK(anonymousCode() == before);
}

TEST_CASE("bytecode passes between engines, through memory and files") {
  const TemporaryFolder folder;
  const std::string path = folder.file("saved.cbc");
  Sources sources{{"Lib", contractOf("Lib", "7")}};
  Answer compiled;
  {
    const EmbeddedEngine maker;
    supplyFrom(maker, sources);
    compiled = maker.compile(userOf("Lib"));
  }
  REQUIRE(cvm_program_save(compiled.program.get(), path.c_str(), nullptr) == CVM_OK);
  CHECK(cvm_program_save(compiled.program.get(), (path + "/x").c_str(), nullptr) == CVM_FILE_ERROR);

  const EmbeddedEngine engine;
  size_t size = 0;
  const void* bytes = cvm_program_bytecode(compiled.program.get(), &size);
  const auto load = [&](size_t length) {
    return answerOf([&](auto... out) { return cvm_load(engine, "x", bytes, length, out...); });
  };
  const auto open = [&](const std::string& name) {
    return answerOf([&](auto... out) { return cvm_open(engine, name.c_str(), out...); });
  };
  CHECK(engine.run(compiled).status == CVM_MISUSE);
  CHECK(engine.run(load(size)).outcome() == jsonInt(7));
  CHECK(engine.run(open(path)).outcome() == jsonInt(7));
  CHECK(load(size - 1).status == CVM_FILE_ERROR);
  CHECK(load(0).status == CVM_FILE_ERROR);
  CHECK(open(folder.file("absent.cdc")).outcome() == "file");
  CHECK(engine.compile(readFile(path)).status == CVM_REJECTED);
}

TEST_CASE("a ledger in a file outlives its engine, and a foreign file is refused") {
  const TemporaryFolder folder;
  const std::string path = folder.file("state.db");
  REQUIRE(EmbeddedEngine(0, path.c_str()).deploy(contractOf("Lib", "3")).status == CVM_OK);
  CHECK(EmbeddedEngine(0, path.c_str()).outcomeOf(userOf("Lib")) == jsonInt(3));

  replaceFile(path, "something else");
  cvm_engine* engine = nullptr;
  const Answer refused = answerOf(
      [&](auto /*program*/, auto report) { return cvm_engine_new(path.c_str(), 0, &engine, report); });
  CHECK((refused.status == CVM_FILE_ERROR && engine == nullptr));
  CHECK_THAT(cvm_report_error(refused.report.get())->text, containsText("state.db"));
}

TEST_CASE("each compilation asks for its imports anew") {
  const EmbeddedEngine engine;
  Sources sources{{"Outer", "import \"Inner\"\n" + contractOf("Outer", "Inner.get()")}};
  supplyFrom(engine, sources);
  CHECK(engine.compile(userOf("Outer")).status == CVM_REJECTED);
  sources["Inner"] = contractOf("Inner", "1");
  const Answer first = engine.compile(userOf("Outer"));
  sources["Inner"] = contractOf("Inner", "2");
  const Answer second = engine.compile(userOf("Outer"));
  for (int round = 0; round < 2; ++round) {
    CHECK(engine.run(first).outcome() == jsonInt(1));
    CHECK(engine.run(second).outcome() == jsonInt(2));
  }
  sources["Inner"] = "import \"Outer\"\n" + contractOf("Inner", "3");
  CHECK(engine.compile(userOf("Outer")).status == CVM_REJECTED);
}

TEST_CASE("a compiled program follows the deployed contracts") {
  const EmbeddedEngine engine;
  Sources sources{{"Lib", contractOf("Lib", "1")}};
  supplyFrom(engine, sources);
  const Answer compiled = engine.compile(userOf("Lib"));
  CHECK(engine.run(compiled).outcome() == jsonInt(1));
  for (const int number : {2, 3}) {
    REQUIRE(engine.deploy(contractOf("Lib", std::to_string(number))).status == CVM_OK);
    CHECK(engine.run(compiled).outcome() == jsonInt(number));
  }
  REQUIRE(engine.deploy("access(all) contract Lib {}").status == CVM_OK);
  CHECK(engine.run(compiled).status == CVM_REJECTED);
  REQUIRE(engine.deploy(contractOf("Lib", "4")).status == CVM_OK);
  CHECK(engine.run(compiled).outcome() == jsonInt(4));
}

TEST_CASE("imports come from files only as far as the engine allows") {
  const TemporaryFolder folder;
  replaceFile(folder.file("Lib.cdc"), contractOf("Lib", "5"));
  const std::string beside = folder.file("main.cdc");
  const std::string byPath = "import Lib from \"" + folder.file("Lib.cdc") + "\"\n" + scriptOf("return 0");
  const EmbeddedEngine engine;
  CHECK(engine.compile(userOf("Lib"), beside.c_str()).status == CVM_REJECTED);
  CHECK(engine.compile(byPath).status == CVM_REJECTED);
  REQUIRE(cvm_add_import_folder(engine, folder.path().c_str()) == CVM_OK);
  CHECK(engine.outcomeOf(userOf("Lib")) == jsonInt(5));

  const EmbeddedEngine trusting(CVM_NEARBY_IMPORTS);
  CHECK(trusting.compile(userOf("Lib"), beside.c_str()).status == CVM_OK);
  CHECK(trusting.compile(byPath).status == CVM_OK);
}

TEST_CASE("programs of one name keep their own types") {
  const EmbeddedEngine engine(CVM_RELAXED_ACCESS);
  const auto compile = [&](const std::string& field) {
    return engine.compile("struct P { let " + field + ": Int; init() { self." + field + " = 0 } }\n" +
                          "fun main(p: P): Int { return p." + field + " }");
  };
  const auto argument = [](const std::string& field) {
    return R"([{"type":"Struct","value":{"id":"S.main.P","fields":[{"name":")" + field + R"(","value":)" +
           jsonInt(9) + "}]}}]";
  };
  const std::map<std::string, Answer> programs{{"a", compile("a")}, {"b", compile("b")}};
  for (const char* field : {"a", "b", "a"}) {
    CHECK(engine.run(programs.at(field), argument(field).c_str()).outcome() == jsonInt(9));
  }
}

TEST_CASE("null handles and unknown constants are errors") {
  const EmbeddedEngine engine;
  const Answer compiled = engine.compile(scriptOf("return 1"));
  cvm_engine* made = nullptr;
  cvm_program* program = nullptr;
  for (const cvm_status status : {
           cvm_engine_new(nullptr, 0, nullptr, nullptr),
           cvm_engine_new(nullptr, 1U << 20, &made, nullptr),
           cvm_engine_new("", 0, &made, nullptr),
           cvm_set_limit(nullptr, CVM_LIMIT_DEPTH, 1),
           cvm_set_limit(engine, 0, 1),
           cvm_add_import_folder(engine, nullptr),
           cvm_import_supply(nullptr, "", 0),
           cvm_compile(engine, nullptr, "", 0, &program, nullptr),
           cvm_compile(engine, "a", nullptr, 1, &program, nullptr),
           cvm_compile(engine, "a", "", 0, nullptr, nullptr),
           cvm_load(engine, "a", nullptr, 1, &program, nullptr),
           cvm_open(engine, nullptr, &program, nullptr),
           cvm_program_save(nullptr, "a", nullptr),
           cvm_run(engine, nullptr, nullptr, nullptr, 0, nullptr),
           cvm_run(engine, compiled.program.get(), nullptr, nullptr, 1, nullptr),
           cvm_deploy(engine, 1, "a", nullptr, 1, nullptr, nullptr),
       }) {
    CHECK(status == CVM_MISUSE);
  }
  cvm_interrupt(nullptr);
  CHECK(cvm_engine_free(nullptr) == CVM_OK);
  CHECK(cvm_report_json(nullptr) == std::string(cvm_report_json(compiled.report.get())));
  CHECK((cvm_report_result(nullptr) == nullptr && cvm_report_frame(nullptr, 0) == nullptr));
  CHECK(engine.run(compiled).outcome() == jsonInt(1));
}

TEST_CASE("a callback runs on its caller's stack, and may use any engine but its own") {
  const EmbeddedEngine engine;
  const EmbeddedEngine other;
  Answer compiled = engine.compile(scriptOf("log(0); return 1"));
  const auto caller = reinterpret_cast<intptr_t>(__builtin_frame_address(0));
  const pthread_t thread = pthread_self();
  std::function<void()> action = [&] {
    CHECK(pthread_equal(thread, pthread_self()) != 0);
    CHECK(std::abs(caller - reinterpret_cast<intptr_t>(__builtin_frame_address(0))) < 64 << 10);
    CHECK(engine.run(compiled).status == CVM_MISUSE);
    CHECK(cvm_on_log(engine, nullptr, nullptr) == CVM_MISUSE);
    CHECK(cvm_engine_free(engine) == CVM_MISUSE);
    CHECK(other.outcomeOf(scriptOf("return 2")) == jsonInt(2));
    compiled.program.reset();
  };
  onLog(engine, action);
  const Answer answer = engine.run(compiled);
  CHECK(answer.outcome() == jsonInt(1));
  CHECK(compiled.program == nullptr);
  CHECK(cvm_report_log(answer.report.get(), 0) == nullptr);
}

TEST_CASE("an exception from a callback undoes the transaction and goes no further") {
  const EmbeddedEngine engine;
  const Answer save = engine.compile(
      "transaction { prepare(a: auth(Storage) &Account) { a.storage.save(1, to: /storage/n); log(0) } }");
  std::function<void()> action = [] { throw 1; };
  onLog(engine, action);
  CHECK(engine.run(save, nullptr, {2}).status == CVM_INTERNAL_ERROR);
  cvm_on_log(engine, nullptr, nullptr);
  CHECK(engine.run(save, nullptr, {2}).status == CVM_OK);
  CHECK(engine.run(save, nullptr, {2}).status == CVM_ABORTED);
}

TEST_CASE("another thread can interrupt a run, and only that run") {
  const EmbeddedEngine engine;
  std::atomic<bool> hasStarted = false;
  std::function<void()> action = [&] { hasStarted = true; };
  onLog(engine, action);
  std::thread watchdog([&] {
    while (!hasStarted) std::this_thread::yield();
    cvm_interrupt(engine);
  });
  CHECK(engine.outcomeOf(scriptOf("log(0); while true {}; return 0")) == "interrupted");
  watchdog.join();
  cvm_interrupt(engine);
  CHECK(engine.outcomeOf(scriptOf("var n = 0; while n < 5000 { n = n + 1 }; return n")) == jsonInt(5000));
}

TEST_CASE("two engines from C work on two threads") {
  const EmbeddedEngine engines[2] = {EmbeddedEngine(), EmbeddedEngine()};
  std::atomic<int> correct = 0;
  const auto work = [&](int side) {
    for (int round = 0; round < 20; ++round) {
      const int number = 2 * round + side;
      engines[side].deploy(contractOf("Lib", std::to_string(number)));
      correct += engines[side].outcomeOf(userOf("Lib")) == jsonInt(number) ? 1 : 0;
    }
  };
  std::thread second(work, 1);
  work(0);
  second.join();
  CHECK(correct == 40);
}

#ifndef CVM_SANITIZED  // Their allocator keeps no such count.
TEST_CASE("an engine does not grow with the programs that pass through it") {
  const EmbeddedEngine engine;
  const std::string padding = "\n//" + std::string(16 << 10, '.');
  const Answer kept = engine.compile(scriptOf("return 1"));
  const auto peakOverRounds = [&](int first) {
    size_t peak = 0;
    for (int round = first; round < first + 60; ++round) {
      REQUIRE(engine.deploy(contractOf("Lib", std::to_string(round)) + padding).status == CVM_OK);
      REQUIRE(engine.outcomeOf(userOf("Lib") + padding) == jsonInt(round));
      REQUIRE(engine.compile("?" + padding).status == CVM_REJECTED);
      peak = std::max(peak, mallinfo2().uordblks + mallinfo2().hblkhd);
    }
    return peak;
  };
  const size_t early = peakOverRounds(100);
  CHECK(peakOverRounds(200) < early + (512 << 10));
  CHECK(engine.run(kept).outcome() == jsonInt(1));
}
#endif

}  // namespace
}  // namespace cvm
