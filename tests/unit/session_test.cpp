// Interactive sessions without a terminal: scope, questions, completion, and where one input ends.
#include "host/session/session.h"

#include "host/session/line_gatherer.h"
#include "tests/unit/catch.h"

namespace cvm {
namespace {

using Lines = std::vector<std::string>;

/// What the input prints, and then the code of its error.
Lines shown(const Report& report) {
  Lines lines = report.logs;
  for (const Diagnostic& diagnostic : report.diagnostics) lines.push_back(diagnostic.code);
  if (report.failure) lines.push_back(report.failure->diagnostic.code);
  return lines;
}

bool isComplete(const Lines& lines) {
  LineGatherer gatherer;
  for (const std::string& line : lines) gatherer.add(line);
  return gatherer.isComplete();
}

}  // namespace

TEST_CASE("a session keeps what succeeded, and may declare a name again") {
  Session session({}, "repl");
  const auto run = [&](const char* text) { return shown(session.evaluate({text})); };
  CHECK(run("var a = 1; fun twice(): Int { return a * 2 }").empty());
  CHECK(run("let b = nowhere") == Lines{"not-declared"});
  CHECK(run("let a = 5; let c = [a][1]") == Lines{"array-index-out-of-bounds"});
  CHECK(run("c") == Lines{"not-declared"});
  CHECK(run("a = 4; twice()") == Lines{"8"});
  CHECK(run("let a = true; a; twice()") == Lines{"true", "8"});
  CHECK(run("struct S {}; let old = S()").empty());
  CHECK(run("struct S { let x: Int; init() { self.x = 1 } }; S().x; old.isInstance(Type<S>())") ==
        Lines{"1", "false"});
  session.reset();
  CHECK(run("a") == Lines{"not-declared"});
}

TEST_CASE("a resource is moved only by an input that runs") {
  Session session({}, "repl");
  const auto run = [&](const char* text) { return shown(session.evaluate({text})); };
  CHECK(run("resource R { let n: Int; init() { self.n = 7 } }; let r <- create R()").empty());
  CHECK(run("destroy r; nowhere") == Lines{"not-declared"});
  CHECK(shown(session.showType({"[<-r]"})) == Lines{"[R]"});
  CHECK(run("r.n") == Lines{"7"});
  CHECK(run("destroy r").empty());
  CHECK(run("r.n") == Lines{"resource-use-after-invalidation"});
}

TEST_CASE("an input that fills the heap leaves room for the next") {
  Session session({.limits = {.memory = 1 << 20}}, "repl");
  const auto run = [&](const char* text) { return shown(session.evaluate({text})); };
  CHECK(run("let kept = [1, 2]").empty());
  CHECK(run("if true { var list: [AnyStruct] = []; while true { list = [list] } }") == Lines{"memory-limit"});
  CHECK(run("var a = kept; while a.length < 4096 { a = a.concat(a) }; a.length") == Lines{"4096"});
}

TEST_CASE("completion offers names in scope, and the members of what stands before a dot") {
  Session session({}, "repl");
  REQUIRE(session
              .evaluate({R"(
                struct Point { let left: Int; access(self) let lent: Int; init() { self.left = 1; self.lent = 2 } }
                enum Side: UInt8 { case near; case far }
                let points = [Point()]; let perhaps: Point? = nil)"})
              .succeeded());
  CHECK(!session.evaluate({"let pointless = 1; panic(\"\")"}).succeeded());
  CHECK(session.complete("1 + poi") == Lines{"points"});
  CHECK(session.complete("let p: Poi") == Lines{"Point"});
  CHECK(session.complete("whi") == Lines{"while"});
  CHECK(session.complete("getAc") == Lines{"getAccount"});
  CHECK(session.complete("log(points.app") == Lines{"append", "appendAll"});
  CHECK(session.complete("1 < points[0].le") == Lines{"left"});
  CHECK(session.complete("perhaps?.l") == Lines{"left"});
  CHECK(session.complete("!perhaps!.l") == Lines{"left"});
  CHECK(session.complete("Side.") == Lines{"far", "near"});
  CHECK(session.complete("String.jo") == Lines{"join"});
  CHECK(session.complete(R"x("a (\" b".toLo)x") == Lines{"toLower"});
  CHECK(session.complete("Type<{Int: [Int]}>().ident") == Lines{"identifier"});
  CHECK(session.complete("nowhere.").empty());
  CHECK(session.complete(".").empty());
}

TEST_CASE("an input goes on while something in it is open") {
  CHECK(isComplete({"let a = 1"}));
  CHECK(!isComplete({"let a = 1 +"}));
  CHECK(!isComplete({"fun f() {", "let = ="}));
  CHECK(isComplete({"fun f() {", "log(\"open)", "}"}));
  CHECK(isComplete({R"x(log("{ \([1, ("(")]) [") // ()x"}));
  CHECK(!isComplete({"/* /* {", "*/"}));
  CHECK(isComplete({"/* /* {", "*/", "*/ 1"}));
  CHECK(isComplete({"log([1)"}));
  CHECK(isComplete({"}"}));
}

}  // namespace cvm
