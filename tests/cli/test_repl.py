"""`cvm repl`, on a terminal and from a pipe."""
import os
import re
import subprocess

from harness import BIN, ROOT, CommandTest, script
from terminal import Terminal

UP, LEFT, CTRL_C, CTRL_D, CTRL_R = "\x1b[A", "\x1b[D", "\x03", "\x04", "\x12"
COUNTER = """access(all) contract Counter {
    access(all) var count: Int
    access(all) fun add(): Int { self.count = self.count + STEP; return self.count }
    init() { self.count = 0 }
}"""


class OnATerminal(CommandTest):
    def start(self, *flags: str) -> None:
        environment = {**os.environ, "TERM": "xterm", "HOME": str(self.folder), "LC_ALL": "C"}
        environment.pop("CVM_HISTORY", None)
        self.terminal = Terminal([str(BIN / "cvm"), "repl", *flags], self.folder, environment)
        self.addCleanup(self.terminal.close)
        self.assertIn(".help", self.prompt())

    def prompt(self, prompt: str = "> ") -> str:
        shown = self.terminal.read_until("\n" + prompt).removesuffix(prompt)
        self.terminal.wait_for_editor()
        return shown

    def enter(self, keys: str, prompt: str = "> ") -> str:
        """What is printed in answer, without the echo."""
        self.terminal.type(keys + "\n")
        return self.prompt(prompt).partition("\n")[2].removesuffix("\n")

    def test_definitions_outlive_errors_and_may_be_replaced(self) -> None:
        self.start()
        self.assertEqual(self.enter("let a = 20"), "")
        self.assertIn("error[not-declared]", self.enter("a + b"))
        self.assertIn("error[division-by-zero]", self.enter("a / (a - 20)"))
        self.assertEqual(self.enter("a + 1"), "21")
        self.enter('let a = "é€"')
        self.assertEqual(self.enter("a.utf8.length"), "5")
        self.assertEqual(self.enter(".type [a]"), "[String]")
        self.terminal.type(CTRL_D)
        self.assertEqual(self.terminal.wait(), 0)
        self.assertFalse(self.terminal.is_editing())

    def test_an_input_takes_several_lines_and_can_be_cancelled(self) -> None:
        self.start()
        self.enter("fun double(_ n: Int): Int {", "... ")
        self.enter("\treturn n *", "... ")
        self.enter("2", "... ")
        self.enter("}")
        self.enter("double(", "... ")
        self.terminal.type("1" + CTRL_C)
        self.prompt()
        self.assertEqual(self.enter("double(4)"), "8")
        self.terminal.type(".exit\n")
        self.assertEqual(self.terminal.wait(), 0)

    def test_pasted_lines_all_run(self) -> None:
        self.start()
        self.terminal.type("var n = 0\nwhile n < 5 {\n  n = n + 1\n}\nn * 111\n")
        self.assertNotIn("error", self.terminal.read_until("555\n"))

    def test_a_marked_paste_is_taken_as_it_is(self) -> None:
        self.start()
        self.enter("let total = 5")
        self.terminal.type('\x1b[200~log("to\tx".utf8)\r\nif false {\r\tlog(1)\r}\relse { log(total) }\r\x1b[201~')
        self.terminal.read_until("\n[116, 111, 9, 120]\n5")
        self.prompt()
        self.assertEqual(self.enter('"\x1b[200~to\t\x04\x1b[201~".length'), "4")

    def test_ctrl_c_stops_each_run_and_not_the_session(self) -> None:
        self.start()
        self.enter("let kept = 3")
        for _ in range(2):
            self.terminal.type("log(6 * 7); while true {}\n")
            self.terminal.read_until("42\n")
            self.terminal.type(CTRL_C)
            self.assertIn("error[interrupted]", self.prompt())
        self.assertEqual(self.enter("kept"), "3")

    def test_history_is_kept_between_sessions(self) -> None:
        self.start()
        self.enter("100 + 1")
        self.enter("true")
        self.assertEqual(self.enter(UP + UP + LEFT + "2"), "121")
        self.terminal.type(CTRL_D)
        self.terminal.wait()
        self.start()
        self.assertEqual(self.enter(UP), "121")
        self.terminal.type(CTRL_R + "tr\n")
        self.terminal.read_until("\ntrue\n")

    def test_tab_completes_names_members_and_commands(self) -> None:
        self.start()
        self.enter('let greeting = "Hi"')
        self.assertEqual(self.enter("gre\t.toL\t()"), '"hi"')
        self.assertEqual(self.enter(".ty\t gre\t"), "String")
        self.terminal.type("[1].remove\t")
        self.assertRegex(self.terminal.read_until("> [1].remove"), r"\nremove +removeFirst +removeLast\n")
        self.assertEqual(self.enter("F\t()"), "1")

    def test_a_contract_that_another_process_updates_restarts_the_session(self) -> None:
        deploy = ["deploy", "Counter.cdc", "--signer", "0x1", "--state", "s.db"]
        self.write("Counter.cdc", COUNTER.replace("STEP", "1"))
        self.output(*deploy)
        self.start("--state", "s.db")
        self.enter("import Counter from 0x1")
        self.assertEqual(self.enter("Counter.add()"), "1")
        self.write("Counter.cdc", COUNTER.replace("STEP", "10"))
        self.output(*deploy)
        self.assertIn("warning[session-restarted]", self.enter("Counter.add()"))
        self.enter("import Counter from 0x1")
        self.assertEqual(self.enter("Counter.add()"), "11")

    def test_the_manual_shows_a_real_session(self) -> None:
        page = (ROOT / "docs/repl.md").read_text(encoding="utf-8")
        steps = re.findall(r"^(?:>|\.\.\.) (.*)\n((?:(?!> |\.\.\. |```).*\n)*)(?=(\.\.\. )?)", page, re.MULTILINE)
        self.assertGreater(len(steps), 5)
        self.start()
        for typed, answer, prompt in steps:
            self.assertEqual(self.enter(typed, prompt or "> "), answer.removesuffix("\n"))


