"""`cvm test` on tests with parameters: what is generated, how it shrinks, and what each run starts from."""
import json
import re
import shutil
from typing import Any
from xml.etree import ElementTree

from harness import ROOT, CommandTest

TYPES = """
access(all) enum Suit: UInt8 { access(all) case hearts; access(all) case spades; access(all) case clubs }
access(all) struct Card {
    access(all) let suit: Suit
    access(all) let rank: UInt8
    init(_ suit: Suit, of rank: UInt8) { pre { rank != 0 }; self.suit = suit; self.rank = rank }
}
access(all) struct Tree {
    access(all) let value: Int8
    access(all) let children: [Tree]
    init(value: Int8, children: [Tree]) { self.value = value; self.children = children }
    access(all) fun holds(_ wanted: Int8): Bool {
        for child in self.children { if child.holds(wanted) { return true } }
        return self.value == wanted
    }
}
"""

COUNTER = """access(all) contract Counter {
    access(all) event Added(total: Int)
    access(all) var total: Int
    access(all) fun add() { self.total = self.total + 1; log("added"); emit Added(total: self.total) }
    init() { self.total = 0 }
}"""


class PropertyTest(CommandTest):
    def project(self, name: str, code: str) -> None:
        """With one contract, in C.cdc."""
        self.write("flow.json", json.dumps({"contracts": {name: {"source": "C.cdc", "aliases": {"testing": "0x7"}}}}))
        self.write("C.cdc", code)

    def results(self, source: str, *words: str, status: int = 0) -> Any:
        report = self.report("test", self.write("a_test.cdc", "import Test\n" + source), *words, status=status)
        self.assertIsNone(report["files"][0]["error"])
        return report["files"][0]["tests"]

    def failing(self, parameters: str, body: str, *words: str) -> Any:
        return self.results(f"{TYPES}access(all) fun testIt({parameters}) {{ {body} }}", *words, status=1)[0]

    def logs(self, parameters: str, body: str, *words: str, head: str = "") -> list[str]:
        self.write("a_test.cdc", f"import Test\n{head}\naccess(all) fun testIt({parameters}) {{ {body} }}")
        return re.findall(r"^LOG: (.*)", self.call("cvm", "test", *words).stderr, re.MULTILINE)


