"""What the command-line tests share. CVM_BIN names the folder of the programs; the default is build/bin."""
import json
import os
import subprocess
import tempfile
import unittest
import unittest.mock
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("CVM_BIN", ROOT / "build/bin")).resolve()
IS_SANITIZED = bool(os.environ.get("CVM_SANITIZE"))
TIMEOUT_SECONDS = 120

Outcome = subprocess.CompletedProcess[str]


def script(body: str, signature: str = "()") -> str:
    """A program whose `main` has this body, starting on line 2."""
    return f"access(all) fun main{signature} {{\n{body}\n}}\n"


class CommandTest(unittest.TestCase):
    """Each test has an empty folder of its own, in which its commands run."""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        # Whatever system contracts the developer has installed are none of a test's business.
        cache = tempfile.TemporaryDirectory()
        self.addCleanup(cache.cleanup)
        self.cache = Path(cache.name)
        self.set_variables(XDG_CACHE_HOME=cache.name)

    def set_variables(self, **values: str) -> None:
        """Sets environment variables until the test ends."""
        patch = unittest.mock.patch.dict(os.environ, values)
        patch.start()
        self.addCleanup(patch.stop)

    def write(self, name: str, content: str | bytes) -> str:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def call(self, program: str, *words: str, status: int = 0, **options: Any) -> Outcome:
        """Runs cdcc or cvm, and checks its exit status. The options are those of `subprocess.run`."""
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "input": "", **options}
        outcome: Outcome = subprocess.run([BIN / program, *words], cwd=self.folder, encoding="utf-8",
                                          timeout=TIMEOUT_SECONDS, **options)
        self.assertEqual(outcome.returncode, status, f"{outcome.stdout or '':.2000}{outcome.stderr or '':.2000}")
        return outcome

    def output(self, *words: str) -> str:
        """What a successful `cvm` prints, without the last line end."""
        return self.call("cvm", *words).stdout.removesuffix("\n")

    def report(self, *words: str, status: int = 0, **options: Any) -> Any:
        return json.loads(self.call("cvm", "--json", *words, status=status, **options).stdout)

    def assertRefused(self, cause: str, program: str, *words: str, **options: Any) -> None:
        self.assertIn(cause, self.call(program, *words, status=2, **options).stderr)
