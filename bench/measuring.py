"""How the scripts in this folder time a process."""
import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from typing import NamedTuple
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ROOT / "bench/programs"

Command = Sequence[str | Path]


class Cost(NamedTuple):
    seconds: float  # Of CPU time, for the whole process.
    kibibytes: int  # At its peak.


def measure(command: Command, answer: str | None = None) -> Cost:
    """One run. It must succeed, and the last word that it prints must be `answer` if that is given."""
    # A child of this script would count the script's own memory in its peak, so `time` starts it instead.
    with tempfile.NamedTemporaryFile("r") as memory:
        with subprocess.Popen(["/usr/bin/time", "-o", memory.name, "-f", "%M", *command],
                              stdout=subprocess.PIPE, text=True) as child:
            assert child.stdout is not None
            printed = child.stdout.read().split()[-1:]
            _, child.returncode, usage = os.wait4(child.pid, 0)
        if child.returncode or (answer is not None and printed != [answer]):
            sys.exit(f"{' '.join(map(str, command))} failed or printed {printed}; expected {answer or 'success'}")
        return Cost(usage.ru_utime + usage.ru_stime, int(memory.read()))


def best_of(runs: int, command: Command, answer: str | None = None) -> Cost:
    return min(measure(command, answer) for _ in range(runs))


def yardstick(runs: int) -> float:
    """The seconds of a fixed Lua program, which make figures comparable between machines."""
    return best_of(runs, ["luajit", "-joff", PROGRAMS / "fib.lua", "860"], "580526009").seconds


def parser_for(description: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--bin", type=Path, default=ROOT / "build/bin", help="the folder of cdcc and cvm")
    parser.add_argument("--runs", type=int, default=3, help="a figure is the least of this many runs")
    return parser


def parse_options(parser: argparse.ArgumentParser) -> argparse.Namespace:
    options = parser.parse_args()
    if not all(map(shutil.which, ("lua5.4", "luajit", "/usr/bin/time"))):
        parser.error("run `tools/install-packages bench` first")
    if not (options.bin / "cvm").exists():
        parser.error(f"there is no cvm in {options.bin}; tools/quickstart builds it")
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    return options
