"""`cvm debug`, on a pseudo-terminal and from a pipe. What it shares with `cvm dap` is tested there."""
import os
import shutil
import subprocess

from harness import BIN, ROOT, CommandTest, script
from terminal import Terminal

UP, CTRL_C, CTRL_D = "\x1b[A", "\x03", "\x04"
COUNTING = script("let list: [Int] = []\nwhile list.length < n {\n\tlist.append(list.length)\n}\nlog(list.length)",
                  "(n: Int)")


class OnATerminal(CommandTest):
    def start(self, *words: str) -> None:
        environment = {**os.environ, "TERM": "xterm", "HOME": str(self.folder), "LC_ALL": "C"}
        environment.pop("CVM_HISTORY", None)
        self.terminal = Terminal([str(BIN / "cvm"), "debug", *words], self.folder, environment)
        self.addCleanup(self.terminal.close)
        self.assertIn("`help`", self.prompt())

    def prompt(self) -> str:
        shown = self.terminal.read_until("(cvm) ").removesuffix("(cvm) ")
        self.terminal.wait_for_editor()
        return shown

    def enter(self, keys: str) -> str:
        """What is printed in answer, without the echo."""
        self.terminal.type(keys + "\n")
        return self.prompt().partition("\n")[2].removesuffix("\n")

    def test_from_a_test_into_a_contract(self) -> None:
        shutil.copytree(ROOT / "tests/debugged", self.folder / "project")
        self.start("project/bank_test.cdc", "--name", "testPaying")
        self.assertEqual(self.enter("b Bank.cdc:37"), "Breakpoint 1 at project/Bank.cdc:37")
        self.assertRegex(self.enter("run"),
                         r"Breakpoint 1, Bank.Purse.pay at project/Bank.cdc:37\n=>  37 +self.balance = ")
        self.assertRegex(self.enter("bt"),
                         r"(?s)^#0  Bank.Purse.pay .*\n#1  transaction at project/pay.cdc:11\n.*testPaying at")
        self.assertEqual(self.enter("p rec\t.no\t"), '{"amounts": [2.50000000, 0.50000000]}')
        self.assertIn("38              Bank.payments", self.enter("ne\t"))
        self.assertIn("39              emit Paid", self.enter(""))
        self.assertEqual(self.enter("p self.balance"), "7.50000000")
        self.assertEqual(self.enter(UP + " * 2.0"), "15.00000000")
        self.assertIn("event Bank.Paid(amount: 2.50000000)\ntransaction at project/pay.cdc:11", self.enter("finish"))
        self.assertIn("- PASS: testPaying\n[finished]", self.enter("c"))
        self.terminal.type(CTRL_D)
        self.assertEqual(self.terminal.wait(), 0)

    def test_ctrl_c_pauses_the_run_and_cancels_a_line(self) -> None:
        self.start(self.write("a.cdc", script('var n = 0\nlog("going")\nwhile true { n = n + 1 }')))
        self.terminal.type("run\n")
        self.terminal.read_until('"going"')
        self.terminal.type(CTRL_C)
        self.assertIn("Paused in main at a.cdc:4", self.prompt())
        self.terminal.type("p nonsense")
        self.terminal.read_until("nonsense")
        self.terminal.wait_for_editor()
        self.terminal.type(CTRL_C)
        self.prompt()
        self.assertEqual(self.enter("p n >= 0"), "true")
        self.terminal.type("quit\n")
        self.assertEqual(self.terminal.wait(), 0)