class Generating(PropertyTest):
    def test_the_number_of_runs(self) -> None:
        self.assertEqual(len(self.logs("n: Int", "log(n)")), 256)
        self.assertEqual(len(self.logs("n: Int", "log(n)", "--runs", "7")), 7)
        tests = self.results("access(all) fun testA(n: Int) {}\naccess(all) fun testB() {}", "--runs=9")
        self.assertEqual([test.get("runs") for test in tests], [9, None])
        self.assertNotIn("counterexample", tests[0])
        self.assertRefused("at least 1", "cvm", "test", "--runs=0")

    def test_a_seed_gives_the_same_arguments_however_the_test_is_run(self) -> None:
        test = ("a: [String], b: UFix64?", "log([a, b, 77])")
        first = self.logs(*test, "--seed=5")
        for flag in ("-O0", "--cover", "--trace", "--name=testIt"):
            self.assertEqual(self.logs(*test, "--seed=5", flag), first)
        self.assertNotEqual(self.logs(*test, "--seed=6"), first)

    def test_every_number_type_meets_zero_and_its_limits(self) -> None:
        sized = [f"{kind}{bits}" for kind in ("Int", "UInt", "Word") for bits in (8, 16, 32, 64, 128, 256)]
        for name in [*sized, "Fix64", "UFix64", "Fix128", "UFix128"]:
            with self.subTest(name):
                body = f"log(n == {name}.min ? 1 : n == {name}.max ? 2 : 3); log(n == {name}(0))"
                self.assertEqual(set(self.logs(f"n: {name}", body, "--seed=1")), {"1", "2", "3", "true", "false"})
        wide = list(map(int, self.logs("n: Int", "log(n)", "--seed=1")))
        self.assertTrue(min(wide) < -2**64 and max(wide) > 2**64)

    def test_addresses_are_mostly_accounts(self) -> None:
        head = "access(all) let own = Test.createAccount()"
        addresses = [int(each, 16) for each in self.logs("a: Address", "log(a)", "--seed=1", head=head)]
        self.assertGreater(sum(1 <= each <= 0x1a for each in addresses), 180)
        self.assertLessEqual({0, 0x1a}, set(addresses))

    def test_the_constants_of_a_deployed_contract_are_tried(self) -> None:
        self.project("C", "access(all) contract C { access(all) fun isMagic(_ n: UInt64): Bool "
                          "{ return n == 31337424242 } }")
        test, = self.results("""
            access(all) fun setup() { Test.deployContract(name: "C", path: "C.cdc", arguments: []) }
            access(all) fun testIt(n: UInt64) {
                let script = "import \\"C\\"\\naccess(all) fun main(n: UInt64): Bool { return C.isMagic(n) }"
                Test.assertEqual(false, Test.executeScript(script, [n]).returnValue!)
            }""", "--seed=1", status=1)
        self.assertEqual(test["counterexample"], [{"type": "UInt64", "value": "31337424242"}])

    def test_no_literal_is_missed_among_many(self) -> None:
        numbers = [7919 * each for each in range(100, 150)]
        texts = [f"word{each}" for each in range(50)]
        head = f"access(all) let numbers = {numbers}\naccess(all) let texts = {json.dumps(texts)}"
        for seed in ("--seed=1", "--seed=2"):
            seen = self.logs("n: UInt32, text: String", "log(n); log(text)", seed, head=head)
            self.assertLessEqual({*map(str, numbers), *map(json.dumps, texts)}, set(seen))

    def test_its_own_literals_come_before_those_of_its_file(self) -> None:
        others = f"access(all) let numbers = {[7919 * each for each in range(1, 900)]}\n"
        tests = self.results(others + "access(all) fun testNumber(n: Int) { Test.assert(n != 123456789) }\n"
                             "access(all) fun testLength(text: String) { Test.assert(text.length <= 256) }",
                             "--seed=1", status=1)
        self.assertEqual([test["counterexample"][0]["value"] for test in tests], ["123456789", "a" * 257])

    def test_the_constants_of_scripts_are_tried(self) -> None:
        code = "access(all) fun main(n: UInt64) { assert(n != 987654321) }"
        for expression in (json.dumps(code), f'Test.readFile("{self.write("scripts/s.cdc", code)}")'):
            test = self.failing("n: UInt64", f"Test.expect(Test.executeScript({expression}, [n]), Test.beSucceeded())")
            self.assertEqual(test["counterexample"][0]["value"], "987654321")

    def test_a_seed_of_zero_repeats_too(self) -> None:
        self.assertEqual(self.logs("n: Int", "log(n)", "--seed=0"), self.logs("n: Int", "log(n)", "--seed=0"))

    def test_what_cannot_be_generated_fails_only_its_own_test(self) -> None:
        declarations = """
            access(all) resource R {}
            access(all) enum Empty: UInt8 {}
            access(all) struct Endless { init(_ inner: Endless) {} }
            access(all) struct Keyed { init(key: PublicKey) {} }
            access(all) fun testPlain() {}"""
        for parameter, cause in [("&Int", "`&Int`"), ("AnyStruct", "`AnyStruct`"), ("[fun(): Int]", "`fun(): Int`"),
                                 ("Never", "no values"), ("Empty", "no cases"), ("Endless?", "endless"),
                                 ("[UInt8; 9999999999]", "parts"), ("Type", "`Type`"), ("@R", "`R`"),
                                 ("{Int: Keyed}", "`PublicKey`, for the initialiser of `Keyed`")]:
            with self.subTest(parameter):
                body = "destroy x" if "@" in parameter else ""
                plain, test = self.results(f"{declarations}\naccess(all) fun testIt(x: {parameter}) {{ {body} }}",
                                           status=1)
                self.assertEqual(plain["status"], "pass")
                self.assertIn("cannot generate", test["message"])
                self.assertIn(cause, test["message"])

    def test_a_file_with_a_main_keeps_its_tests(self) -> None:
        tests = self.results("access(all) fun main() {}\naccess(all) fun testA() { Test.fail() }\n"
                             "access(all) fun testB(n: Int) { Test.fail() }", status=1)
        self.assertEqual([test["status"] for test in tests], ["fail", "fail"])


