"""The benchmark programs give the right answers, at the small size that their manifest has for this."""
import json

from harness import ROOT, CommandTest

PROGRAMS = ROOT / "bench/programs"


class Benchmarks(CommandTest):
    def test_answers(self) -> None:
        for name, entry in json.loads((PROGRAMS / "manifest.json").read_text()).items():
            for flag in ("--max-depth=2000", "-O0"):
                with self.subTest(name, flag=flag):
                    printed = self.output(str(PROGRAMS / f"{name}.cdc"), str(entry["small_n"]), flag)
                    self.assertEqual(printed, entry["small_result"])

    def test_the_scaling_programs_compile(self) -> None:
        self.call("cdcc", "--check", *map(str, ROOT.glob("bench/scaling_programs/*.cdc")))
