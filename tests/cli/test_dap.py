"""`cvm dap`, as an editor drives it."""
import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from dap_client import DapClient, framed
from harness import IS_SANITIZED, ROOT, CommandTest, script


class DapTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(ROOT / "tests/debugged", self.folder, dirs_exist_ok=True)
        self.client = self.connect()

    def connect(self, **arguments: Any) -> DapClient:
        client = DapClient(self.folder)
        self.addCleanup(lambda: self.assertEqual(client.close(), 0))
        client.initialize(**arguments)
        return client

    def line(self, path: str, comment: str) -> int:
        lines = (self.folder / path).read_text().splitlines()
        return next(number for number, text in enumerate(lines, 1) if text.endswith(f"// {comment}"))

    def place(self, function: str, path: str, comment: str) -> str:
        return f"{function} {path}:{self.line(path, comment)}"

    def run_to_mark(self, source: str, **arguments: Any) -> str:
        """Runs a program up to its line that ends in `// here`."""
        self.client.set_breakpoints(self.write("a.cdc", source), self.line("a.cdc", "here"))
        self.client.launch("a.cdc", **arguments)
        return self.client.stop("breakpoint")

    def run_to(self, path: str, comment: str, test: str = "testPaying") -> None:
        self.client.set_breakpoints(path, self.line(path, comment))
        self.client.launch("bank_test.cdc", test=test)
        self.client.stop("breakpoint")

    def lines_of_steps(self, command: str, count: int) -> list[int]:
        return [int(self.client.step(command).rpartition(":")[2]) for _ in range(count)]


