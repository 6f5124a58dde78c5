"""No output costs the user a source, hides a commit, or sends a terminal control codes."""
import json
import re

from harness import script
from ledger_harness import STATE, LedgerTest, contract

COUNT = """transaction { prepare(account: auth(Storage) &Account) {
    account.storage.save((account.storage.load<Int>(from: /storage/n) ?? 0) + 1, to: /storage/n)
    log("counted")
} }"""
SUITE = "import Test\naccess(all) fun testIt() {}\n"
CONTROL_CODE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")


class Commits(LedgerTest):
    def count(self) -> str:
        return self.show("account.storage.copy<Int>(from: /storage/n)")

    def test_a_profile_that_cannot_be_written_stops_the_run_before_it_starts(self) -> None:
        (self.folder / "folder.svg").mkdir()
        for path in ("missing/p.svg", "folder.svg"):
            self.assertRefused("cannot write", "cvm", self.write("count.cdc", COUNT), "--signer", "0x1", *STATE,
                               "--profile", path)
        self.assertEqual(self.count(), "nil")

    def test_a_profile_that_fails_afterwards_is_a_warning(self) -> None:
        (self.folder / "full.svg").symlink_to("/dev/full")
        outcome = self.call("cvm", self.write("count.cdc", COUNT), "--signer", "0x1", *STATE, "--json", "--profile",
                            "full.svg")
        self.assertRegex(outcome.stderr, "warning.*full.svg.*was committed")
        self.assertEqual((json.loads(outcome.stdout)["error"], self.count()), (None, "1"))

    def test_so_is_a_report_that_cannot_be_printed(self) -> None:
        self.write("C.cdc", contract(""))
        self.write("flow.json", json.dumps({"contracts": {"C": "C.cdc"}, "accounts": {"a": {"address": "05"}},
                                            "deployments": {"emulator": {"a": ["C"]}}}))
        commands = [[self.write("count.cdc", COUNT), "--signer", "0x1"], ["count.cdc", "--signer", "0x1", "--json"],
                    ["deploy"], ["deploy", "C.cdc", "--signer", "0x2"], ["eval", "1"], ["repl", "--json"]]
        with open("/dev/full", "w") as full:
            for words in commands:
                outcome = self.call("cvm", *words, *STATE, "--relaxed-access", stdout=full, input="1")
                self.assertRegex(outcome.stderr, "warning.*standard output.*was committed", words)
            self.assertRefused("up to line 1 were committed", "cvm", "repl", *STATE, stdout=full, input="1\n2")
            self.assertRefused("standard output", "cvm", "count.cdc", "--signer", "0x1", stdout=full)
        self.assertEqual(self.count(), "2")


class Sources(LedgerTest):
    def test_no_flag_replaces_one(self) -> None:
        self.transact("")
        files = {"a_test.cdc": SUITE, "b_test.cdc": SUITE, "odd.txt": SUITE, "flow.json": "{}", "other.json": "{}"}
        for name, content in files.items():
            self.write(name, content)
        (self.folder / "link.svg").symlink_to("a_test.cdc")
        ledger = self.state_bytes()
        for words in (["cvm", "test", "--junit", "a_test.cdc", "b_test.cdc"], ["cvm", "test", "-s", "a_test.cdc"],
                      ["cvm", "test", "--cover", "--coverprofile", "flow.json"], ["cvm", "test", "--save", STATE[1]],
                      ["cvm", "test", "-f", "other.json", "--junit", "./other.json"],
                      ["cvm", "test", "odd.txt", "--profile", "odd.txt"], ["cvm", "odd.txt", "--profile", "odd.txt"],
                      ["cvm", "b_test.cdc", "--profile", "link.svg"], ["cvm", "test", "--junit", "x", "--save", "./x"],
                      ["cvm", "b_test.cdc", "--state", "new.txt", "--profile", "new.txt"],
                      ["cdcc", "-o", "a_test.cdc", "b_test.cdc"], ["cdcc", "b_test.cdc", "-o", STATE[1]]):
            with self.subTest(words):
                self.assertRefused("cannot write", *words)
        self.assertRefused("is a source", "cvm", "eval", "1", "--state", self.write("empty.cdc", ""))
        self.assertEqual({name: (self.folder / name).read_text() for name in files}, files)
        self.assertEqual(self.state_bytes(), ledger)

    def test_a_name_that_matches_no_test_is_pointed_out(self) -> None:
        self.write("a_test.cdc", SUITE)
        self.assertIn("no test is called `It`", self.call("cvm", "test", "--name", "It").stderr)
        self.assertEqual(self.call("cvm", "test", "--name", "testIt").stderr, "")


class ControlCodes(LedgerTest):
    def test_no_value_and_no_file_name_carries_them(self) -> None:
        path = r'StoragePath(identifier: "\u{1b}[2J\u{9b}\u{7f}\r")!'
        odd = self.write("a\x1bb.cdc", "access(all) struct S {}\n" + script(f"log(S())\nreturn {path}", "(): Path"))
        self.deploy(contract("event E(path: Path)\nfun tell(_ path: Path) { emit E(path: path) }"))
        saving = f"""import C from 0x1
            transaction {{ prepare(account: auth(Storage, Capabilities) &Account) {{
                account.storage.save([{path}], to: {path})
                log(account.capabilities.storage.issue<&Int>({path}))
                log({path})
                C.tell({path})
            }} }}"""
        self.write("a_test.cdc", f"access(all) fun testIt() {{ log({path}); panic({path}.toString()) }}")
        commands = [[odd], ["bench", odd, "--samples", "1"], ["eval", path], ["repl"], ["test"], ["state", *STATE]]
        commands += [[*words, "--json"] for words in commands]
        for words in [[self.write("save.cdc", saving), "--signer", "0x1", *STATE], *commands]:
            outcome = self.call("cvm", *words, input=path, status=int(words[0] == "test"))
            self.assertIn("[2J", outcome.stdout)
            self.assertIsNone(CONTROL_CODE.search(outcome.stdout + outcome.stderr), words)
        self.assertEqual(self.report("eval", path)["result"]["value"]["identifier"], "\x1b[2J\x9b\x7f\r")
