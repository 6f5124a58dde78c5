#!/usr/bin/env python3
"""Rewrite the tables of docs/errors.md from the declarations of diagnostics and aborts."""
import json
import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "docs/errors.md"
MARK = "<!-- The rest of this page is written by tests/cli/error_reference.py. -->\n"
STRING = r'"(?:[^"\\]|\\.)*"'
ROW = re.compile(rf"^CVM_(ERROR|WARNING|ABORT)\(\s*\w+,\s*({STRING}),((?:\s*{STRING})+)", re.MULTILINE)
ARGUMENT = re.compile(r"\{\d\}")


@dataclass(frozen=True)
class Row:
    kind: str
    code: str
    pieces: tuple[str, ...]  # The message, cut at its arguments.

    def matches(self, message: str) -> bool:
        return re.fullmatch(".*".join(map(re.escape, self.pieces)), message, re.DOTALL) is not None

    def __str__(self) -> str:
        return "…".join(self.pieces)


def rows_of(table: Path) -> list[Row]:
    rows = []
    for kind, code, literals in ROW.findall(table.read_text(encoding="utf-8")):
        message = "".join(map(json.loads, re.findall(STRING, literals)))
        pieces = (piece.replace("{{", "{").replace("}}", "}") for piece in ARGUMENT.split(message))
        rows.append(Row(kind, json.loads(code), tuple(pieces)))
    return rows


def diagnostics() -> list[Row]:
    return [row for table in sorted(ROOT.glob("compiler/**/errors.def")) for row in rows_of(table)]


def section(title: str, rows: list[Row]) -> str:
    lines = [f"\n## {title}\n", "| Code | Messages |", "|---|---|"]
    for code in sorted({row.code for row in rows}):
        messages = "<br>".join(str(row).replace("|", "\\|") for row in rows if row.code == code)
        lines.append(f"| `{code}` | {messages} |")
    return "\n".join(lines) + "\n"


def current_page() -> str:
    introduction = PAGE.read_text(encoding="utf-8").partition(MARK)[0]
    rows = diagnostics()
    return (introduction + MARK
            + section("Compile-time errors", [row for row in rows if row.kind == "ERROR"])
            + section("Warnings", [row for row in rows if row.kind == "WARNING"])
            + section("Aborts", rows_of(ROOT / "runtime/abort_codes.inc")))


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8")
