"""The benchmark programs give the right answers, at the small size that their manifest has for this."""
import json

from harness import ROOT, CommandTest

PROGRAMS = ROOT / "bench/programs"


class Benchmarks(CommandTest):
    def test_answers(self) -> None:
        for name, entry in json.loads((PROGRAMS / "manifest.json").read_text()).items():
            with self.subTest(name):
                words = [str(PROGRAMS / f"{name}.cdc"), str(entry["small_n"])]
                self.assertEqual(self.output(*words), entry["small_result"])
                self.assertEqual(self.output(*words, "-O0"), entry["small_result"])

    def test_the_scaling_programs_compile(self) -> None:
        self.call("cdcc", "--check", *map(str, ROOT.glob("bench/scaling_programs/*.cdc")))
