"""Runs generated programs under a cap on memory and time."""
import resource
from typing import Any

from harness import IS_SANITIZED, CommandTest

ADDRESS_SPACE = 3 << 30
CPU_SECONDS = 100
BOTH_WAYS: list[list[str]] = [[], ["-O0"]]


def cap() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
    if not IS_SANITIZED:  # A sanitizer reserves terabytes.
        resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))


def lines(count: int, line: str, separator: str = "") -> str:
    """`line` once for each number below `count`, with that number in place of `#` and the next in place of `%`."""
    return separator.join(line.replace("#", str(n)).replace("%", str(n + 1)) + "\n" for n in range(count))


class CappedTest(CommandTest):
    def capped(self, source: str, *flags: str, status: int = 0) -> Any:
        return self.report(self.write("a.cdc", source), "--relaxed-access", *flags, status=status, preexec_fn=cap)

    def assertPrints(self, source: str, line: str, *flags: str) -> None:
        self.assertEqual(self.capped(source, *flags)["logs"], [line])

    def assertAborts(self, source: str, code: str, *flags: str) -> None:
        self.assertEqual(self.capped(source, *flags, status=1)["error"]["code"], code)
