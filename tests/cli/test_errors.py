"""The reference of errors is current, and the test programs trigger what it lists."""
import json
import re

import error_reference
from harness import ROOT, CommandTest

PROGRAMS = ROOT / "tests/programs"

# What no legible program can hold.
UNPRINTABLE_INPUTS = [b"\xff", b"\xff\xfea", b" " * (33 << 20), b"a" * 2000, b"(" * 300, b"a" + b"<a" * 20]


class Errors(CommandTest):
    def test_the_reference_is_current(self) -> None:
        self.assertEqual(error_reference.PAGE.read_text(encoding="utf-8"), error_reference.current_page(),
                         "run tests/cli/error_reference.py")

    def test_some_program_expects_each_code(self) -> None:
        text = "".join(path.read_text(encoding="utf-8") for path in PROGRAMS.rglob("*.cdc"))
        lists = re.findall(r"// expect (?:error|warning): ([\w, -]+)", text)
        expected = {code for codes in lists for code in re.findall(r"[\w-]+", codes)}
        self.assertEqual(sorted({row.code for row in error_reference.diagnostics()} - expected), [])

    def test_each_message_of_the_parser_and_the_flow_analyses_is_triggered(self) -> None:
        files = [str(path) for area in ("syntax", "flow") for path in (PROGRAMS / area).glob("*.cdc")]
        files += [self.write(f"input{number}.cdc", content) for number, content in enumerate(UNPRINTABLE_INPUTS)]
        report = json.loads(self.call("cdcc", "--check", "--json", "--relaxed-access", *files, status=1).stdout)
        messages = [diagnostic["message"] for diagnostic in report["diagnostics"]]
        for area in ("diagnostics", "syntax", "check/flow"):
            for row in error_reference.rows_of(ROOT / "compiler" / area / "errors.def"):
                self.assertTrue(any(map(row.matches, messages)), row)