class ThroughATest(DapTest):
    def test_it_stops_in_a_contract_reads_steps_evaluates_and_ends(self) -> None:
        self.run_to("Bank.cdc", "subtract")
        stack = self.client.stack()
        self.assertEqual([each for each in stack if "<built-in>" not in each], [
            self.place("Bank.Purse.pay", "Bank.cdc", "subtract"), self.place("transaction", "pay.cdc", "pay"),
            self.place("pay", "bank_test.cdc", "execute"), self.place("testPaying", "bank_test.cdc", "paying")])
        self.assertEqual(self.client.frames()[0]["source"]["path"], str((self.folder / "Bank.cdc").resolve()))

        receipt = self.client.children(self.client.scope()["receipt"])
        self.assertEqual((receipt["kind"]["value"], receipt["notes"]["type"]),
                         ("Bank.Kind.small", "{String: [UFix64]}"))
        amounts = self.client.children(self.client.children(receipt["notes"])['["amounts"]'])
        self.assertEqual([each["value"] for each in amounts.values()], ["2.50000000", "0.50000000"])

        self.assertEqual(self.client.evaluate("self.balance"), "10.00000000")
        self.assertEqual(self.client.step("next"), self.place("Bank.Purse.pay", "Bank.cdc", "count"))
        self.assertEqual(self.client.evaluate('self.balance + receipt.notes["amounts"]![1]'), "8.00000000")
        self.assertEqual(self.client.evaluate("self.purse.balance", frame=1), "7.50000000")
        self.assertEqual(self.client.evaluate("amount * 2.0", frame=len(stack) - 1), "5.00000000")
        self.assertEqual(self.client.finish(), 0)
        self.assertRegex(self.client.output,
                         r"event Bank.Paid\(amount: 2.50000000\)\n2.50000000\n.*\n- PASS: testPaying\n$")
        self.assertNotIn("AccountKeyAdded", self.client.output)

    def test_steps_lead_into_a_transaction_and_back(self) -> None:
        self.run_to("bank_test.cdc", "execute")
        self.assertEqual(self.client.step("stepIn"), self.place("transaction", "pay.cdc", "open"))
        self.assertEqual(self.client.values()["payer"], "&Account(address: 0x000000000000001a)")
        self.assertEqual(self.client.step("stepOut"), self.place("pay", "bank_test.cdc", "execute"))
        self.assertEqual(self.client.step("stepOut"), self.place("testPaying", "bank_test.cdc", "paying"))
        self.assertEqual(self.client.step("next"), self.place("testPaying", "bank_test.cdc", "paid"))

    def test_steps_pass_over_the_chains_own_work(self) -> None:
        self.client.launch("bank_test.cdc", stopOnEntry=True)
        self.assertEqual(self.client.stop("entry"), self.place("global payer", "bank_test.cdc", "account"))
        self.assertEqual(self.client.values("Globals")["payer"], "<not set yet>")
        self.assertEqual(self.client.step("stepIn"), self.place("setup", "bank_test.cdc", "deploy"))
        self.assertEqual(self.client.step("stepIn"), self.place("Bank.init", "Bank.cdc", "init"))
        self.assertEqual(self.client.values()["self"], "Bank(payments: 0, secret: <not set yet>)")

    def test_a_moved_field_of_a_transaction(self) -> None:
        self.run_to("pay.cdc", "destroy")
        self.assertEqual(self.client.values()["paid"], "<moved>")
        self.assertEqual(self.client.evaluate("self.purse.balance"), "7.50000000")
        self.client.step("next")
        self.assertEqual(self.client.children(self.client.scope()["self"])["purse"]["value"], "<moved>")
        self.assertEqual(self.client.evaluate("self.purse.balance"), "!`self.purse` has been moved")

    def test_looking_at_a_contract_does_not_freeze_the_tests_copy(self) -> None:
        self.run_to("bank_test.cdc", "first")
        self.assertEqual(self.client.values("Globals")["Bank"], 'Bank(payments: 0, secret: "swordfish")')
        self.assertEqual(self.client.evaluate("Bank.secret.length + Bank.payments"), "9")
        self.assertEqual(self.client.finish(), 0, self.client.output)

    def test_looking_cannot_start_a_run_inside_another(self) -> None:
        self.run_to("Bank.cdc", "subtract")
        outermost = len(self.client.stack()) - 1
        self.assertIn("start another run", self.client.evaluate("getAccount(payer.address).balance", outermost))
        self.assertEqual(self.client.evaluate("getAccount(0x1a).balance", 1), "0.00000000")
        self.assertEqual(self.client.finish(), 0, self.client.output)

    def test_code_with_no_file_is_served(self) -> None:
        self.write("inline_test.cdc", 'import Test\naccess(all) fun testIt() {\n  for _ in [1, 2] {\n'
                   r'    Test.executeScript("access(all) fun main() {\n  let a = 1\n  log(a)\n}", [])' "\n  }\n}")
        self.client.set_breakpoints("inline_test.cdc", 4)
        self.client.launch("inline_test.cdc")
        self.client.stop("breakpoint")
        self.client.step("stepIn")
        inline, builtin = (each["source"] for each in self.client.frames()[:2])
        self.assertNotIn("path", inline)
        self.assertEqual(self.client.request("source", sourceReference=inline["sourceReference"])["content"],
                         "access(all) fun main() {\n  let a = 1\n  log(a)\n}")
        self.assertIn("contract Test", self.client.request("source", source=builtin, sourceReference=0)["content"])
        self.client.request("setBreakpoints", source=inline, breakpoints=[{"line": 3}])
        self.assertRegex(self.client.step("continue", "breakpoint"), r"^main s\.\w+:3$")

    def test_every_abort_stops_in_the_inherited_condition(self) -> None:
        self.client.request("setExceptionBreakpoints", filters=["all", "fatal"])
        self.client.launch("bank_test.cdc")
        self.assertEqual(self.client.stop("exception"), self.place("Bank.Purse.pay", "Bank.cdc", "inherited"))
        info = self.client.request("exceptionInfo", threadId=1)
        self.assertEqual((info["exceptionId"], info["description"]), ("condition", "pre-condition failed: too much"))
        self.assertEqual(self.client.evaluate("wanted - self.balance"), "1.00000000")
        self.assertEqual(self.client.finish(), 0)

    def test_fatal_aborts_are_those_that_fail_the_test(self) -> None:
        with (self.folder / "bank_test.cdc").open("a") as suite:
            suite.write("""access(all) fun testWrong() {
                Test.expectFailure(fun () { panic("expected") }, errorMessageSubstring: "expected")
                let sum = 1 + 1
                Test.assertEqual(3, sum) // wrong
            }""")
        self.client.request("setExceptionBreakpoints", filters=["fatal"])
        self.client.launch("bank_test.cdc")
        self.assertEqual(self.client.stop("exception"), self.place("testWrong", "bank_test.cdc", "wrong"))
        self.assertEqual(self.client.values(), {"sum": "2"})
        self.assertEqual(self.client.finish(), 1)
        self.assertIn("- FAIL: testWrong", self.client.output)

    def test_a_property_stops_where_cvm_test_fails_and_not_where_it_discards(self) -> None:
        self.write("a_test.cdc", """import Test
            access(all) struct Odd { init(n: UInt8) { assert(n % 2 == 1) } }
            access(all) fun testIt(odd: Odd, n: UInt32) {
                Test.assume(n % 3 == 1)
                log(n)
                assert(n % 7 != 2) // here
            }""")
        logged = self.call("cvm", "test", "a_test.cdc", "--seed", "77", status=1).stderr.split()[1::2]
        first_failure = next(n for n in logged if int(n) % 7 == 2)
        self.client.request("setExceptionBreakpoints", filters=["all"])
        self.client.launch("a_test.cdc", flags=["--seed", "77", "--runs", "999"])
        self.assertEqual(self.client.stop("exception"), self.place("testIt", "a_test.cdc", "here"))
        self.assertEqual(self.client.output.split(), logged[:logged.index(first_failure) + 1])
        self.assertEqual(self.client.evaluate("n"), first_failure)

    def test_an_unknown_test(self) -> None:
        self.client.launch("bank_test.cdc", test="testNothing")
        self.assertEqual(self.client.wait_for_exit(), 2)
        self.assertIn("no test called `testNothing`", self.client.output)


LOOPS = """access(all) fun double(_ n: Int): Int {
    return 2 * n
}

access(all) fun main(): Int {
    var sum = 0
    for n in [1, 2] {
        sum = sum + double(n) + double(0)
    }
    while sum < 8 { sum = sum + 1 }
    if sum == 0 { sum = 1; sum = 2 } else { sum = sum + 1; sum = sum + 1 }
    return sum
}
"""


