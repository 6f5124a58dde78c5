"""Runs each `console` block of the manual, and compares the output.

A page's blocks run in order, in one new folder that holds a copy of examples/. A line that opens with `$ ` is
a shell command, continued by a final backslash; the lines after it are its output, in which `...` stands for
any text.
"""
import os
import re
import shutil
import subprocess
from pathlib import Path

from harness import BIN, ROOT, TIMEOUT_SECONDS, CommandTest

BLOCK = re.compile(r"^```console\n(.*?)^```", re.MULTILINE | re.DOTALL)
STEP = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def steps_of(page: Path) -> list[tuple[str, str]]:
    return [step for block in BLOCK.findall(page.read_text(encoding="utf-8")) for step in STEP.findall(block)]


class Manual(CommandTest):
    def follow(self, page: Path) -> None:
        folder = self.folder / page.stem
        shutil.copytree(ROOT / "examples", folder / "examples")
        for command, expected in steps_of(page):
            actual = subprocess.run(["bash", "-c", command], cwd=folder, encoding="utf-8", timeout=TIMEOUT_SECONDS,
                                    stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                    env={**os.environ, "PATH": f"{BIN}:{os.environ['PATH']}"}).stdout
            if not re.fullmatch(".*".join(map(re.escape, expected.split("..."))), actual, re.DOTALL):
                self.assertEqual(expected, actual, command)

    def test_commands_print_what_the_manual_shows(self) -> None:
        self.assertTrue(steps_of(ROOT / "README.md"))
        for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
            with self.subTest(page.name):
                self.follow(page)
