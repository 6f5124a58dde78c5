"""`cvm test`: the command, its reports and its coverage. The `Test` contract is tested by tests/suites."""
import json
import os
import pty
import re
import shutil
import subprocess
from typing import Any
from xml.etree import ElementTree

from harness import ROOT, CommandTest

SUITES = ROOT / "tests/suites"

COUNTED = """access(all) contract Counted {
    access(all) struct interface Shape {
        access(all) fun area(): Int {
            post { result >= 0 }                // 3
        }
        access(all) fun unused(): Int {
            return 0                            // 0
        }
    }
    access(all) struct Square: Shape {
        access(all) fun area(): Int {
            return 4                            // 3
        }
    }
    access(all) fun double(_ n: Int): Int {
        return n * 2                            // 10
    }
    access(all) fun sum(upTo: Int): Int {
        pre { upTo > 0 }                        // 3
        var total = 0; var n = 0                // 4
        while n < upTo {                        // 2
            n = n + 1                           // 10
            if n == 1 {                         // 10
                total = total + Square().area() // 2
            } else if n == 7 {                  // 8
                total = Square().area()         // 1
            }
            total = total + self.double(n)      // 10
        }
        if false {                              // 2
            panic("never")                      // 0
        }
        return [total].map(fun (each: Int): Int { // 2
            return each                         // 2
        })[0]
    }
}
"""
DEPLOY_COUNTED = """import "Counted"
access(all) fun setup() {
    Test.expect(Test.deployContract(name: "Counted", path: "Counted.cdc", arguments: []), Test.beNil())
}
"""


def suite(*functions: str, head: str = "") -> str:
    """A test file with these functions, the first of which is on line 2 if there is no head."""
    return "import Test\n" + head + "".join(f"access(all) fun {function}\n" for function in functions)


class TestCommand(CommandTest):
    def files(self, *words: str, status: int = 0) -> Any:
        return self.report("test", *words, status=status)["files"]

    def names(self, *words: str) -> list[str]:
        return [test["name"] for file in self.files(*words) for test in file["tests"]]

    def failure(self, body: str, *words: str) -> str:
        path = self.write("one_test.cdc", suite(f"testIt() {{ {body} }}"))
        return str(self.files(path, *words, status=1)[0]["tests"][0]["message"])


class Suites(TestCommand):
    def test_our_suites_pass(self) -> None:
        for flag in ("--jobs=1", "-O0", "--cover"):
            with self.subTest(flag):
                files = self.files(str(SUITES), "-I", str(SUITES / "system"), flag)
                self.assertEqual(len(files), len(list(SUITES.glob("*_test.cdc"))))
                self.assertTrue(all(file["tests"] for file in files))


