#!/usr/bin/env python3
"""Generates well-typed programs, and compares the optimised build, machine code, `-O0` and a model on each."""
import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from random import Random
from typing import Any

import arithmetic
import containers
import registries
from model import Sample

TIMEOUT_SECONDS = 60


def sample_of(seed: int) -> Sample:
    generators = (arithmetic.generate, *2 * (containers.generate, registries.generate))
    return generators[seed % len(generators)](Random(seed))


def parsed(line: str) -> Any:
    """A logged container as JSON data."""
    line = re.sub(r"uuid: \d+, |, uuid: \d+", "", line)
    line = re.sub(r"[^\s\[({]+\(", "{", line).replace(")", "}").replace("nil", "null")
    return json.loads(re.sub(r"(\w+):", r'"\1":', line))


def report_of(cvm: Path, path: Path, *flags: str) -> Any:
    process = subprocess.run([cvm, "--json", "--relaxed-access", *flags, path], capture_output=True, text=True,
                             timeout=TIMEOUT_SECONDS)
    if process.returncode not in (0, 1):
        raise ValueError(f"exit status {process.returncode} {flags}: {process.stdout:.300}{process.stderr:.300}")
    report = json.loads(process.stdout)
    if process.returncode == 1 and not report.get("error"):
        raise ValueError(f"rejected: {report['diagnostics'][0]}")
    return report


def outcome(report: Any) -> tuple[list[str], str]:
    """The logs, and "success" or the code of the abort."""
    return report["logs"], report["error"]["code"] if report["error"] else "success"


def check(cvm: Path, path: Path, sample: Sample, seed: int) -> None:
    path.write_text(sample.source)
    optimised, plain = report_of(cvm, path, "--jit=off"), report_of(cvm, path, "--jit=off", "-O0")
    # The tiers agree on all of a report. `midway` enters machine code only in loops and after calls.
    flags = [["--jit=always"], ["--jit=midway"], ["--jit=always", "-O0"], ["--jit=midway"]][seed % 4]
    interpreted, compiled = plain if "-O0" in flags else optimised, report_of(cvm, path, *flags)
    if differing := [part for part in interpreted if interpreted[part] != compiled[part]]:
        raise ValueError(f"{' '.join(flags)} differs from the interpreter in {', '.join(differing)}")
    (logs, ending), (plain_logs, plain_ending) = outcome(optimised), outcome(plain)
    if (logs, ending) != (plain_logs, plain_ending):
        raise ValueError(f"{ending} after {len(logs)} logs differs from -O0: {plain_ending} after {len(plain_logs)}")
    for number, (line, expected) in enumerate(zip(logs, sample.logs), 1):
        if line != expected and (isinstance(expected, str) or parsed(line) != expected):
            raise ValueError(f"log {number} is {line}, but the model gives {expected}")
    ends_alike = len(logs) == len(sample.logs) and (ending == "success") == (sample.ending == "success")
    if not ends_alike and not (sample.ending == "unspecified" and len(logs) >= len(sample.logs)):
        raise ValueError(f"{ending} after {len(logs)} logs, but the model: {sample.ending} after {len(sample.logs)}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", type=Path, default=Path("build/bin"), help="the folder of cvm")
    parser.add_argument("--seed", type=int, default=0, help="the seed of the first program")
    parser.add_argument("--count", type=int, default=200, help="how many programs to compare")
    parser.add_argument("--show", action="store_true", help="only print the first program")
    options = parser.parse_args()
    if options.show:
        print(sample_of(options.seed).source, end="")
        return 0
    endings: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(options.seed, options.seed + options.count):
            sample = sample_of(seed)
            try:
                check(options.bin / "cvm", Path(folder, "sample.cdc"), sample, seed)
                endings[sample.ending] += 1
            except (ValueError, subprocess.TimeoutExpired) as difference:
                print(f"seed {seed}: {difference}", flush=True)
                endings["different"] += 1
    print(f"{options.count} programs:", ", ".join(f"{count} {ending}" for ending, count in sorted(endings.items())))
    return 1 if endings["different"] else 0


if __name__ == "__main__":
    sys.exit(main())