class Discarding(PropertyTest):
    def test_discarded_runs_do_not_count(self) -> None:
        numbers = self.logs("n: UInt8", "Test.assume(n % 2 == 1); log(n)")
        self.assertEqual(len(numbers), 256)
        self.assertTrue(all(int(each) % 2 == 1 for each in numbers))

    def test_too_many_fail_the_test(self) -> None:
        test = self.failing("n: Int", "Test.assume(false)")
        self.assertIn("too many runs were discarded", test["message"])
        self.assertEqual(test["runs"], 0)
        self.assertNotIn("counterexample", test)

    def test_a_narrow_range_is_met_throughout(self) -> None:
        numbers = self.logs("n: UInt64", "Test.assume(n > 5000000 && n < 5001000); log(n)", "--seed=1")
        self.assertGreater(len(set(numbers)), 60)

    def test_a_struct_that_is_refused_does_not_shorten_its_array(self) -> None:
        head = """
            access(all) var made = 0
            access(all) struct Share { init(_ part: UFix64) { made = made + 1; assert(part > 0.0 && part < 1.0) } }
            access(all) struct Span { init(from: Int8, to: Int8, _ share: Share) { Test.assume(from < to) } }"""
        body = "Test.assertEqual(spans.length, made); log(spans.length)"
        lengths = list(map(int, self.logs("spans: [Span]", body, "--seed=1", head=head)))
        self.assertGreater(sum(each >= 8 for each in lengths), 60)

    def test_an_initialiser_that_always_aborts_is_named(self) -> None:
        test, = self.results('access(all) struct S { init() { panic("no way") } }\n'
                             "access(all) fun testIt(s: S) {}", status=1)
        self.assertRegex(test["message"], "(?s)too many.*initialiser.*no way")

    def test_without_parameters_a_false_assumption_is_a_failure(self) -> None:
        self.assertIn("`Test.assume` was given false", self.failing("", "Test.assume(false)")["message"])


