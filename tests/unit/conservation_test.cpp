// Resources are conserved. Whatever the checker lets a program do with them, each one that is made is
// destroyed exactly once by the time that the program has destroyed all that it holds.
//
// A *step* is a statement about the variable `x`, whose type is some *shape* of resources. Steps are written
// from the catalog of built-ins and from a list of operators and statements, with no regard for what is
// allowed: the checker decides. Each that it accepts runs alone, and then in seeded random sequences.
#include <algorithm>
#include <random>
#include <set>

#include "host/engine.h"
#include "tests/unit/builtin_rows.h"
#include "tests/unit/catch.h"

namespace cvm {
namespace {

/// In the texts below, `$T` is the shape's type, `$E` that of its elements, and `$t` and `$e` make new ones.
struct Shape {
  std::string_view type;
  std::string_view element;
  std::string_view make;
  std::string_view makeElement = "create R()";
};

constexpr Shape kShapes[] = {
    {"R", "R", "create R()"},
    {"R", "R", "attach Tag() to <-create R()"},
    {"{I}", "R", "create R()"},
    {"R?", "R", "create R()"},
    {"R?", "R", "nil"},
    {"R??", "R?", "create R()"},
    {"[R]", "R", "[<-$e, <-$e, <-$e]"},
    {"[R; 2]", "R", "[<-$e, <-$e]"},
    {"[R?]", "R?", "[<-$e, <-nothing(), <-$e]"},
    {"[[R]]", "[R]", "[<-$e, <-$e]", "[<-create R(), <-create R()]"},
    {"[R]?", "[R]", "$e", "[<-create R(), <-create R()]"},
    {"[AnyResource]", "AnyResource", "[<-$e, <-[<-$e], <-nothing()]"},
    {"{Int: R}", "R", "{0: <-$e, 1: <-$e}"},
    {"{Int: R?}", "R?", "{0: <-$e, 1: <-nothing()}"},
    {"{Int: [R]}", "[R]", "{0: <-$e}", "[<-create R()]"},
    {"AnyResource", "R", "create R()"},
    {"AnyResource", "R", "[<-$e] as @[R]?"},
    {"AnyResource?", "AnyResource", "{0: <-$e}"},
};

constexpr std::string_view kProgram = R"(
  resource interface I {}
  resource R: I {
    event ResourceDestroyed(id: UInt64 = self.uuid)
    init() { log(self.uuid) }
  }
  attachment Tag for R {
    let held: @R
    init() { self.held <- create R() }
  }
  resource Box {
    var content: @$T
    var spare: @$T?
    init(_ content: @$T) { self.content <- content; self.spare <- nil }
    fun exchange(_ new: @$T): @$T { let old <- self.content <- new; return <-old }
  }
  fun nothing(): @R? { return nil }
  fun make(): @$T { let made: @$T <- $make; return <-made }
  fun makeElement(): @$E { let made: @$E <- $makeElement; return <-made }
  fun pass(_ value: @$T): @$T { post { result.getType() == result.getType() } return <-value }
  fun main() {
    let account = getAuthAccount<auth(Storage) &Account>(0x1)
    var x: @$T <- make()
    $steps
    destroy x
    destroy account.storage.load<@AnyResource>(from: /storage/r)
  })";

// Each stands in a block of its own. Many would lose or copy a resource, and are there to be rejected.
constexpr std::string_view kStatements[] = {
    "var y <- $t; x <-> y; destroy y",
    "x <-> x",
    "let old <- x <- $t; destroy old",
    "let old <- x <- x; destroy old",
    "x <- $t",
    "x <-! $t",
    "let y = x; destroy y",
    "destroy x",
    "let y <- x <- pass(<-$t); destroy pass(<-y)",
    "let y <- true ? <-x : <-$t; destroy y",
    "let keep = fun (): @$T { return <-x }; destroy keep()",
    "let y <- x <- $t; destroy [<-y, <-$t]",
    "let y <- x <- $t; destroy {1: <-y, 2: <-$t}",
    "let y <- x <- $t; destroy {1: <-y, 1: <-$t}",
    "let y <- x <- $t; destroy [<-y][0]",
    "let y <- x <- $t; destroy y!",
    "let y <- x <- $t; destroy y ?? panic(\"nil\")",
    "let y <- x <- $t; destroy y ?? $e",
    "let y <- x <- $t; if let z <- y { destroy z }",
    "if let z <- x <- $t { destroy z }",
    "while true { guard let z <- x <- $t else { break }; destroy z; break }",
    "let y <- x <- $t; destroy y as @AnyResource",
    "let y <- x <- $t; destroy y as @$T?",
    "let y <- x <- $t; destroy (y as @AnyResource) as! @$T",
    "let y <- x <- $t; destroy y as! @$E",
    "let y <- x <- $t; if let z <- y as? @$E { destroy z } else { destroy y }",
    "let y <- x <- $t; if let z <- y as? @$T? { destroy z } else { destroy y }",
    "let y <- x <- $t; if let z <- y as? @AnyResource { destroy z } else { destroy y }",
    "let y <- x <- $t; if let z <- y as? @Box { destroy z } else { destroy y }",
    "let y <- x <- $t; switch 1 { case 1: destroy y; default: destroy y }",
    "let y <- x <- $t; switch 1 { case 1: if true { break }; destroy y; default: destroy y }",
    "let y <- x <- $t; for i in [1, 2] { destroy y }",
    "for i in [1, 2, 3] { let y <- x <- $t; if i == 2 { destroy y; continue }; destroy y }",
    "for e in x { destroy e }",
    "for e in $ref { e.getType() }",
    "destroy *$ref",
    "x == nil",
    "destroy x[0]",
    "x[0] <- $e",
    "x[0] <-! $e",
    "x[7] <-! $e",
    "x[0] <-> x[1]",
    "x[0] <-> x[0]",
    "var e <- $e; x[0] <-> e; destroy e",
    "var e: @$E? <- nil; x[0] <-> e; destroy e",
    "var e: @$E? <- $e; x[5] <-> e; destroy e",
    "let old <- x[0] <- $e; destroy old",
    "let old <- x[0] <- nil; destroy old",
    "let old <- x[0][0] <- create R(); destroy old",
    "let old <- x[0] <- x.removeLast(); destroy old",
    "var y <- $t; x[0] <-> y[0]; destroy y",
    "let r = $ref; var e <- $e; r[0] <-> e; destroy e",
    "let r = $ref; var e: @$E? <- $e; r[0] <-> e; destroy e",
    "let r = $ref; r[0] <-> r[1]",
    "let r = $ref; r[7] <-! $e",
    "let r = $ref; let old <- r[0] <- $e; destroy old",
    "let box <- create Box(<-$t); x <-> box.content; destroy box",
    "let box <- create Box(<-$t); destroy box.content; destroy box",
    "let box <- create Box(<-$t); box.spare <-! box.exchange(<-$t); destroy box",
    "let box <- create Box(<-$t); let y <- x <- $t; let old <- box.spare <- y; destroy old; destroy box",
    "let box <- create Box(<-$t); let r = &box as &Box; x <-> r.content; destroy box",
    "let box <- create Box(<-$t); let f = (&box as &Box).exchange; destroy f(<-$t); destroy box",
    "let box: @Box? <- create Box(<-$t); destroy box?.exchange(<-$t); destroy box",
    "let box: @Box? <- nil; let y <- x <- $t; destroy box?.exchange(<-y); destroy box",
    "let box: @Box? <- create Box(<-$t); destroy box?.content; destroy box",
    "destroy (create Box(<-$t)).exchange(<-$t)",
    "let y <- x <- $t; destroy attach Tag() to <-y",
    "remove Tag from x",
    "destroy x[Tag]!.held",
};

constexpr std::string_view kReceivers[] = {"x.",      "x?.",      "x[0].",           "x[0]?.",
                                           "($ref).", "($ref)?.", "account.storage."};

/// What may be passed for a parameter that a row declares with this type.
std::vector<std::string> argumentsFor(const std::string& type) {
  if (type == "Element") return {"<-$e"};
  if (type == "Self" || type == "T" || type.starts_with("Any")) return {"<-$t"};
  if (type == "Type") return {"Type<@R>()"};
  if (type == "StoragePath") return {"/storage/r"};
  if (type.find("fun(") == std::string::npos) return {"0"};
  return {"fun (e: @$E): Bool { destroy e; return true }", "fun (e: @$E): @$E { return <-e }",
          "view fun (e: @$E): Bool { panic(\"kept\") }", "view fun (e: AnyStruct): Bool { return true }",
          "fun (e: AnyStruct) {}"};
}

std::vector<std::string> argumentLists(const RowText& row) {
  std::vector<std::string> lists = {""};
  for (const RowText::Parameter& parameter : row.parameters) {
    std::vector<std::string> longer;
    for (const std::string& list : lists) {
      for (const std::string& argument : argumentsFor(parameter.type))
        longer.push_back(list + (list.empty() ? "" : ", ") + parameter.label + argument);
    }
    lists = std::move(longer);
  }
  return lists;
}

/// Whether a resource can get into the built-in, as its receiver or as a value of a type that it leaves open.
bool mayMeetResources(const RowText& row) {
  const std::set<std::string_view> families = {"Any",   "Resource",      "Attachable",    "Optional",
                                               "Array", "VariableArray", "ConstantArray", "Dictionary"};
  return families.contains(row.row->owner) ||
         (row.row->owner == "Account.Storage" && !row.typeParameter.empty());
}

class Trial {
 public:
  explicit Trial(const Shape& shape)
      : shape_(shape), engine_({.compiler = {.relaxedAccess = true}, .format = ValueFormat::Json}) {}

