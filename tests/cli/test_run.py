"""`cvm run`, `eval`, `disasm` and `bench`: arguments, reports, aborts and the terminal."""
import contextlib
import json
import os
import pty
import signal
import subprocess

from harness import BIN, TIMEOUT_SECONDS, CommandTest, script

DIVIDE = """access(all) fun divide(_ n: Int): Int {
    return 10 / n
}
access(all) event Tried(n: Int)
access(all) fun main(n: Int): Int {
    log("trying")
    emit Tried(n: n)
    return divide(n)
}
"""


class CommandLines(CommandTest):
    def test_help_and_version(self) -> None:
        for command in ("run", "eval", "disasm", "bench"):
            self.assertIn(f"\n  {command} ", self.output("--help"))
            self.assertIn(f"Usage: cvm {command} ", self.output(command, "--help"))
        self.assertIn("--check", self.call("cdcc", "--help").stdout)
        for program in ("cvm", "cdcc"):
            self.assertRegex(self.call(program, "--version").stdout, rf"^{program} \d+\.\d+\.\d+ ")

    def test_flags_stand_anywhere_and_run_is_the_default(self) -> None:
        self.write("a.cdc", "fun main(n: Int): Int { return n }")
        for words in (["run", "--relaxed-access", "a.cdc", "-7"], ["a.cdc", "-7", "--relaxed-access", "-Ilib"],
                      ["--max-depth", "9", "--relaxed-access", "run", "-O0", "--max-memory=1M", "a.cdc", "--", "-7"]):
            self.assertEqual(self.output(*words), "-7")

    def test_wrong_command_lines(self) -> None:
        self.write("a.cdc", script(""))
        lines: dict[str, list[str]] = {
            "no command": [], "no file": ["run"], "did you mean `disasm`": ["disam", "a.cdc"],
            "did you mean `--json`": ["a.cdc", "--jsno"], "needs a value": ["a.cdc", "--state"],
            "takes no value": ["a.cdc", "--json=1"], "a whole number": ["a.cdc", "--max-depth", "-1"],
            "a size such as": ["a.cdc", "--max-memory", "1X"], "not an address": ["a.cdc", "--signer", "alice"],
            "not both": ["a.cdc", "1", "--args-json", "[]"], "unexpected argument": ["eval", "1", "2"],
            "cannot read b.cdc: No such file": ["b.cdc"],
        }
        for cause, words in lines.items():
            with self.subTest(cause):
                self.assertRefused(cause, "cvm", *words)

    def test_a_fatal_error_is_a_report_too(self) -> None:
        self.assertEqual(self.report("absent.cdc", status=2)["error"]["code"], "file")


class Arguments(CommandTest):
    def echo(self, type_: str) -> str:
        return self.write("echo.cdc", script("return x", f"(x: {type_}): {type_}"))

    def test_literals_are_read_as_the_type_of_the_parameter(self) -> None:
        for type_, text, printed in [
            ("Int8", "-128", "-128"), ("UInt256", "0x" + "f" * 64, str(2**256 - 1)), ("UFix64", "1.5", "1.50000000"),
            ("Fix64", "-2", "-2.00000000"), ("Address", "0x01", "0x0000000000000001"), ("Bool", "true", "true"),
            ("String", "two words", '"two words"'), ("String", '"a\\nb"', '"a\\nb"'), ("String", "nil", '"nil"'),
            ("String", "", '""'), ("String?", "nil", "nil"), ("String?", "12", '"12"'), ("Character", "x", '"x"'),
            ("[UInt8; 2]", "[1, 2]", "[1, 2]"), ("{String: [Int?]}", '{"a": [1, nil]}', '{"a": [1, nil]}'),
            ("StoragePath", "/storage/a", "/storage/a"), ("AnyStruct", "[1, -0.5]", "[1, -0.50000000]"),
        ]:
            with self.subTest(type_, text=text):
                self.assertEqual(self.output(self.echo(type_), text), printed)

    def test_other_text_is_refused(self) -> None:
        for type_, text in [("UInt8", "256"), ("Int", "1.5"), ("Int", "1 + 1"), ("Int", "nil"), ("Int", ""),
                            ("UFix64", "0.123456789"), ("Address", "1x"), ("[Int]", "[1, true]"), ("[Int; 1]", "[]"),
                            ("Character", "ab"), ("PublicPath", "/storage/a"), ("{Int: Int}", "{1: 2")]:
            with self.subTest(type_, text=text):
                error = self.report(self.echo(type_), text, status=1)["error"]
                self.assertEqual(error["code"], "invalid-entry-point-argument")

    def test_json_arguments(self) -> None:
        value = {"type": "Array", "value": [{"type": "UInt8", "value": "7"}]}
        self.assertEqual(self.report(self.echo("[UInt8]"), "--args-json", json.dumps([value]))["result"], value)

    def test_the_wrong_number_names_the_types(self) -> None:
        self.assertIn("expected 1 argument (Int), got 0", self.call("cvm", self.echo("Int"), status=1).stderr)