class Stopping(DapTest):
    def start(self) -> None:
        self.client.launch(self.write("a.cdc", LOOPS), stopOnEntry=True)
        self.assertEqual(self.client.stop("entry"), "main a.cdc:6")

    def test_step_over(self) -> None:
        self.start()
        self.assertEqual(self.lines_of_steps("next", 10), [7, 8, 7, 8, 7, 10, 10, 10, 11, 12])
        self.client.request("next", threadId=1)
        self.assertEqual((self.client.wait_for_exit(), self.client.output), (0, "10\n"))

    def test_step_in_comes_back_to_the_call(self) -> None:
        self.start()
        self.assertEqual(self.lines_of_steps("stepIn", 7), [7, 8, 2, 8, 2, 8, 7])

    def test_step_over_a_recursive_call_stays_in_its_frame(self) -> None:
        self.run_to_mark("""access(all) fun down(_ n: Int) {
            if n > 0 { down(n - 1) } // here
            log(n)
        }
        access(all) fun main() { down(3) }""")
        self.client.set_breakpoints("a.cdc")
        self.assertEqual((self.client.step("next"), self.client.values()), ("down a.cdc:3", {"n": "3"}))

    def test_breakpoints_move_to_a_statement(self) -> None:
        self.write("a.cdc", LOOPS)
        placed = self.client.set_breakpoints("a.cdc", 1, 9, 13, 2**70 // 2**10)
        self.assertEqual([each.get("line") for each in placed], [2, 10, None, None])
        self.assertIn("no statement on line 13", placed[2]["message"])
        self.assertIn("cannot read", self.client.set_breakpoints("gone.cdc", 1)[0]["message"])
        self.assertIn("b.cdc:2:", self.client.set_breakpoints(self.write("b.cdc", script("let = 1")), 2)[0]["message"])
        self.client.launch("a.cdc")
        self.assertEqual(self.client.event("stopped")["hitBreakpointIds"], [placed[0]["id"]])

    def test_conditions(self) -> None:
        self.write("a.cdc", LOOPS)
        self.client.set_breakpoints("a.cdc", (2, "n == 2"), (10, "sum == 7"), (11, "sum"), (12, "nothing > 1"))
        self.client.launch("a.cdc")
        self.assertEqual((self.client.stop("breakpoint"), self.client.values()), ("double a.cdc:2", {"n": "2"}))
        self.assertEqual((self.client.step("continue", "breakpoint"), self.client.values()["sum"]),
                         ("main a.cdc:10", "7"))
        self.assertEqual(self.client.step("continue", "breakpoint"), "main a.cdc:11")
        self.assertIn("the condition `sum` failed: expected a `Bool`, found `Int`", self.client.output)
        self.assertEqual(self.client.step("continue", "breakpoint"), "main a.cdc:12")
        self.assertIn("`nothing`", self.client.output)

    def set_in_loop(self, **members: str) -> Any:
        """A breakpoint in a loop whose `n` goes from 1 to 6."""
        self.write("a.cdc", script("for n in InclusiveRange(1, 6) {\n let twice = 2 * n\n}"))
        answer = self.client.request("setBreakpoints", source={"path": "a.cdc"}, breakpoints=[{"line": 3, **members}])
        return answer["breakpoints"][0]

    def test_hit_counts(self) -> None:
        for hits, condition, expected in [("2", "", "2"), (">= 5", "", "56"), ("%3", "", "36"), ("< 2", "", "1"),
                                          ("== 2", "n > 3", "5"), (" ", "n > 4", "56")]:
            with self.subTest(hits):
                self.client = self.connect()
                self.set_in_loop(hitCondition=hits, condition=condition)
                self.client.launch("a.cdc")
                for each in expected:
                    self.client.stop("breakpoint")
                    self.assertEqual(self.client.evaluate("n"), each)
                    self.client.request("continue", threadId=1)
                self.assertEqual(self.client.wait_for_exit(), 0)

    def test_a_wrong_hit_count_sets_nothing(self) -> None:
        for hits in ("often", "=> 2", "2 3x", "9" * 30, ">"):
            self.assertIn("not a hit count", self.set_in_loop(hitCondition=hits)["message"])
        self.client.launch("a.cdc")
        self.assertEqual(self.client.wait_for_exit(), 0)

    def test_logpoints_print_and_go_on(self) -> None:
        self.set_in_loop(logMessage='n is {n}, { {"}": n * 2} } and {1 / (n - 6)} {', condition="n > 4")
        self.client.launch("a.cdc")
        self.assertEqual(self.client.wait_for_exit(), 0)
        self.assertEqual(self.client.output,
                         'n is 5, {"}": 10} and -1 {\nn is 6, {"}": 12} and <division by zero> {\n')

    def test_the_lines_where_a_breakpoint_can_stand(self) -> None:
        source = {"path": self.write("a.cdc", script("// none\nlog(1)\n\nlog(2)"))}
        for span, lines in [({"line": 2}, []), ({"line": 3}, [3]), ({"line": 1, "endLine": 5}, [3, 5])]:
            found = self.client.request("breakpointLocations", source=source, **span)["breakpoints"]
            self.assertEqual([each["line"] for each in found], lines)

    def test_function_breakpoints(self) -> None:
        self.client.request("setFunctionBreakpoints", breakpoints=[
            {"name": "Receipt.init"}, {"name": "init", "condition": "false"}, {"name": "transaction"}, {"name": "ay"}])
        self.client.launch("bank_test.cdc", test="testPaying")
        self.assertEqual(self.client.stop("function breakpoint"), self.place("transaction", "pay.cdc", "open"))
        self.assertRegex(self.client.step("continue", "function breakpoint"), "^Bank.Receipt.init ")
        self.assertEqual(self.client.finish(), 0)

    def test_function_breakpoints_on_the_phases_of_a_transaction(self) -> None:
        self.write("a.cdc", "transaction {\nprepare() {\nlog(1)\n}\nexecute {\nfor n in [1, 2] { log(n) }\n}\n}")
        self.write("b.cdc", "transaction { prepare() {} execute { log(1); log(2) } }")
        for program, lines in [("a.cdc", [3, 6]), ("b.cdc", [1, 1])]:
            client = self.connect()
            client.request("setFunctionBreakpoints", breakpoints=[{"name": "prepare"}, {"name": "execute"}])
            client.launch(program)
            stops = [client.stop("function breakpoint"), client.step("continue", "function breakpoint")]
            self.assertEqual(stops, [f"transaction {program}:{line}" for line in lines])
            self.assertEqual(client.finish(), 0)

    def test_pause_and_new_breakpoints_reach_an_endless_loop(self) -> None:
        self.client.launch(self.write("a.cdc", script("var n = 0\nwhile true {\nn = n + 1\n}")))
        self.assertIn("not stopped", self.client.refusal("stackTrace", threadId=1))
        self.assertRegex(self.client.step("pause", "pause"), "^main a.cdc:[34]$")
        self.client.request("continue", threadId=1)
        self.client.set_breakpoints("a.cdc", 4)
        self.assertEqual(self.client.stop("breakpoint"), "main a.cdc:4")

    def test_the_end_of_input_ends_an_endless_loop(self) -> None:
        self.client.launch(self.write("a.cdc", script("while true {}")))
        self.assertEqual(self.client.close(), 0)

    def test_an_abort_keeps_its_frames(self) -> None:
        self.client.request("setExceptionBreakpoints", filters=["fatal"])
        self.client.launch(self.write("a.cdc",
                                      script("let list = [1, 0]\nlist.map(fun (n: Int): Int {\nreturn 7 / n\n})")))
        self.client.stop("exception")
        self.assertEqual(self.client.stack(), ["<closure> a.cdc:4", "main a.cdc:3"])
        self.assertEqual((self.client.values(), self.client.values(frame=1)), ({"n": "0"}, {"list": "[1, 0]"}))
        self.assertEqual(self.client.finish(), 1)
        self.assertIn("error[division-by-zero]", self.client.output)

    def test_a_run_at_its_limits_can_be_looked_at(self) -> None:
        self.write("a.cdc", """access(all) view fun twice(_ n: Int): Int { return 2 * n }
            access(all) fun grow(_ kept: [Int], _ n: Int) { grow(kept.concat(kept.length < 99999 ? kept : []), n + 1) }
            access(all) fun main() { grow([1], 0) }""")
        for flag, code in (("--max-depth=9", "call-stack"), ("--max-computation=9", "computation"),
                           ("--max-memory=1M", "memory")):
            with self.subTest(flag):
                client = self.connect()
                client.request("setExceptionBreakpoints", filters=["all"])
                client.launch("a.cdc", flags=[flag])
                client.stop("exception")
                self.assertIn(code, client.request("exceptionInfo", threadId=1)["exceptionId"])
                self.assertEqual(client.evaluate("twice(kept.concat(kept).length) / kept.length", frame=1), "4")
                self.assertEqual(client.finish(), 1)

    def test_lines_may_count_from_zero(self) -> None:
        client = self.connect(linesStartAt1=False, columnsStartAt1=False)
        self.assertEqual(client.set_breakpoints(self.write("a.cdc", LOOPS), 5)[0]["line"], 5)
        client.launch("a.cdc")
        self.assertEqual((client.stop("breakpoint"), client.frames()[0]["column"]), ("main a.cdc:5", 4))


class Looking(DapTest):
    def test_locals_last_as_long_as_their_scope(self) -> None:
        self.run_to_mark(script("""let unused = ["kept", "alive"]
            let big = 1 << 100
            let x: UInt8? = 1
            if true { let gone = 1 }
            guard let bound = x else { return }
            if let x = x {
                let maybe: Address? = nil
                log(1) // here
                let later = 1
            }"""))
        self.assertEqual(self.client.values(), {"unused": '["kept", "alive"]', "big": str(1 << 100), "bound": "1",
                                                "x": "1", "maybe": "nil"})
        self.assertEqual([self.client.scope()[name]["type"] for name in ("x", "maybe")], ["UInt8", "Address?"])

    def test_the_else_of_a_guard_has_no_binding(self) -> None:
        self.run_to_mark(script("let none: [Int]? = nil\nguard let bound = none else {\nreturn // here\n}"))
        self.assertEqual(self.client.values(), {"none": "nil"})

    def test_captures_and_globals(self) -> None:
        self.run_to_mark("""access(all) var total = 7
            access(all) struct S {
                access(all) let id: Int
                init() { self.id = 3 }
                access(all) fun run() {
                    var count: UInt8 = 1
                    let name = "n"
                    let add = fun (by: UInt8) {
                        count = count + by
                        log([name, self.id]) // here
                    }
                    add(4)
                }
            }
            access(all) fun main() { S().run() }""")
        self.assertEqual(self.client.values(), {"by": "4"})
        self.assertEqual(self.client.values("Captures"), {"count": "5", "name": '"n"', "self": "S(id: 3)"})
        self.assertEqual(self.client.values("Globals"), {"total": "7"})
        self.assertEqual(self.client.values(frame=1)["add"], "fun(UInt8): Void")
        self.assertEqual(self.client.evaluate('"\\(name) \\(Int(count) + self.id + total)"'), '"n 15"')

    def test_moved_resources(self) -> None:
        self.run_to_mark("""access(all) resource R { access(all) let n: Int; init(_ n: Int) { self.n = n } }
            access(all) fun take(_ given: @R): @R {
                post { result.n > 0 } // here
                return <-given
            }
            access(all) fun hide(_ ref: &R): &R { return ref }
            access(all) fun main() {
                let first <- create R(1)
                let ref = hide(&first as &R)
                var swapped <- first
                let old <- swapped <- create R(2)
                let any: @AnyResource <- create R(3)
                let cast <- any as! @R
                let optional: @R? <- create R(4)
                if let inner <- optional { destroy inner }
                destroy take(<-cast)
                destroy old
                destroy swapped
            }""")
        self.assertEqual(self.client.values(), {"given": "<moved>", "result": "&R(uuid: 3, n: 3)"})
        self.assertEqual(self.client.values(frame=1), {
            "first": "<moved>", "ref": "&<moved>", "swapped": "R(uuid: 2, n: 2)", "old": "R(uuid: 1, n: 1)",
            "any": "<moved>", "cast": "<moved>", "optional": "<moved>"})
        self.assertEqual([self.client.evaluate(each, frame=1) for each in ("first", "first.n", "old.n")],
                         ["<moved>", "!`first` has been moved", "1"])
        self.assertEqual(self.client.finish(), 0)

    def test_references_attachments_and_cycles(self) -> None:
        self.run_to_mark("""access(all) struct Node {
                access(all) var next: &Node?
                init() { self.next = nil }
                access(all) fun link() { self.next = &self as &Node }
            }
            access(all) attachment Tag for Node {
                access(all) let text: String
                init() { self.text = "a\\u{1b}[2J\\"" }
                access(all) fun look() {
                    log(1) // here
                }
            }
            access(all) fun main() {
                let node = attach Tag() to Node()
                node.link()
                let account = getAuthAccount<auth(Storage) &Account>(0x1)
                account.storage.save([1], to: /storage/a)
                account.storage.save([2], to: /storage/b)
                let stored = account.storage.borrow<&[Int]>(from: /storage/a)
                let emptied = account.storage.borrow<&[Int]>(from: /storage/b)
                account.storage.load<[Int]>(from: /storage/b)
                node[Tag]!.look()
            }""")
        self.assertEqual(self.client.evaluate("base.next != nil && self.text.length == 6"), "true")
        outer = self.client.scope(frame=1)
        self.assertRegex(outer["node"]["value"], r"^Node\(next: &Node\(next: .{80,200}$")
        node = self.client.children(self.client.children(outer["node"])["next"])
        self.assertEqual(node["[Tag]"]["value"], r'Tag(text: "a\u{1b}[2J\"")')
        self.assertEqual(self.client.children(outer["stored"])["[0]"]["value"], "1")
        self.assertRegex(outer["emptied"]["value"], "^<.*/storage/b.* is empty>$")

    def test_large_containers_come_in_pages(self) -> None:
        self.run_to_mark(script("""let list: [UInt32] = []
            let table: {String: UInt32} = {}
            for n in InclusiveRange<UInt32>(0, 2499) { table["k\\(n)"] = n; list.append(n) }
            table.remove(key: "k0")
            log(1) // here"""))
        found = self.client.scope()
        self.assertRegex(found["list"]["value"], r"^\[0, 1, 2, .{80,100}, \.\.\. 2500 in all\]$")
        self.assertEqual([found[name]["indexedVariables"] for name in ("list", "table")], [2500, 2499])
        self.assertEqual(list(self.client.children(found["list"], filter="indexed", start=2498, count=100)),
                         ["[2498]", "[2499]"])
        self.assertEqual(list(self.client.children(found["table"], start=1200, count=2)), ['["k1201"]', '["k1202"]'])
        self.assertEqual(self.client.children(found["list"], filter="named"), {})
        self.assertEqual(self.client.children(found["list"], start=2**64 - 1, count=2**64 - 1), {})
        # A client that does not page gets the rest under a last child.
        second = self.client.children(self.client.children(found["list"])["..."])
        self.assertEqual((len(second), second["[1000]"]["value"], second["..."]["value"]), (1001, "1000", "500 more"))

    def test_large_stored_containers(self) -> None:
        self.write("Big.cdc", """access(all) contract Big {
            access(all) let list: [Int]
            access(all) let table: {Int: String}
            init() {
                self.list = []
                self.table = {}
                for n in InclusiveRange(0, 49_999) { self.list.append(n); self.table[n] = "v\\(n)" }
            }
        }""")
        self.output("deploy", "Big.cdc", "--signer", "0x1", "--state", "a.db")
        self.run_to_mark("import Big from 0x1\n" + script("log(1) // here\nlog(getAccount(0x1).storage.used > 0)\n"
                                                          "log(Big.list[49_999])"), state="a.db")
        big = self.client.children(self.client.scope("Globals")["Big"])
        self.assertEqual([big[name]["indexedVariables"] for name in ("list", "table")], [50_000, 50_000])
        self.assertEqual(self.client.children(big["list"], start=40_000, count=1)["[40000]"]["value"], "40000")
        self.assertEqual(self.client.children(big["table"], start=40_000, count=1)["[40000]"]["value"], '"v40000"')
        self.assertEqual(self.client.evaluate("getAccount(0x1).storage.used > 0 ? Big.table[7] : nil"), '"v7"')
        self.assertEqual((self.client.finish(), self.client.output), (0, "1\ntrue\n49999\n"))

    def test_completions(self) -> None:
        self.run_to("Bank.cdc", "subtract")
        for text, column, names in [("rec + 1", 4, ["receipt"]), ('"\U0001F600" + receipt.no!', 18, ["notes"]),
                                    ("self.b", 99, ["balance"]), ("nothing.", 9, [])]:
            targets = self.client.request("completions", text=text, column=column, frameId=1)["targets"]
            self.assertEqual([each["label"] for each in targets], names)

    def test_what_cannot_be_evaluated(self) -> None:
        self.run_to_mark("""access(all) resource R { view init() {} }
            access(all) view fun make(): @R { return <-create R() }
            access(all) view fun spin(): Int { while true {}; return 0 }
            access(all) fun main() {
                let list = [1]
                let r <- create R()
                destroy r // here
            }""")
        for expression, reason in {
            "list.append(2)": "`list.append` is not a `view` function", "[<-r]": "`<-r` moves a value",
            "destroy r": "moves a value", "make()": "makes a resource", "list = []": "expected", "": "expected",
            "list.filter(view fun (n: Int): Bool { list[0] = 2; return true })": "has an effect", "list[5]": "bounds",
            "spin()": "computation", "lisp": "did you mean `list`", "list + 1": "`+`", "(" * 5000: "nested",
        }.items():
            with self.subTest(expression[:30]):
                self.assertRegex(self.client.evaluate(expression), "^!")
                self.assertIn(reason, self.client.evaluate(expression))
        self.assertEqual(self.client.evaluate("list.filter(view fun (n: Int): Bool { return list.contains(n) })"),
                         "[1]")
        self.assertEqual(self.client.finish(), 0)

    def test_looking_costs_the_run_nothing(self) -> None:
        self.write("Lazy.cdc",
                   'access(all) contract Lazy { access(all) let n: Int; init() { log("init"); self.n = 1 } }')
        self.run_to_mark("""import "Lazy"
            access(all) event Seen()
            access(all) view fun noisy(): Int {
                pre { emit Seen() }
                var n = 0
                while n < 1000 { n = n + 1 }
                return n
            }
            access(all) fun main(): Int {
                let rows = [[1]]
                let copy = rows
                rows[0].append(2) // here
                return copy[0].length + Lazy.n
            }""", flags=["--max-computation=50"])
        self.assertEqual(self.client.evaluate("noisy() + (&rows as &[[Int]])[0][0]"), "1001")
        self.assertIn("would initialise a contract", self.client.evaluate("Lazy.n"))
        self.assertEqual(self.client.values("Globals"), {"Lazy": "<not set yet>"})
        self.assertEqual((self.client.finish(), self.client.output), (0, '"init"\n2\n'))


class Launching(DapTest):
    def test_arguments_and_the_working_folder(self) -> None:
        self.write("sub/a.cdc", script("return [n, text, flag, list, none]",
                                       "(n: Int, text: String, flag: Bool, list: [UInt8], none: Int?): [AnyStruct]"))
        self.client.launch("a.cdc", cwd="sub", args=[-7, "--two words", True, [1, 2], None])
        self.assertEqual((self.client.wait_for_exit(), self.client.output),
                         (0, '[-7, "--two words", true, [1, 2], nil]\n'))

    def test_json_cadence_arguments_without_debugging(self) -> None:
        self.client.set_breakpoints(self.write("a.cdc", script("return n", "(n: UInt8): UInt8")), 2)
        self.client.launch("a.cdc", args=[{"type": "UInt8", "value": "9"}], noDebug=True, stopOnEntry=True)
        self.assertEqual((self.client.wait_for_exit(), self.client.output), (0, "9\n"))

    def test_a_deployed_contract_is_shown_in_its_file_and_ending_commits_nothing(self) -> None:
        self.output("deploy", "Bank.cdc", "--signer", "0x7", "--state", "a.db")
        self.write("payments.cdc", "import Bank from 0x7\n" + script("return Bank.payments", "(): Int"))
        for ending, payments in (("terminate", "0"), ("continue", "1")):
            client = self.connect()
            client.request("setFunctionBreakpoints", breakpoints=[{"name": "Purse.init", "condition": "balance < 9.0"}])
            client.launch("pay.cdc", args=["1.0"], signers=["0x2"], state="a.db")
            self.assertRegex(client.stop("function breakpoint"), "^Bank.Purse.init Bank.cdc:")
            client.request(ending, threadId=1)
            self.assertEqual(client.wait_for_exit(), 0)
            self.assertEqual(self.output("payments.cdc", "--state", "a.db"), payments)

    def test_bytecode_is_debugged_from_the_source_inside_it(self) -> None:
        self.call("cdcc", self.write("a.cdc", LOOPS))
        self.write("a.cdc", script("log(1)"))
        self.client.launch("a.cbc", stopOnEntry=True)
        self.assertEqual((self.client.stop("entry"), self.client.step("next")), ("main a.cdc:6", "main a.cdc:7"))
        self.assertEqual(self.client.evaluate("double"), "fun(Int): Int")
        self.assertEqual(self.client.request("source", source=self.client.frames()[0]["source"])["content"], LOOPS)

    def test_files_are_named_as_the_client_names_them(self) -> None:
        link = self.cache / "my l\u00efnk"
        link.symlink_to(self.folder)
        spellings = {"path": Path.as_posix, "uri": Path.as_uri}
        for path_format, spell in spellings.items():
            client = self.connect(pathFormat=path_format)
            contract = spell(link / "Bank.cdc")
            answer = client.request("setBreakpoints", source={"path": contract},
                                    breakpoints=[{"line": self.line("Bank.cdc", "subtract")}])
            self.assertEqual(answer["breakpoints"][0]["source"]["path"], contract)
            client.launch(spell(link / "bank_test.cdc"), cwd=spell(link), test="testPaying")
            client.stop("breakpoint")
            self.assertEqual([each["source"]["path"] for each in client.frames()[:2]],
                             [contract, spell(link / "pay.cdc")])

    def test_a_session_can_be_terminated_before_its_launch(self) -> None:
        self.client.request("terminate")
        self.assertEqual(self.client.wait_for_exit(), 0)

    def test_a_rejected_program(self) -> None:
        self.client.launch(self.write("a.cdc", script("let a: Int = true")))
        self.assertEqual(self.client.wait_for_exit(), 1)
        self.assertIn("error[type-mismatch]", self.client.output)

    def test_wrong_launches_are_refused_and_another_may_follow(self) -> None:
        wrong: list[tuple[dict[str, Any], str]] = [
            ({}, '"program" must be given'), ({"program": 1}, '"program" must be a string'),
            ({"program": "gone.cdc"}, "gone.cdc"), ({"program": "."}, "no such regular file"),
            ({"program": "pay.cdc", "cwd": "gone"}, "cannot work in 'gone'"),
            ({"program": "pay.cdc", "signers": ["nobody"]}, "`nobody` is not an address"),
            ({"program": "pay.cdc", "signers": [1]}, "an array of strings"),
            ({"program": "pay.cdc", "args": [{}, 1]}, "JSON-Cadence"),
            ({"program": "pay.cdc", "test": "a", "state": "a"}, "takes no"),
            ({"program": "pay.cdc", "flags": ["--wrong"]}, "--wrong"),
            ({"program": "pay.cdc", "flags": ["1"]}, "only flags"),
            ({"program": "bank_test.cdc", "args": [1]}, "takes no")]
        for arguments, reason in wrong:
            with self.subTest(arguments):
                self.assertIn(reason, self.client.refusal("launch", **arguments))
        self.client.launch("bank_test.cdc")
        self.assertEqual(self.client.wait_for_exit(), 0)
        self.assertIn("one launch", self.client.refusal("launch", program="pay.cdc"))
        self.client.request("disconnect")
        self.assertEqual(self.client.process.wait(), 0)

    def test_the_manifest_for_vs_code_offers_what_launch_takes(self) -> None:
        manifest = json.loads((ROOT / "editors/vscode/package.json").read_text())
        debugger, = manifest["contributes"]["debuggers"]
        attributes = debugger["configurationAttributes"]["launch"]["properties"]
        for name, attribute in attributes.items():
            with self.subTest(name):
                wrong = 1 if attribute["type"] != "number" else ""
                self.assertIn(f'"{name}" must be', self.client.refusal("launch", **{"program": "pay.cdc", name: wrong}))
                self.assertIn(f"| `{name}` |", (ROOT / "docs/debugging.md").read_text())


class FaultyMessages(DapTest):
    def test_each_gets_an_error_and_the_session_goes_on(self) -> None:
        self.run_to_mark(script("let a = 1\nlog(a) // here"))
        for data, reason in (
            (framed(b"{"), "malformed"), (framed(b""), "malformed"), (framed(b'"\xff"'), "malformed"),
            (framed(b"[]"), "an object"), (framed(b"[" * 100_000), "levels"), (framed(b'{"seq": -1}'), '"seq" must be'),
            (framed(b'{"seq": 1, "type": "event"}'), '"type" must be'),
            (framed(b'{"seq": 1, "type": "request", "command": "next", "arguments": 1}'), '"arguments" must be'),
            (framed(b" " * (5 << 20)), "the limit is 4194304"), (b"Content-Length: 99999999999\r\n\r\n{}", "the limit"),
            (b"Content-Length: -1\r\n\r\n{}", "not a number"), (b"Content-Type: a\r\n\r\n{}", "no Content-Length"),
            (b"a" * (1 << 20), "too long"),
        ):
            with self.subTest(data[:40]):
                self.client.write(data)
                response = self.client.response()
                self.assertFalse(response["success"])
                self.assertIn(reason, response["message"])
                self.assertEqual(self.client.evaluate("a + 1"), "2")

    def test_wrong_requests(self) -> None:
        self.assertIn("not stopped", self.client.refusal("continue", threadId=1))
        self.run_to_mark(script("log(1) // here"))
        wrong: list[tuple[str, dict[str, Any], str]] = [
            ("stepBack\x1b", {}, r"does not support the request `stepBack\u{1b}`"),
            ("scopes", {"frameId": 0}, "no such frame"),
            ("scopes", {"frameId": 1.5}, "whole number"), ("variables", {"variablesReference": 99}, "no such variable"),
            ("evaluate", {"expression": "1", "frameId": 9}, "no such frame"),
            ("source", {"sourceReference": 99}, "no source"),
            ("exceptionInfo", {}, "not stopped at an abort"), ("setBreakpoints", {"breakpoints": [1]}, "an object"),
            ("setBreakpoints", {"breakpoints": [{"line": 1}] * 1001}, "1000"),
            ("setExceptionBreakpoints", {"filters": ["some"]}, "no filter"),
            ("initialize", {"pathFormat": "dos"}, "uri"),
            ("source", {"source": {"path": "file://elsewhere/a.cdc"}}, "this machine")]
        for command, arguments, reason in wrong:
            with self.subTest(command):
                self.assertIn(reason, self.client.refusal(command, **arguments))
        self.assertEqual(self.client.finish(), 0)

    def test_input_that_ends_inside_a_message(self) -> None:
        self.assertIn("in the middle of a message", self.call("cvm", "dap", input="Content-Length: 9\r\n\r\n{").stdout)


class EveryProgram(CommandTest):
    """Steps through the test programs and looks at all that is there. Each must still print what it expects."""
    STOPS = 10 if IS_SANITIZED else 40

    def output_of(self, path: Path, words: list[str]) -> str:
        takes_value = ("--seed", "--signer", "--max-depth", "--max-computation")
        is_flag = [word[0] == "-" or before in takes_value for before, word in zip(["", *words], words)]
        client = DapClient(path.parent)
        try:
            client.initialize()
            client.request("setExceptionBreakpoints", filters=["all"])
            client.launch(path.name, stopOnEntry=True, flags=words[:sum(is_flag)], args=words[sum(is_flag):])
            for stop in range(self.STOPS + 2):
                while not client.events:
                    client.receive()
                if client.events.pop(0)["event"] != "stopped":
                    break
                for frame in client.request("stackTrace", threadId=1, levels=2)["stackFrames"]:
                    for scope in client.request("scopes", frameId=frame["id"])["scopes"]:
                        for name, variable in list(client.children(scope).items())[-2:]:
                            answer = client.attempt("evaluate", expression=f"({name})", frameId=frame["id"])
                            if answer["success"] and scope["name"] != "Globals":
                                self.assertEqual(answer["body"]["result"][:40], variable["value"][:40], path)
                client.request("stepIn" if stop < self.STOPS else "continue", threadId=1)
            return client.output
        finally:
            self.assertEqual(client.close(), 0, path)

    def check(self, path: Path) -> None:
        text = path.read_text(encoding="utf-8", errors="replace")
        flags = text.partition("// flags:")[2].partition("\n")[0].split()
        plain = self.call("cvm", "run", "-O0", str(path), *flags).stdout.splitlines()
        shown = self.output_of(path, flags).splitlines()
        expected = [line for line in plain if not line.startswith("event ")]
        self.assertEqual([line for line in shown if line in expected], expected, path)

    def test_looking_changes_nothing(self) -> None:
        paths = [path for path in sorted((ROOT / "tests/programs").rglob("*.cdc"))
                 if b"// expect:" in path.read_bytes() and b"// expect error" not in path.read_bytes()]
        self.assertGreater(len(paths), 50)
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(self.check, paths))