class Shrinking(PropertyTest):
    CASES = [
        ("n: UInt64", "n < 1000", "n: 1000"),
        ("list: [Int]", "list.length < 3", "list: [0, 0, 0]"),
        ("_ n: Int256", "n * 1 > -7 * 1234567", "-8641969"),
        ("n: UFix64", "n / 3.0 < 3.5", "n: 10.5"),
        ("n: Fix128", "n >= 0.0", "n: -0.000000000000000000000001"),
        ("a: UInt32, b: UInt32", "a != b || a < 7 * 7", "a: 49, b: 49"),
        ("a: UInt8, b: UInt8", "Int(a) + Int(b) < 17 * 17", "a: 34, b: 255"),
        ("text: String", "text.length < 2", 'text: "aa"'),
        ("text: String", 'text != "open \\"sesame\\""', 'text: "open \\"sesame\\""'),
        ("letter: Character", "letter.utf8.length == 1", 'letter: "\\u{80}"'),
        ("path: Path", "path.getType() != Type<PublicPath>()", "path: /public/a"),
        ("to: Address, flag: Bool", "to == 0x0 || !flag", "to: 0x0000000000000001, flag: true"),
        ("n: UInt64", "n % 97 != 45 || n == 45", "n: 142"),
        ("list: [Int8], at: UInt8", "Int(at) >= list.length || at < 2 || list[at] < 50", "list: [0, 0, 50], at: 2"),
        ("n: Int??", "n == nil", "n: 0"),
        ("n: Integer", "n.getType() != Type<Word16>()", "n: 0 as Word16"),
        ("pair: [Bool; 2]", "!pair[1]", "pair: [false, true]"),
        ("book: {Int8: [Bool]}", "book.length < 2", "book: {0: [], 1: []}|book: {1: [], 0: []}"),
        ("card: Card", "card.suit != Suit.clubs", "card: Card(Suit.clubs, of: 1)"),
        ("tree: Tree", "!tree.holds(42)", "tree: Tree(value: 42, children: [])"),
        ("hash: HashAlgorithm", "hash.rawValue < 3", "hash: HashAlgorithm(rawValue: 3)!"),
    ]

    def test_a_failure_is_minimal_and_can_be_pasted(self) -> None:
        for parameters, condition, expected in self.CASES:
            for seed in ("--seed=1", "--seed=2", "--seed=3"):
                with self.subTest(condition, seed=seed):
                    message = self.failing(parameters, f"Test.assert({condition})", seed, "--runs=2000")["message"]
                    call = message.splitlines()[0].removeprefix("counterexample: ")
                    self.assertIn(call, [f"testIt({each})" for each in expected.split("|")])
            pasted, = self.results(f"{TYPES}access(all) fun testIt({parameters}) {{ Test.assert({condition}) }}\n"
                                   f"access(all) fun testPasted() {{ {call} }}", "--name=testPasted", status=1)
            self.assertIn("assertion failed", pasted["message"])

    def test_it_steps_over_discarded_values(self) -> None:
        test = self.failing("n: UInt64", "Test.assume(n % 7 == 0); Test.assert(n < 111 * 111)", "--seed=1")
        self.assertEqual(test["counterexample"], [{"type": "UInt64", "value": "12327"}])

    def test_a_round_number_stays_round(self) -> None:
        test = self.failing("n: UInt64", "Test.assume(n % 100 == 0); Test.assert(n < 1234)", "--seed=1")
        self.assertEqual(test["counterexample"], [{"type": "UInt64", "value": "1300"}])

    def test_it_keeps_to_the_bug_that_it_found(self) -> None:
        body = 'if n > 9 * 9 { panic("large") }\nif n == 9 * 9 || n == 50 - 9 { panic("other") }'
        message = self.failing("n: UInt64", body, "--seed=1")["message"]
        self.assertRegex(message, r"(?s)testIt\(n: 82\).*large")

    def test_an_endless_run_fails(self) -> None:
        test = self.failing("n: UInt8", "while n > 5 {}", "--max-computation=1000")
        self.assertEqual(test["counterexample"], [{"type": "UInt8", "value": "6"}])

    def test_a_run_that_fills_the_memory_is_shown_as_it_was(self) -> None:
        body = "let all = [n]; while n > 5 { all.appendAll(all) }"
        test = self.failing("n: UInt8", body, "--max-memory=4M")
        self.assertIn("not shrunk", test["message"])
        self.assertGreater(int(test["counterexample"][0]["value"]), 5)

    def test_the_seed_that_is_shown_repeats_the_failure(self) -> None:
        source = "access(all) var limit: UInt64 = 0\n" + "".join(
            f"access(all) fun testStep{each}() {{ limit = limit * 10 + {each} }}\n" for each in range(1, 6))
        source += "access(all) fun testIt(n: UInt64) { Test.assert(n < limit) }"
        for flag in ("--runs=256", "--random"):
            first = self.results(source, flag, status=1)
            message = next(test["message"] for test in first if "runs" in test)
            flags = message.split("repeat it with ")[1].splitlines()[0]
            again = self.results(source, *str(flags).split(), status=1)
            self.assertEqual([(test["name"], test["message"]) for test in again],
                             [(test["name"], test["message"]) for test in first])

    def test_junit_has_the_runs_and_the_counterexample(self) -> None:
        self.results("access(all) fun testGood(n: Int) {}\n"
                     'access(all) fun testBad(text: String) { Test.assert(text != "<&>") }',
                     "--junit=out.xml", "--seed=1", status=1)
        good, bad = ("".join(case.itertext()) for case in ElementTree.parse(self.folder / "out.xml").iter("testcase"))
        self.assertIn("256 runs", good)
        self.assertRegex(bad, r'testBad\(text: "<&>"\)\nfound after \d+ run')