class Outcomes(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("divide.cdc", DIVIDE)

    def test_logs_come_before_the_result(self) -> None:
        self.assertEqual(self.output("divide.cdc", "2"), '"trying"\n5')

    def test_report_of_success(self) -> None:
        report = self.report("divide.cdc", "2")
        self.assertEqual(report["result"], {"type": "Int", "value": "5"})
        self.assertEqual(report["logs"], ['"trying"'])
        self.assertEqual([event["value"]["id"] for event in report["events"]], ["S.divide.Tried"])
        self.assertIsNone(report["error"])

    def test_an_abort_keeps_logs_and_drops_events(self) -> None:
        report = self.report("divide.cdc", "0", status=1)
        self.assertEqual((report["logs"], report["events"]), (['"trying"'], []))
        self.assertEqual((report["error"]["code"], report["error"]["line"]), ("division-by-zero", 2))
        self.assertEqual([(frame["function"], frame["line"]) for frame in report["error"]["stack"]],
                         [("divide", 2), ("main", 8)])

    def test_an_abort_shows_its_line_with_the_source_gone(self) -> None:
        self.call("cdcc", "divide.cdc")
        (self.folder / "divide.cdc").unlink()
        errors = self.call("cvm", "divide.cbc", "0", status=1).stderr
        self.assertIn("2 |     return 10 / n\n", errors)
        self.assertRegex(errors, r"at divide \(divide.cdc:2:\d+\)\n  at main \(divide.cdc:8:\d+\)")
        self.assertNotIn("\x1b", errors)

    def test_a_deep_trace_is_folded(self) -> None:
        errors = self.call("cvm", self.write("deep.cdc", script("main()")), status=1).stderr
        self.assertRegex(errors, r"at main \(deep.cdc:2:1\), \d+ times")

    def test_a_file_without_an_entry_point(self) -> None:
        self.assertEqual(self.report(self.write("empty.cdc", ""), status=1)["error"]["code"], "missing-entry-point")

    def test_errors_are_in_colour_on_a_terminal(self) -> None:
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        self.call("cvm", "divide.cdc", "0", status=1, stderr=theirs, env={"TERM": "xterm"})
        self.assertIn(b"\x1b[", os.read(ours, 4096))

    def test_control_characters_do_not_reach_the_terminal(self) -> None:
        outcome = self.call("cvm", self.write("a.cdc", script('log("\\u{1b}")\npanic("\\u{1b}[2J")')), status=1)
        self.assertNotIn("\x1b", outcome.stdout + outcome.stderr)

    def test_ctrl_c_gives_a_stack_trace(self) -> None:
        # The line is longer than any buffer, so its start shows that the program is running.
        self.write("spin.cdc", script(f'log("{"x" * 20_000}")\nwhile true {{}}'))
        with subprocess.Popen([BIN / "cvm", "spin.cdc"], cwd=self.folder, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, text=True) as process, contextlib.ExitStack() as cleanup:
            cleanup.callback(process.kill)
            assert process.stdout is not None
            process.stdout.read(1)
            process.send_signal(signal.SIGINT)
            errors = process.communicate(timeout=TIMEOUT_SECONDS)[1]
        self.assertEqual(process.returncode, 1)
        self.assertRegex(errors, r"(?s)error\[interrupted\].*at main \(spin.cdc:\d")

    def test_a_closed_pipe_ends_an_endless_program(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.assertRefused("Broken pipe", "cvm", self.write("a.cdc", script("while true { log(1) }")), stdout=writer)

    def test_a_full_disk_is_reported(self) -> None:
        with open("/dev/full", "w") as full:
            self.assertRefused("No space left", "cvm", "divide.cdc", "2", stdout=full)


class OtherCommands(CommandTest):
    def test_eval_prints_each_value(self) -> None:
        self.assertEqual(self.output("eval", "var a = [1]; a; log(0); a.append(2); a"), "[1]\n0\n[1, 2]")

    def test_eval_reads_standard_input(self) -> None:
        self.assertEqual(self.call("cvm", "eval", input="struct S {}\nS()\n").stdout, "S.eval.S()\n")

    def test_eval_reports_the_last_value(self) -> None:
        self.assertEqual(self.report("eval", "1; 2 + 3")["result"], {"type": "Int", "value": "5"})

    def test_eval_fails_like_run(self) -> None:
        self.assertEqual(self.report("eval", "nowhere", status=1)["diagnostics"][0]["code"], "not-declared")
        self.assertEqual(self.report("eval", "1\n[1][1]", status=1)["error"]["line"], 2)

    def test_disasm_lists_source_and_bytecode_alike(self) -> None:
        self.call("cdcc", self.write("a.cdc", DIVIDE))
        listing = self.output("disasm", "a.cbc")
        self.assertRegex(listing, r"2 \|     return 10 / n.*\n(.*\n)?.* Divide\.Int +r\d, 10, r0")
        self.assertEqual(listing, self.output("disasm", "a.cdc"))

    def test_bench_measures_a_script(self) -> None:
        self.write("sum.cdc", script("var i = 0\nwhile i < n { i = i + 1 }\nreturn i", "(n: Int): Int"))
        small, large = (self.report("bench", "sum.cdc", n, "--samples", "2")["bench"] for n in ("100", "10000"))
        self.assertGreater(large["instructions"], 50 * small["instructions"])
        self.assertLessEqual(large["slowest"], large["callsPerSecond"])
        self.assertRegex(self.output("bench", "sum.cdc", "3", "--samples", "1"), r"result +3\ncalls a second +\d")

    def test_bench_refuses_what_it_cannot_repeat(self) -> None:
        self.assertRefused("only a script", "cvm", "bench", self.write("t.cdc", "transaction {}"))
        self.assertEqual(self.report("bench", self.write("a.cdc", script('panic("")')), status=1)["error"]["code"],
                         "panic")
