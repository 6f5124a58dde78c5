#!/usr/bin/env python3
"""Run Cadence programs and compare what they do with what their comments expect.

Each program runs optimised, with -O0, and from a .cbc file. A comment may be:

    // expect: TEXT              the next line of output
    // expect error: CODE        a diagnostic or an abort on this line; several codes are separated by commas
    // expect warning: CODE      a warning on this line; checked only in programs that expect one
    // expect disasm: TEXT       the optimised bytecode holds TEXT, with any run of spaces as one
    // expect no disasm: TEXT    it does not
    // expect steps: TEXT        the same for the threaded code, as `cvm disasm --steps` lists it
    // expect no steps: TEXT
    // flags: WORD...            more flags and arguments for `cvm run`

Files in a folder named `imports` are only there to be imported.
"""
import argparse
import concurrent.futures
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SECONDS_FOR_A_PROCESS = 120
DIRECTIVE = re.compile(r"// (expect(?: [a-z ]+)?|flags):(?: (.*?))?(?=\s+// expect|$)")
DIRECTIVES = {"expect", "expect error", "expect warning", "expect disasm", "expect no disasm",
              "expect steps", "expect no steps", "flags"}
MESSAGE = re.compile(r"^(error|warning)\[([\w-]+)\].*(?:\n\s*--> (.*):(\d+):\d+$)?", re.MULTILINE)


class Mismatch(Exception):
    """The program did not do what it should."""


@dataclass(frozen=True, order=True)
class Message:
    line: int
    severity: str
    code: str

    def __str__(self) -> str:
        return f"{self.severity} {self.code} on line {self.line}"


class Program:
    def __init__(self, path: Path) -> None:
        self.path = path
        lines = path.read_text(encoding="utf-8").split("\n")
        self.comments = [(match[1], match[2] or "", number)
                         for number, line in enumerate(lines, 1) for match in DIRECTIVE.finditer(line)]
        self.flags = [word for text in self.texts("flags") for word in shlex.split(text)]
        self.messages = {Message(line, kind.split()[1], code.strip()) for kind, text, line in self.comments
                         if kind in ("expect error", "expect warning") for code in text.split(",")}

    def texts(self, directive: str) -> list[str]:
        return [text for kind, text, _ in self.comments if kind == directive]

    def compiler_flags(self) -> Iterator[str]:
        for previous, word in zip(["", *self.flags], self.flags):
            if word == "--relaxed-access" or word.startswith("-I") or previous == "-I":
                yield word

    def execute(self, *command: str | Path) -> subprocess.CompletedProcess[str]:
        try:
            return subprocess.run(command, cwd=self.path.parent, capture_output=True, encoding="utf-8",
                                  errors="replace", stdin=subprocess.DEVNULL, timeout=SECONDS_FOR_A_PROCESS)
        except subprocess.TimeoutExpired as timeout:
            raise Mismatch(str(timeout)) from None

    def check_messages(self, errors: str) -> None:
        severities = {"error"} | {message.severity for message in self.messages}
        actual = set()
        for severity, code, file, line in MESSAGE.findall(errors):
            # An abort outside this file, such as a bad argument, may be expected on any line.
            anywhere = next((message.line for message in self.messages if message.code == code), 0)
            if severity in severities:
                actual.add(Message(int(line) if file == self.path.name else anywhere, severity, code))
        faults = [f"missing {message}" for message in sorted(self.messages - actual)]
        faults += [f"unexpected {message}" for message in sorted(actual - self.messages)]
        if faults:
            raise Mismatch("; ".join(faults) + "\n" + errors)

    def check_output(self, output: str) -> None:
        actual = output.split("\n")[:-1]
        expected = [(text, line) for kind, text, line in self.comments if kind == "expect"]
        for index, (text, line) in enumerate(expected):
            if actual[index:index + 1] != [text]:
                raise Mismatch(f"line {line} expects {text}, got {actual[index] if index < len(actual) else 'nothing'}")
        if len(actual) > len(expected):
            raise Mismatch(f"unexpected output {actual[len(expected)]}")

    def check(self, way: str, last: subprocess.CompletedProcess[str], earlier_errors: str = "") -> None:
        try:
            if last.returncode not in (0, 1):
                raise Mismatch(f"exit status {last.returncode}\n{last.stderr}")
            self.check_messages(earlier_errors + last.stderr)
            self.check_output(last.stdout)
            if bool(last.returncode) != bool(self.texts("expect error")):
                raise Mismatch(f"exit status {last.returncode}\n{last.stderr}")
        except Mismatch as mismatch:
            raise Mismatch(f"{way}: {mismatch}") from None

    def check_listing(self, form: str, listing: str) -> None:
        # Source lines are left out, or each expectation would find its own comment.
        code = re.sub(" +", " ", re.sub(r"(?m)^ *\d+ \| .*\n", "", listing))
        for kind, text, line in self.comments:
            if kind.endswith(form) and (re.sub(" +", " ", text) in code) != (kind == f"expect {form}"):
                raise Mismatch(f"line {line}: {kind}: {text}\n{listing}")

    def test(self, programs: Path) -> None:
        kinds = {kind for kind, _, _ in self.comments}
        if kinds - DIRECTIVES or not kinds - {"flags"}:
            raise Mismatch(f"unknown directives {sorted(kinds - DIRECTIVES)}, or it expects nothing")
        cvm, name = programs / "cvm", self.path.name
        self.check("optimised", self.execute(cvm, "run", name, *self.flags))
        self.check("as machine code", self.execute(cvm, "run", "--jit=always", name, *self.flags))
        self.check("with -O0", self.execute(cvm, "run", "-O0", name, *self.flags))
        with tempfile.TemporaryDirectory() as folder:
            bytecode = Path(folder, "program.cbc")
            compiled = self.execute(programs / "cdcc", name, "-o", bytecode, *self.compiler_flags())
            if compiled.returncode:
                self.check("compiled", compiled)
                return
            self.check("from a .cbc", self.execute(cvm, "run", bytecode, *self.flags), compiled.stderr)
            for form, *flags in (["disasm"], ["steps", "--steps"]):
                if any(kind.endswith(form) for kind in kinds):
                    self.check_listing(form, self.execute(cvm, "disasm", bytecode, *flags).stdout)


def find_programs(paths: list[Path]) -> list[Path]:
    found = []
    for path in paths:
        inside = sorted(file for file in path.rglob("*.cdc") if file.parent.name != "imports")
        found += inside if path.is_dir() else [path]
    return found


def failure_of(path: Path, programs: Path) -> str | None:
    try:
        Program(path).test(programs)
    except Mismatch as mismatch:
        return f"FAIL {os.path.relpath(path)}: {mismatch}".rstrip()
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="*", type=Path, default=[ROOT / "tests/programs"], help="files or folders")
    parser.add_argument("--bin", type=Path, default=ROOT / "build/bin", help="the folder of cdcc and cvm")
    options = parser.parse_args()
    paths = find_programs(options.paths)
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = list(filter(None, pool.map(lambda path: failure_of(path, options.bin.resolve()), paths)))
    print(*failures, f"{len(paths) - len(failures)} of {len(paths)} programs passed", sep="\n")
    return 1 if failures or not paths else 0


if __name__ == "__main__":
    sys.exit(main())