  /// The code of the first error if the checker rejects the steps, and otherwise nothing.
  std::string run(const std::string& steps) {
    const std::string text = programFor(steps);
    const Report report = engine_.run(engine_.open("steps.cdc", text));
    for (const Diagnostic& diagnostic : report.diagnostics) {
      if (diagnostic.severity == Severity::Error) return diagnostic.code;
    }
    INFO(text);
    if (report.failure) {
      // An abort undoes everything, but it must be the program's own.
      CHECK_FALSE(
          std::set<std::string>{"failure", "invalid-bytecode"}.contains(report.failure->diagnostic.code));
      return "aborted";
    }
    std::multiset<std::string> destroyed;
    for (const std::string& event : report.events) destroyed.insert(idIn(event));
    CHECK(destroyed == std::multiset<std::string>(report.logs.begin(), report.logs.end()));
    return {};
  }

  /// Runs a step alone, and keeps it if it ran to the end.
  bool offer(const std::string& step) {
    const bool ran = run(step).empty();
    if (ran) steps_.push_back(step);
    return ran;
  }

  /// Offers every way to use the row. Returns whether any ran.
  bool offer(const RowText& row) {
    bool anyRan = false;
    for (const std::string_view receiver : kReceivers) {
      const std::string member = std::string(receiver) + row.name;
      if ((receiver == "account.storage.") != (row.row->owner == "Account.Storage") || !hasMember(member))
        continue;
      for (const std::string& use : usesOf(row, member)) anyRan |= offer(use) || offer("destroy " + use);
    }
    return anyRan;
  }