class Isolation(PropertyTest):
    def assertEachRunStartsAfresh(self, head: str, check: str, change: str) -> None:
        """`check` holds in each run and after the last, though each run then does `change`."""
        tests = self.results(f"""{head}
            access(all) fun check() {{ {check} }}
            access(all) fun testRuns(n: UInt8) {{ check(); {change}; Test.assume(n % 2 == 0) }}
            access(all) fun testAfterwards() {{ check() }}""", "--runs=20", "--log=none")
        self.assertEqual([test.get("runs") for test in tests], [20, None])

    def test_globals_of_every_kind(self) -> None:
        self.write("helper.cdc", "access(all) var helped = 1\naccess(all) fun help() { helped = helped + 1 }")
        head = """
            import "helper.cdc"
            access(all) resource Box { access(all) var items: [Int]; init() { self.items = [] }
                                       access(all) fun fill() { self.items.append(1) } }
            access(all) fun counter(): fun(): Int { var n = 0; return fun (): Int { n = n + 1; return n } }
            access(all) var small: UInt8 = 1
            access(all) var large = 1 << 200
            access(all) let rows = {"a": [[1]]}
            access(all) let row = (&rows["a"] as auth(Mutate) &[[Int]]?)!
            access(all) let shelf: @[Box] <- [<- create Box()]
            access(all) let boxes = &shelf as auth(Mutate) &[Box]
            access(all) let box = &shelf[0] as &Box
            access(all) let next = counter()"""
        check = """
            Test.assertEqual([1, 1, 1 << 200], [helped, Int(small), large])
            Test.assertEqual([1, 1, 0], [row.length, next(), box.items.length])
            row.append([2])
            Test.assertEqual(2, rows["a"]!.length)
            box.fill()
            Test.assertEqual(1, boxes[0].items.length)"""
        self.assertEachRunStartsAfresh(head, check, "help(); small = 2; large = large * 2; destroy boxes.removeLast()")

    def test_the_chain_in_the_middle_of_a_block(self) -> None:
        self.project("Counter", COUNTER)
        head = """
            import "Counter"
            access(all) let code = "import \\"Counter\\" transaction { execute { Counter.add() } }"
            access(all) let add = Test.Transaction(code: code, authorizers: [], signers: [], arguments: [])
            access(all) var start = 0.0
            access(all) fun setup() {
                Test.freezeTime()
                Test.deployContract(name: "Counter", path: "C.cdc", arguments: [])
                Test.createSnapshot(name: "deployed")
                Counter.add()
                start = getCurrentBlock().timestamp
                Test.addTransaction(add)
                Test.addTransaction(add)
                Test.executeNextTransaction()
            }"""
        check = """
            Test.assertEqual([1, 1], [Counter.total, Test.logs().length])
            Test.assertEqual(0, Test.eventsOfType(Type<Counter.Added>()).length)
            Test.assert(Test.executeNextTransaction() != nil && Test.executeNextTransaction() == nil)
            Test.commitBlock()
            Test.assertEqual(2, (Test.eventsOfType(Type<Counter.Added>())[1] as! Counter.Added).total)
            Test.assertEqual(start, getCurrentBlock().timestamp)
            Test.assertEqual(Address(0x1a), Test.createAccount().address)
            Test.loadSnapshot(name: "deployed")
            Test.assertEqual(0, Test.eventsOfType(Type<Counter.Added>()).length)"""
        change = """Counter.add(); Test.executeTransaction(add); Test.moveTime(by: 9.0)
                    Test.createSnapshot(name: "deployed")"""
        self.assertEachRunStartsAfresh(head, check, change)

    def test_a_contract_that_a_run_deploys_and_reads_is_gone_for_the_next(self) -> None:
        self.project("C", "access(all) contract C { access(all) let n: UInt8; init(n: UInt8) { self.n = n } }")
        test, = self.results("""import "C"
            access(all) fun testIt(n: UInt8) {
                Test.expect(Test.deployContract(name: "C", path: "C.cdc", arguments: [n]), Test.beNil())
                Test.assertEqual(n, C.n)
            }""", "--runs=30")
        self.assertEqual(test["runs"], 30)

    def test_many_runs_take_no_more_memory_than_one(self) -> None:
        source = "access(all) fun testIt(n: Bool) { Test.createAccount() }"
        test, = self.results(source, "--runs=3000", "--max-memory=1M")
        self.assertEqual(test["runs"], 3000)


class PoolExample(CommandTest):
    def test_its_bug_is_found_and_rounding_up_mends_it(self) -> None:
        shutil.copytree(ROOT / "examples/pool", self.folder, dirs_exist_ok=True)
        for seed in range(1, 6):
            first, second = self.report("test", f"--seed={seed}", status=1)["files"][0]["tests"]
            self.assertEqual(first["status"], "pass")
            self.assertEqual(re.findall(r"Kind\.(\w+)", second["message"].splitlines()[0])[-1], "withdraw")
            self.assertLessEqual(len(second["counterexample"][0]["value"]), 4)
        pool = self.folder / "contracts/Pool.cdc"
        pool.write_text(pool.read_text().replace("burned = Pool.sharesFor(coins: coins)",
                                                 "burned = (coins * Pool.shares + Pool.coins - 1) / Pool.coins"))
        self.assertEqual(self.report("test", "--seed=1")["passed"], 2)