class LifeCycle(TestCommand):
    def test_discovery(self) -> None:
        for name in ("b_test.cdc", "a/a_test.cdc", "node_modules/c_test.cdc", "other.cdc"):
            self.write(name, suite("testIt() {}", "helper() {}"))
        self.assertEqual([file["file"] for file in self.files()], ["a/a_test.cdc", "b_test.cdc"])
        self.assertEqual([file["file"] for file in self.files("--base-dir", "a")], ["a/a_test.cdc"])
        self.assertEqual(self.names("other.cdc"), ["testIt"])
        self.assertEqual(self.output("test", "--name", "test"), "No tests found")

    def test_hooks_run_in_order_and_after_a_failure(self) -> None:
        hooks = [f'{name}() {{ log("{name}") }}' for name in ("tearDown", "afterEach", "beforeEach", "setup")]
        self.write("a_test.cdc", suite(*hooks, "testB() { log(1); Test.fail() }", "testA() { log(2) }"))
        outcome = self.call("cvm", "test", status=1)
        self.assertEqual(re.findall(r'LOG: "?(\w+)', outcome.stderr),
                         "setup beforeEach 1 afterEach beforeEach 2 afterEach tearDown".split())
        self.assertIn("1 passed, 1 failed", outcome.stdout)

    def test_a_broken_file_does_not_hide_the_others(self) -> None:
        causes = {"setup() { panic(\"no start\") }": "panic: no start", "testIt() { nothing() }": "`nothing`",
                  "testIt(): Void {}": "no return type",
                  "testIt() {}\n#test_fork(network: \"mainnet\", height: nil)": "live network"}
        for index, function in enumerate(causes):
            self.write(f"{index}_test.cdc", suite(function))
        self.write("sound_test.cdc", suite("testIt() {}"))
        *broken, sound = self.files("--jobs", "3", status=1)
        for file, cause in zip(broken, causes.values(), strict=True):
            self.assertIn(cause, file["error"])
        self.assertEqual((sound["error"], sound["tests"][0]["status"]), (None, "pass"))
        self.assertIn("absent.cdc", self.files("absent.cdc", status=2)[0]["error"])

    def test_name_and_seed(self) -> None:
        names = [f"test{number}" for number in range(20)]
        self.write("a_test.cdc", suite(*(f"{name}() {{}}" for name in names)))
        self.assertEqual(self.names(), names)
        self.assertEqual(self.names("--name", "test1"), ["test1"])
        shuffled = self.report("test", "--random")
        order = [test["name"] for test in shuffled["files"][0]["tests"]]
        self.assertCountEqual(order, names)
        self.assertNotEqual(order, names)
        self.assertEqual(self.names("--seed", str(shuffled["seed"])), order)

    def test_an_endless_test_meets_the_limit(self) -> None:
        self.assertIn("computation limit", self.failure("while true {}", "--max-computation", "10000"))

    def test_what_the_chain_keeps_counts_as_memory(self) -> None:
        transaction = 'Test.Transaction(code: "transaction {}", authorizers: [], signers: [], arguments: [])'
        snapshot = "Test.createSnapshot(name: n.toString())"
        for step in ("Test.commitBlock()", f"Test.addTransaction({transaction})", snapshot):
            with self.subTest(step):
                loop = f"var n = 0; while true {{ n = n + 1; {step} }}"
                self.assertIn("memory", self.failure(loop, "--max-memory=2M"))

    def test_files_that_share_a_script_each_get_their_own_contract(self) -> None:
        entry = {"source": "C0.cdc", "aliases": {"testing": "0000000000000007"}}
        self.write("flow.json", json.dumps({"contracts": {"C": entry}}))
        self.write("read.cdc", 'import "C"\naccess(all) fun main(): AnyStruct { return C.value() }')
        for number, (kind, value) in enumerate([("Int", "1"), ("String", '"two"'), ("Int", "1")]):
            self.write(f"C{number % 2}.cdc",
                       f"access(all) contract C {{ access(all) fun value(): {kind} {{ return {value} }} }}")
            self.write(f"n{number}_test.cdc", suite(f"""testIt() {{
                Test.expect(Test.deployContract(name: "C", path: "C{number % 2}.cdc", arguments: []), Test.beNil())
                Test.assertEqual({value}, Test.executeScript(Test.readFile("read.cdc"), []).returnValue!) }}"""))
        for jobs in ("--jobs=1", "--jobs=3"):
            self.assertEqual(self.report("test", jobs)["passed"], 3)

    def test_flags_that_are_refused(self) -> None:
        for flag in ("--fork", "--fork=testnet", "--fork-height=7"):
            self.assertRefused("live network", "cvm", "test", flag)
        self.assertRefused("needs --cover", "cvm", "test", "--coverprofile", "a.json")
        self.assertRefused(".lcov", "cvm", "test", "--cover", "--coverprofile", "a.txt")
        self.assertRefused("nowhere", "cvm", "test", "--base-dir", "nowhere")


