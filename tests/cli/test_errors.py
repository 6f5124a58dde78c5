"""The reference of errors is current, and the test programs trigger what it lists."""
import json
import re
from pathlib import Path

import error_reference
from harness import ROOT, CommandTest

PROGRAMS = ROOT / "tests/programs"


def numbered(count: int, text: str, separator: str = "\n") -> str:
    return separator.join(text.replace("#", str(number)) for number in range(count))


# What no legible program can hold.
UNPRINTABLE_INPUTS: list[str | bytes] = [
    b"\xff", b"\xff\xfea", " " * (33 << 20), "a" * 2000, "(" * 300, "a" + "<a" * 20,
    numbered(257, "struct interface I# {}") + f"struct S: {numbered(257, 'I#', ',')} {{}}",
    f"entitlement E\nentitlement mapping M {{ {numbered(1025, 'E -> E')} }}",
    "struct interface I {".ljust(1 << 20) + "}\n" + numbered(33, "struct S#: I {}"),
]


class Errors(CommandTest):
    def test_the_reference_is_current(self) -> None:
        self.assertEqual(error_reference.PAGE.read_text(encoding="utf-8"), error_reference.current_page(),
                         "run tests/cli/error_reference.py")

    def test_some_program_expects_each_code(self) -> None:
        text = "".join(path.read_text(encoding="utf-8") for path in PROGRAMS.rglob("*.cdc"))
        lists = re.findall(r"// expect (?:error|warning): ([\w, -]+)", text)
        expected = {code for codes in lists for code in re.findall(r"[\w-]+", codes)}
        self.assertEqual(sorted({row.code for row in error_reference.diagnostics()} - expected), [])

    def test_each_row_is_triggered(self) -> None:
        texts = {path: path.read_text(encoding="utf-8") for path in PROGRAMS.rglob("*.cdc")}
        strict = [str(path) for path, text in texts.items() if re.search("// expect (error|warning)", text)]
        relaxed = [path for path in strict if "--relaxed-access" in texts[Path(path)]]
        relaxed += [self.write(f"input{number}.cdc", content) for number, content in enumerate(UNPRINTABLE_INPUTS)]
        outcomes = (self.call("cdcc", "--check", "--json", *strict, status=1),
                    self.call("cdcc", "--check", "--json", "--relaxed-access", *relaxed, status=1),
                    self.call("cvm", "eval", "--json", "return", status=1))
        found = [diagnostic for outcome in outcomes for diagnostic in json.loads(outcome.stdout)["diagnostics"]]
        untriggered = [str(row) for row in error_reference.diagnostics()
                       if not any(each["code"] == row.code and row.matches(each["message"]) for each in found)]
        self.assertEqual(untriggered, [])