class FromAPipe(CommandTest):
    def answers(self, commands: list[str], *words: str, status: int = 0) -> list[str]:
        """What each command prints."""
        text = self.call("cvm", "debug", *words, input="\n".join(commands) + "\n", stderr=subprocess.STDOUT,
                         status=status).stdout
        return [part.partition("\n")[2].removesuffix("\n") for part in text.split("(cvm) ")[1:]]

    def assertDialogue(self, dialogue: list[tuple[str, str]], *words: str) -> None:
        commands = [command for command, _ in dialogue]
        self.assertEqual(list(zip(commands, self.answers(commands, *words))), dialogue)

    def test_breakpoints(self) -> None:
        append = "=>   4      list.append(list.length)"
        self.assertDialogue([
            ("break 4 if list.length == 2", "Breakpoint 1 at a.cdc:4 if list.length == 2"),
            ("tbreak main", "Temporary breakpoint 2 at any function called main"),
            ("r", "Breakpoint 2, main at a.cdc:2\n=>   2  let list: [Int] = []"),
            ("display list", "1: list = <cannot find the value `list` in this scope>"),
            ("c", f"Breakpoint 1, main at a.cdc:4\n{append}\n1: list = [0, 1]"),
            ("undisplay 1", ""),
            ("condition 1", "Breakpoint 1 at a.cdc:4"),
            ("c", f"Breakpoint 1, main at a.cdc:4\n{append}"),
            ("disable 1", ""),
            ("catch fatal", ""),
            ("i b", "Breakpoint 1 at a.cdc:4, disabled, hit 2 times\nAborts that stop the run: fatal"),
            ("c", "5\n[finished]"),
            ("enable", ""),
            ("run", f"Breakpoint 1, main at a.cdc:4\n{append}"),
            ("info locals", "n = 5\nlist = []"),
            ("delete", ""),
            ("b mian", "Breakpoint 3 at any function called mian"),
            ("run", "5\nNo function called mian has run.\n[finished]"),
        ], self.write("a.cdc", COUNTING), "5")

    def test_counts(self) -> None:
        at_append = "Breakpoint 1, main at a.cdc:4\n=>   4      list.append(list.length)"
        self.assertDialogue([
            ("break 4", "Breakpoint 1 at a.cdc:4"),
            ("ignore 1 2", "Breakpoint 1 at a.cdc:4, ignoring 2 more"),
            ("run", at_append),
            ("c 3", at_append),
            ("bt full", "#0  main at a.cdc:4\n    n = 9\n    list = [0, 1, 2, 3, 4]"),
            ("next 5", "=>   3  while list.length < n {\n" + at_append),
            ("clear", ""),
            ("step 2", "=>   3  while list.length < n {\n=>   4      list.append(list.length)"),
            ("logpoint 4 so far {list.length}", "Logpoint 2 at a.cdc:4"),
            ("c", "so far 8\n9\n[finished]"),
        ], self.write("a.cdc", COUNTING), "9")

    def test_until_and_advance(self) -> None:
        self.assertDialogue([
            ("start", "main at a.cdc:2\n=>   2  let list: [Int] = []"),
            ("advance 4 if list.length == 2", "main at a.cdc:4\n=>   4      list.append(list.length)"),
            ("until", "=>   6  log(list.length)"),
            ("until 2", "5\n[finished]"),
            ("run", "5\n[finished]"),
        ], self.write("a.cdc", COUNTING), "5")

    def test_a_watchpoint_lasts_as_long_as_its_frame(self) -> None:
        self.write("a.cdc", "access(all) var total = 0\naccess(all) fun add(_ n: Int) {\n  total = total + n\n}\n"
                   + script("add(0)\nadd(2)\nadd(3)\nadd(4)"))
        self.assertDialogue([
            ("tbreak add", "Temporary breakpoint 1 at any function called add"),
            ("run", "Breakpoint 1, add at a.cdc:3\n=>   3    total = total + n"),
            ("watch n", "Watchpoint 2 on n"),
            ("up", "#1  main at a.cdc:6\n=>   6  add(0)"),
            ("watch n", "error: cannot find the value `n` in this scope"),
            ("watch total", "Watchpoint 3 on total"),
            ("c", "Watchpoint 2 on n: its frame has returned, so it is deleted\nmain at a.cdc:6\n=>   6  add(0)"),
            ("c", "Watchpoint 3 on total: it was 0, and is 2\nadd at a.cdc:4\n=>   4  }"),
            ("ignore 3 1", "Watchpoint 3 on total, ignoring 1 more"),
            ("c", "Watchpoint 3 on total: it was 5, and is 9\nadd at a.cdc:4\n=>   4  }"),
            ("c", "[finished]"),
            ("run", "[finished]"),
        ], "a.cdc")

    def test_listing_and_exploring_go_on_with_an_empty_line(self) -> None:
        self.write("a.cdc", COUNTING + "// more\n" * 8)
        _, _, first, second, kind, listed, rest, end = self.answers(
            ["b 6", "run", "explore list", "", "whatis list.length", "list", "", ""], "a.cdc", "22")
        self.assertRegex(first, r"(?s)^\[0\] = 0\n.*\[19\] = 19\n\(press Enter for more\)$")
        self.assertEqual((second, kind), ("[20] = 20\n[21] = 21", "Int"))
        self.assertRegex(listed, r"(?s)^     1  access.*\n=>   6  log.*\n    10  // more$")
        self.assertEqual((len(rest.splitlines()), end), (5, "error: a.cdc ends on line 15"))

    def test_an_abort_and_the_exit_status(self) -> None:
        self.write("a.cdc", "access(all) fun f(_ n: UInt8): UInt8 {\n  return n * 2 // \x1b[2J\n}\n"
                   + script("let k: UInt8 = 200\nf(k)"))
        stop, up, value, end = self.answers(["run", "up", "p k", "c"], "a.cdc", status=1)
        self.assertRegex(stop,
                         r"^Aborting with error\[overflow\].*\nf at a.cdc:2\n=>   2    return n \* 2 // \\u\{1b\}\[2J$")
        self.assertEqual((up, value), ("#1  main at a.cdc:6\n=>   6  f(k)", "200"))
        self.assertRegex(end, r"(?s)^error\[overflow\].*\[failed\]$")

    def test_a_run_reads_the_files_again(self) -> None:
        self.write("a.cdc", script("log(1)"))
        with subprocess.Popen([BIN / "cvm", "debug", "a.cdc"], cwd=self.folder, text=True, stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE) as process:
            assert process.stdin and process.stdout
            print("b 2\nrun", file=process.stdin, flush=True)
            next(line for line in process.stdout if "log(1)" in line)
            self.write("a.cdc", script("log(2)"))
            self.assertIn("=>   2  log(2)\n(cvm) c\n2\n", process.communicate("run\nc\n")[0])

    def test_mistakes_are_explained(self) -> None:
        self.write("x/b.cdc", COUNTING)
        self.write("y/b.cdc", COUNTING)
        mistakes = {
            "next": "not running", "p 1": "not running", "break": "say where", "b 99": "no statement on line 99",
            "b c.cdc:1": "no file `c.cdc`", "b b.cdc:1": "could be x/b.cdc or y/b.cdc", "b a.cdc": "not a place",
            "b 2 if": "expected a condition", "delete 7": "no breakpoint 7", "catch some": "catch all",
            "contnue": "did you mean `continue`", "dis": "could be disable or display", "run 5": "command line",
            "start": "main at", "frame 3": "no such frame", "up": "outermost", "down": "innermost", "p": "give an",
            "bt x": "not a number", "info": "info locals", "finish 2": "takes nothing",
            "n 0": "at least 1", "c 2": "a count is for", "advance": "say where", "clear 4": "no breakpoint there",
            "ignore": "number of a breakpoint", "logpoint 4": "a place and a text", "\x1b[2J": r"`\u{1b}[2J`"}
        answers = self.answers(list(mistakes), self.write("a.cdc", COUNTING), "1")
        for (command, reason), answer in zip(mistakes.items(), answers, strict=True):
            self.assertIn(reason, answer, command)
        self.assertRefused("gone.cdc", "cvm", "debug", "gone.cdc")

    def test_test_files_of_other_names(self) -> None:
        suite = "import Test\naccess(all) fun testIt() {}"
        for words in ([self.write("a_tests.cdc", suite)], [self.write("checks.cdc", suite), "--name", "testIt"]):
            self.assertIn("- PASS: testIt", self.answers(["run"], *words)[0])

    def test_the_manual_lists_every_command(self) -> None:
        manual = (ROOT / "docs/debugging.md").read_text()
        rows = self.answers(["help"], self.write("a.cdc", COUNTING))[0].splitlines()
        listed = [line.split()[0].rstrip(",") for line in rows if line.startswith("  ") and line[2] != " "]
        self.assertGreater(len(listed), 20)
        self.assertEqual([name for name in listed if f"`{name}" not in manual], [])