class Messages(TestCommand):
    def test_a_failure_shows_its_line_and_both_values(self) -> None:
        message = self.failure("Test.expect(UInt8(1), Test.equal(2))")
        self.assertIn("assertion failed: given value is: 1 (UInt8), expected: 2 (Int)", message)
        self.assertIn("--> one_test.cdc:2:", message)
        self.assertIn("not equal: expected: 1, actual: 2 (both Int)", self.failure("Test.assertEqual(1, 2)"))

    def test_a_failure_on_the_chain_names_its_file(self) -> None:
        self.write("boom.cdc", 'access(all) fun main() {\n    panic("boom")\n}')
        message = self.failure('Test.expect(Test.executeScript(Test.readFile("boom.cdc"), []), Test.beSucceeded())')
        self.assertRegex(message, r"error: panic: boom\s+--> boom.cdc:2:5")

    def test_a_missing_system_contract_is_named(self) -> None:
        self.write("a_test.cdc", suite("testIt() {}", head='import "FlowToken"\n'))
        self.assertRegex(self.files(status=1)[0]["error"], "FlowToken is missing.*deps install.*FlowToken.cdc with -I")

    def test_system_contracts_are_found_where_they_are_installed(self) -> None:
        self.write("imports/f233dcee88fe0abe/Burner.cdc", "access(all) contract Burner {}")
        self.write("node_modules/@x-flow/all/Crypto.cdc", "access(all) contract Crypto {}")
        self.write("a_test.cdc", suite('testIt() { Test.assertEqual(Type<Burner>().address!, Address(0x1)) }',
                                       head='import "Burner"\nimport Crypto\n'))
        self.assertEqual(self.names(), ["testIt"])

    def test_reports_escape_what_programs_say(self) -> None:
        path = self.write('a<&"_test.cdc', suite("testGood() {}", r'testBad() { panic("<\"&\u{1b}\u{ffff}]]>\n2") }'))
        self.write("broken_test.cdc", "fun")
        self.assertNotIn("\x1b", self.call("cvm", "test", "--junit", "out.xml", status=1).stdout)
        root = ElementTree.parse(self.folder / "out.xml").getroot()
        self.assertEqual([root.get(name) for name in ("tests", "failures", "errors")], ["3", "1", "1"])
        self.assertEqual(root[0].get("name"), path)
        self.assertEqual(root[0][1][0].get("message"), r'error: panic: <"&\u{1b}\u{ffff}]]>')
        self.assertIn('<"&\x1b\uffff]]>\n2', self.files(path, status=1)[0]["tests"][1]["message"])

    def test_the_json_of_flow_test(self) -> None:
        self.write("a_test.cdc", suite("testGood() {}", "testBad() { Test.fail() }"))
        self.call("cvm", "test", "-o", "json", "--save", "out.json", "--seed", "5", status=1)
        results = json.loads((self.folder / "out.json").read_text())
        self.assertEqual((results["a_test.cdc"]["testGood"], results["meta"]), ("PASS", {"seed": "5"}))
        self.assertRegex(results["a_test.cdc"]["testBad"], "^FAIL: error: assertion failed")

    def test_progress_is_only_for_a_terminal(self) -> None:
        self.write("a_test.cdc", suite("testIt() {}"))
        self.assertEqual(self.call("cvm", "test").stderr, "")
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        self.call("cvm", "test", stderr=terminal)
        self.assertIn(b"running file 1 of 1", os.read(screen, 1000))


class Coverage(TestCommand):
    def setUp(self) -> None:
        super().setUp()
        self.write("flow.json", json.dumps({"contracts": {"Counted": {"source": "./Counted.cdc",
                                                                      "aliases": {"testing": "0000000000000007"}}}}))
        self.write("Counted.cdc", COUNTED)
        self.write("sum.cdc", 'import "Counted"\naccess(all) fun main(n: Int): Int {\nreturn Counted.sum(upTo: n)\n}')
        self.write("a_test.cdc", suite("testDirectly() { Counted.sum(upTo: 3) }", head=DEPLOY_COUNTED))
        self.write("more/b_test.cdc", suite('testOnChain() { Test.executeScript(Test.readFile("../sum.cdc"), [7]) }',
                                            'testAborted() { Test.executeScript(Test.readFile("sum.cdc"), [0]) }',
                                            head=DEPLOY_COUNTED))
        self.counts = {number: int(line.split("//")[1])
                       for number, line in enumerate(COUNTED.splitlines(), 1) if "//" in line}

    def test_lcov_has_the_known_counts(self) -> None:
        lines = "".join(f"DA:{line},{count}\n" for line, count in self.counts.items())
        for flags in (["--jobs", "1"], ["--jobs", "2"], ["-O0"]):
            with self.subTest(flags):
                self.assertIn("Coverage: 88.2% of", self.output("test", "--cover", "--covercode", "contracts", *flags))
                self.assertEqual((self.folder / "lcov.info").read_text(),
                                 f"TN:\nSF:Counted.cdc\n{lines}LF:17\nLH:15\nend_of_record\n")

    def test_genhtml_accepts_it(self) -> None:
        self.assertTrue(shutil.which("genhtml"), "install the lcov package")
        self.output("test", "--cover")
        made = subprocess.run(["genhtml", "lcov.info", "-o", "html"], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(made.returncode, 0, made.stderr)
        self.assertIn("16 of 18 lines", made.stdout)

    def test_json(self) -> None:
        self.output("test", "--cover", "--coverprofile", "cover.json")
        coverage = json.loads((self.folder / "cover.json").read_text())["coverage"]
        self.assertEqual(coverage["sum.cdc"]["line_hits"], {"3": 2})
        self.assertEqual(coverage["Counted.cdc"], {
            "line_hits": {str(line): count for line, count in self.counts.items()},
            "missed_lines": [7, 31], "statements": 17, "percentage": "88.2%"})
