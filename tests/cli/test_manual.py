"""Keeps the manual true: its commands run, its excerpts are in the sources, and its links lead somewhere.

A page's `console` blocks run in order, in one new folder that holds a copy of examples/. A line that opens
with `$ ` is a shell command, continued by a final backslash; the lines after it are its output, in which `...`
stands for any text. A `cd` on its own lasts to the end of its block. test_repl.py and test_install.py follow the
pages on the REPL and on embedding.
"""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from harness import BIN, ROOT, TIMEOUT_SECONDS, CommandTest

PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]
STEP = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def blocks_of(page: Path, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def steps_of(page: Path) -> list[tuple[str, str]]:
    return [step for block in blocks_of(page, "console") for step in STEP.findall(block)]


def anchors_of(page: Path) -> list[str]:
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def without_blanks(code: str) -> str:
    return "".join(code.split())


class Manual(CommandTest):
    def follow(self, page: Path) -> None:
        folder = self.folder / page.stem
        shutil.copytree(ROOT / "examples", folder / "examples")
        for block in blocks_of(page, "console"):
            here = folder
            for command, expected in STEP.findall(block):
                if place := re.fullmatch(r"cd (\S+)", command):
                    here = here / place[1]
                    continue
                actual = subprocess.run(["bash", "-c", command], cwd=here, encoding="utf-8", timeout=TIMEOUT_SECONDS,
                                        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                        env={**os.environ, "PATH": f"{BIN}:{os.environ['PATH']}"}).stdout
                if not re.fullmatch(".*".join(map(re.escape, expected.split("..."))), actual, re.DOTALL):
                    self.assertEqual(expected, actual, command)

    def test_commands_print_what_the_manual_shows(self) -> None:
        self.assertTrue(steps_of(ROOT / "README.md"))
        for page in PAGES:
            with self.subTest(page.name):
                self.follow(page)

    def test_the_quickstart_commands_run(self) -> None:
        if BIN != ROOT / "build/bin":
            self.skipTest("they would start a build of their own")
        commands = [line for line in blocks_of(ROOT / "README.md", "sh")[0].splitlines() if "quickstart" in line]
        outputs = [subprocess.check_output(command, shell=True, cwd=ROOT, encoding="utf-8", stderr=subprocess.DEVNULL)
                   for command in commands]
        self.assertIn("Hello, Cadence!", outputs[0])
        self.assertEqual(outputs[1:], ["168\n"])

    def test_programs_do_what_their_comments_expect(self) -> None:
        programs = [block for page in PAGES for block in blocks_of(page, "cadence")]
        names = [self.write(f"example_{number}.cdc", program) for number, program in enumerate(programs)]
        self.assertTrue(names)
        subprocess.run([sys.executable, "-B", ROOT / "tests/run_programs.py", "--bin", BIN, *names], cwd=self.folder,
                       check=True)

    def test_excerpts_are_in_the_files_that_they_name(self) -> None:
        for block in [block for page in PAGES for block in blocks_of(page, "cpp")]:
            self.assertTrue(block.startswith("// "), block)
            for excerpt in re.split(r"^// ", block, flags=re.MULTILINE)[1:]:
                path, _, code = excerpt.partition("\n")
                source = (ROOT / path).read_text(encoding="utf-8")
                self.assertTrue(without_blanks(code) in without_blanks(source), excerpt)

    def test_links_and_paths_lead_somewhere(self) -> None:
        folders = "runtime|vm|compiler|stdlib|host|include|tools|tests|bench|examples|packaging"
        for page in PAGES:
            text = page.read_text(encoding="utf-8")
            prose = re.sub(r"```.*?```|`.*?`", "", text, flags=re.DOTALL)
            for link, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
                target = page.parent / link if link else page
                self.assertTrue(target.exists(), f"{page}: {link}")
                self.assertTrue(not anchor or anchor in anchors_of(target), f"{page}: {link}#{anchor}")
            for path in re.findall(rf"`((?:{folders})/[\w/.*-]*)[` ]", text):
                self.assertTrue(any(ROOT.glob(path.rstrip("/"))), f"{page}: {path}")

    def test_the_readme_lists_every_page(self) -> None:
        readme = (ROOT / "README.md").read_text(encoding="utf-8")
        self.assertEqual([page.name for page in ROOT.glob("docs/*.md") if f"](docs/{page.name}) |" not in readme], [])