class FromAPipe(CommandTest):
    def lines(self, text: str, *flags: str, status: int = 0) -> list[str]:
        return self.call("cvm", "repl", *flags, input=text, status=status).stdout.splitlines()

    def test_lines_are_joined_as_in_a_script(self) -> None:
        text = """fun half(_ n: Int): Int
                  {
                      return n / 2
                  }
                  if half(1) > 0 { log("big") }

                  // Otherwise:
                  else { log("small") }
                  let word = "a"
                      .concat("b") /* and
                      "c" */
                  word
                  let less = 10
                      - 3
                  [less]
                  (less)"""
        self.assertEqual(self.lines(text), ['"small"', '"ab"', "[7]", "7"])
        self.assertEqual(self.lines(text), self.call("cvm", "eval", input=text).stdout.splitlines())

    def test_errors_name_their_line_and_do_not_stop_the_script(self) -> None:
        text = "fun f(_ n: Int): Int {\n  return 6 / n\n}\nfun g() {\n  let = 1\n  log(9)\n}\n"
        text += "f(0);\n.nope\nlet a = f(2)\na\n"
        outcome = self.call("cvm", "repl", input=text, status=1)
        self.assertEqual(outcome.stdout, "3\n")
        for part in ["repl:5:7", "2 |   return 6 / n", "(repl:8:1)", "there is no command `.nope`"]:
            self.assertIn(part, outcome.stderr)

    def test_input_that_stops_too_soon_is_an_error(self) -> None:
        self.assertIn("error[syntax]", self.call("cvm", "repl", input="1\nfun f() {", status=1).stderr)

    def test_commands(self) -> None:
        self.assertEqual(self.lines("let a: Int8? = 1\n.type a ?? panic(\"\")\n.reset\na\n2\n.quit\n3\n", status=1),
                         ["Int8", "2"])
        self.assertIn("expected one expression", self.call("cvm", "repl", input=".type let a = 1", status=1).stderr)
        self.assertIn(".type EXPR", self.lines(".help")[4])

    def test_common_mistakes_get_advice(self) -> None:
        self.assertIn("the command is `.exit`", self.call("cvm", "repl", input="exit", status=1).stderr)
        self.assertIn("warning[transaction-not-run]", self.call("cvm", "repl", input="transaction {}").stderr)
        self.assertEqual(self.output("help", "repl"), self.output("repl", "--help"))
        self.assertEqual(self.output("help"), self.output("--help"))

    def test_files_as_people_save_them(self) -> None:
        text = '#!/usr/bin/cvm repl\nlet a = "é"\nb\na'
        for data in [text.encode("utf-8-sig"), text.encode("utf-16"), text.replace("\n", "\r\n").encode(),
                     text.replace("\n", "\r").encode()]:
            with self.subTest(data), open(self.folder / self.write("input", data)) as file:
                outcome = self.call("cvm", "repl", input=None, stdin=file, status=1)
                self.assertEqual(outcome.stdout, '"\\u{e9}"\n')
                self.assertIn("repl:3:1", outcome.stderr)

    def test_an_endless_line_is_refused(self) -> None:
        with open("/dev/zero") as zeros:
            self.assertRefused("a line is longer than 32 MiB", "cvm", "repl", input=None, stdin=zeros)

    def test_each_input_is_a_transaction(self) -> None:
        self.write("Counter.cdc", COUNTER.replace("STEP", "1"))
        self.output("deploy", "Counter.cdc", "--signer", "0x1", "--state", "s.db")
        text = """import "Counter"
                  Counter.add()
                  Counter.add(); panic("undone")
                  let account = getAuthAccount<auth(Storage) &Account>(0x2)
                  account.storage.save(Counter.add(), to: /storage/n)"""
        self.assertEqual(self.lines(text, "--state", "s.db", status=1), ["1", "2"])
        storage = "getAuthAccount<auth(Storage) &Account>(0x2).storage"
        self.write("read.cdc", script(f"return {storage}.copy<Int>(from: /storage/n)!", "(): Int"))
        self.assertEqual(self.output("read.cdc", "--state", "s.db"), "2")

    def test_an_imported_file_keeps_its_state(self) -> None:
        self.write("lib/Counter.cdc", COUNTER.replace("STEP", "5"))
        self.assertEqual(self.lines('import "Counter"\nCounter.add()\nCounter.add()', "-I", "lib"), ["5", "10"])

    def test_json_is_one_report(self) -> None:
        report = self.report("repl", input="1\nnope\n[1][2]\n2 + 2\n", status=1)
        self.assertEqual((report["logs"], report["result"]["value"]), (["1", "4"], "4"))
        self.assertEqual((report["diagnostics"][0]["line"], report["error"]["line"]), (2, 3))

    def test_a_semicolon_gets_an_answer_without_waiting(self) -> None:
        pipe = subprocess.PIPE
        with subprocess.Popen([BIN / "cvm", "repl"], stdin=pipe, stdout=pipe, bufsize=0) as process:
            assert process.stdin and process.stdout
            process.stdin.write(b"6 * 7;\n")
            self.assertEqual(process.stdout.readline(), b"42\n")

    def test_a_long_script(self) -> None:
        text = "let a0 = 0\n" + "".join(f"let a{n + 1} = a{n} + 1\n" for n in range(5000)) + "a5000"
        self.assertEqual(self.lines(text), ["5000"])
