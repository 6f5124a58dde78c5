// Work that contracts repeat must not allocate. Each case runs `work` once, so that its containers grow and
// get their anchors, and then again on a heap in which any allocation would show.
#include "host/engine.h"
#include "tests/unit/catch.h"

namespace cvm {
namespace {

size_t bytesAllocatedBy(const std::string& source) {
  Engine engine({.compiler = {.relaxedAccess = true}});
  // Only what `main` can reach is compiled.
  Program& program = engine.open("a.cdc", source + "\nlet keep = work\nfun main() {}");
  INFO(toJson({.diagnostics = program.diagnostics}));
  REQUIRE(!program.hasErrors);
  size_t allocated = 0;
  const Report report = engine.perform(RunKind::Script, [&](Report& /*report*/) {
    Instance& instance = engine.link(program);
    engine.machine().initializeGlobals(instance);
    engine.machine().call(instance, "work");
    Heap& heap = engine.runtime().heap;
    heap.forgetFreeBlocks();
    const size_t before = heap.bytesCarved();
    engine.machine().call(instance, "work");
    allocated = heap.bytesCarved() - before;
  });
  REQUIRE(report.succeeded());
  return allocated;
}

}  // namespace

#ifndef CVM_SANITIZED  // There a block that is freed leaves no trace.
TEST_CASE("the measure of allocation sees a block that is freed again") {
  CHECK(bytesAllocatedBy("var last = [0]\nfun work() { let old = last; last = [old[0]]; last = old }") > 0);
}
#endif

TEST_CASE("borrowing from a nested container allocates nothing") {
  CHECK(bytesAllocatedBy(R"(
    resource interface Counting { fun bump(): Int }
    resource Item: Counting {
      var n: Int
      init() { self.n = 0 }
      fun bump(): Int { self.n = self.n + 1; return self.n }
    }
    resource Shelf {
      let items: @{UInt64: [Item]}
      init() { self.items <- {7: <-[<-create Item(), <-create Item()]} }
      fun borrow(_ index: Int, _ detours: Int): &{Counting} {
        if detours > 0 { return self.borrow(index, detours - 1) }
        let row = (&self.items[7] as &[Item]?)!
        return row[index]
      }
    }
    let shelf <- create Shelf()
    let held = &shelf as &Shelf
    fun work() { for n in InclusiveRange(0, 99) { held.borrow(n % 2, 3).bump() } })") == 0);
}

TEST_CASE("scalars allocate nothing as keys, values, optionals and cases") {
  CHECK(bytesAllocatedBy(R"(
    enum Role: UInt8 { case guest; case admin }
    struct Seat { var holder: Address?; init() { self.holder = nil } fun give(_ to: Address?) { self.holder = to } }
    let balances: {Address: UInt64} = {}
    let roles: {Role: Address} = {}
    let seat = Seat()
    fun work() {
      for n in InclusiveRange<UInt64>(1, 20) {
        let owner = Address(UInt64.max - n)
        balances[owner] = (balances[owner] ?? UInt64.max) - n
        roles[Role(rawValue: UInt8(n % 2))!] = owner
        seat.give(roles[Role.admin])
      }
    })") == 0);
}

TEST_CASE("reading and comparing characters allocates nothing") {
  CHECK(bytesAllocatedBy(R"(
    var text = "let x = (a + b) * 12"
    var found = 0
    fun work() {
      for character in text {
        if character == "(" || character >= "a" || character.toString() == "=" { found = found + 1 }
      }
    })") == 0);
}

}  // namespace cvm