  void runSequence(std::mt19937& random) {
    std::string steps;
    for (int count = 0; count < 6; ++count) steps += "if true { " + steps_[random() % steps_.size()] + " }\n";
    const std::string outcome = run(steps);
    CHECK((outcome.empty() || outcome == "aborted"));
  }

 private:
  static std::string idIn(const std::string& event) {
    constexpr std::string_view kBefore = R"("UInt64","value":")";
    const size_t start = event.find(kBefore) + kBefore.size();
    return event.substr(start, event.find('"', start) - start);
  }

  static std::vector<std::string> usesOf(const RowText& row, const std::string& member) {
    if (!row.isFunction) return {member};
    std::vector<std::string> uses;
    for (const std::string& list : argumentLists(row)) {
      const std::string arguments = "(" + list + ")";
      uses.push_back(member + arguments);
      uses.push_back(std::string("[").append(member).append("][0]").append(arguments));
      if (row.typeParameter.empty()) continue;
      for (const char* argument : {"<@$T>", "<@[$E; 3]>", "<&AnyResource>"})
        uses.push_back(std::string(member).append(argument).append(arguments));
    }
    return uses;
  }

  /// Spares the many tries of a member that is not there.
  bool hasMember(const std::string& member) {
    const Program& program = engine_.open("steps.cdc", programFor(member));
    const std::set<std::string> absent = {"not-declared-member", "invalid-optional-chaining",
                                          "not-indexable-type", "invalid-type-indexing"};
    return std::ranges::none_of(program.diagnostics,
                                [&](const Diagnostic& each) { return absent.contains(each.code); });
  }

  std::string programFor(const std::string& steps) const {
    std::string text = replaced(std::string(kProgram), "$steps", "if true { " + steps + " }");
    const std::pair<std::string_view, std::string_view> names[] = {{"$makeElement", shape_.makeElement},
                                                                   {"$make", shape_.make},
                                                                   {"$ref", "(&x as auth(Mutate) &$T)"},
                                                                   {"$t", "make()"},
                                                                   {"$e", "makeElement()"},
                                                                   {"$T", shape_.type},
                                                                   {"$E", shape_.element}};
    for (const auto& [name, meaning] : names) text = replaced(std::move(text), name, meaning);
    return text;
  }

  Shape shape_;
  Engine engine_;
  std::vector<std::string> steps_;  // Those that ran to the end.
};

}  // namespace

TEST_CASE("resources are conserved by every built-in, operator, cast and statement") {
  std::vector<RowText> rows = rowsOfScripts();
  std::erase_if(rows, [](const RowText& row) { return !mayMeetResources(row); });
  std::set<const Builtin*> usedRows;
  std::set<std::string_view> usedStatements;
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): a failure must be repeatable.
  for (const Shape& shape : kShapes) {
    INFO(shape.type);
    Trial trial(shape);
    REQUIRE(trial.run("").empty());
    for (const RowText& row : rows) {
      if (trial.offer(row)) usedRows.insert(row.row);
    }
    for (const std::string_view statement : kStatements) {
      if (trial.offer(std::string(statement))) usedStatements.insert(statement);
    }
    for (int sequence = 0; sequence < 20; ++sequence) trial.runSequence(random);
  }

  // A mistake in the texts above must not pass for a rejection.
  for (const RowText& row : rows) {
    INFO(row.row->owner << "." << row.name);
    CHECK((usedRows.contains(row.row) || !row.row->has(Builtin::kConserves)));
  }
  CHECK(usedStatements.size() > std::size(kStatements) / 2);
}

}  // namespace cvm
