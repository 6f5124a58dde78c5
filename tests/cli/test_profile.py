"""--profile on `cvm run` and `cvm test`."""
import shutil
from xml.etree import ElementTree

from harness import ROOT, CommandTest, script

SVG = "{http://www.w3.org/2000/svg}"
PROGRAM = """access(all) fun square(_ n: Int): Int {
    return n * n
}
access(all) fun count(_ limit: Int): Int {
    var sum = 0
    while sum < limit { sum = sum + 1 }
    return sum
}
access(all) fun main(n: Int): Int {
    var sum = count(n)
    for each in InclusiveRange(1, 10) {
        sum = sum + square(each)
    }
    return sum + 100 / n
}
"""


class Profiles(CommandTest):
    def stacks(self, name: str = "out.folded") -> dict[str, int]:
        rows = [line.rpartition(" ") for line in (self.folder / name).read_text(encoding="utf-8").splitlines()]
        return {stack: int(weight) for stack, _, weight in rows}

    def test_computation_adds_up_to_that_of_the_report(self) -> None:
        self.write("a.cdc", PROGRAM)
        runs = [["a.cdc", "1000"], [str(ROOT / "examples/auction.cdc"), '{"Ada": 3, "Bo": 4.5}'],
                [str(ROOT / "examples/word_count.cdc"), "to be or not to be " * 100, "2"]]
        for words in runs + [[*words, "-O0"] for words in runs]:
            with self.subTest(words[0]):
                report = self.report(*words, "--profile", "out.folded", "--profile-by", "computation")
                self.assertEqual(report, self.report(*words))
                self.assertEqual(sum(self.stacks().values()), report["computation"])

    def test_inlined_functions_have_their_own_frames_and_lines(self) -> None:
        self.write("a.cdc", PROGRAM)
        self.call("cdcc", "a.cdc")
        self.assertNotRegex(self.output("disasm", "a.cbc"), r"Call .*square")
        table = self.call("cvm", "a.cbc", "1000", "--profile", "out.folded").stderr
        stacks = self.stacks()
        self.assertEqual(stacks["main (a.cdc);square (a.cdc);a.cdc:2"], 10)
        self.assertEqual(max(stacks, key=lambda stack: stacks[stack]), "main (a.cdc);count (a.cdc);a.cdc:6")
        self.assertRegex(table, r"function\n *9\d\.\d% +9\d\.\d% +[\d,]+ +(999|1,000)  count \(a.cdc\)\n")
        self.assertRegex(table, r"line\n *9\d\.\d% +[\d,]+ +(999|1,000)  a.cdc:6 in count\n")

    def test_a_run_that_aborts_is_profiled(self) -> None:
        self.write("a.cdc", PROGRAM)
        self.call("cvm", "a.cdc", "1000000", "--max-computation", "5000", "--profile", "out.txt", "--profile-by",
                  "computation", status=1)
        self.assertGreater(self.stacks("out.txt")["main (a.cdc);count (a.cdc);a.cdc:6"], 4990)

    def test_work_after_a_call_belongs_to_the_caller(self) -> None:
        self.write("a.cdc", "access(all) fun big(): Int { return 1 << 64000 }\n" + script("big().toString()"))
        self.call("cvm", "a.cdc", "-O0", "--profile", "out.folded", "--profile-by", "computation")
        stacks = self.stacks()
        self.assertGreater(stacks["main (a.cdc);a.cdc:3"], stacks["main (a.cdc);big (a.cdc);a.cdc:1"])

    def test_recursion_keeps_the_profile_small(self) -> None:
        self.write("a.cdc", """fun fib(_ n: Int): Int { return n < 2 ? n : fib(n - 1) + fib(n - 2) }
                               fun left(_ n: Int) { if n > 0 { up(n - 1); right(n - 1) } }
                               fun right(_ n: Int) { if n > 0 { left(n - 1); up(n - 1) } }
                               fun up(_ n: Int) { if n > 0 { right(n - 1); left(n - 1) } }
                               fun ping(_ n: Int) { if n > 0 { pong(n - 1) } }
                               fun pong(_ n: Int) { ping(n) }
                               fun main() { fib(15); ping(500); left(17) }""")
        report = self.report("a.cdc", "--relaxed-access", "-O0", "--profile=out.folded", "--profile-by=computation")
        stacks = self.stacks()
        self.assertEqual(sum(stacks.values()), report["computation"])
        self.assertEqual([stack for stack in stacks if "fib" in stack], ["main (a.cdc);fib (a.cdc);a.cdc:1"])
        self.assertEqual(max(stack.count(";") for stack in stacks), 128)
        self.assertLess(len(stacks), 50_000)
        for name in ["ping (a.cdc);a.cdc:5", "up (a.cdc);a.cdc:4"]:
            self.assertIn("main (a.cdc);(other stacks);" + name, stacks)

    def test_names_are_escaped(self) -> None:
        name = self.write("<b>&\"a;\x1b\n]]>.cdc", script("[1, 2].map(fun (n: Int): Int { return n * n })"))
        self.assertNotIn("\x1b", self.call("cvm", name, "--profile", "out.folded").stderr)
        shown = '<b>&"a\\u{3b}\\u{1b}\\n]]>.cdc'
        self.assertIn(f"main ({shown});<closure> ({shown});{shown}:2", self.stacks())
        self.call("cvm", name, "--profile", "out.svg")
        titles = [title.text or "" for title in ElementTree.parse(self.folder / "out.svg").iter(SVG + "title")]
        self.assertIn('<closure> (<b>&"a;\\u{1b}\\n]]>.cdc)', [title.partition(": cost")[0] for title in titles])

    def test_each_bar_of_the_flame_graph_stands_on_another(self) -> None:
        self.write("a.cdc", PROGRAM)
        self.call("cvm", "a.cdc", "50", "--profile", "out.svg")
        bars = [(int(bar.attrib["y"]), float(bar.attrib["x"][:-1]), float(bar.attrib["width"][:-1]))
                for bar in ElementTree.parse(self.folder / "out.svg").iter(SVG + "svg") if bar.get("class") == "frame"]
        self.assertEqual(bars[0], (60, 0, 100))
        for y, x, width in bars[1:]:
            self.assertTrue(any(below == y + 20 and left <= x and x + width <= left + span + 0.01
                                for below, left, span in bars))

    def test_a_suite_shows_contracts_under_the_tests_that_call_them(self) -> None:
        shutil.copytree(ROOT / "examples/library", self.folder, dirs_exist_ok=True)
        self.call("cvm", "test", "--profile", "once.folded")
        once = self.stacks("once.folded")
        borrowing = [stack for stack in once if stack.startswith("testTheLastCopyIsLentOnce ") and
                     ";transaction (transactions/borrow.cdc);Library." in stack]
        self.assertTrue(borrowing)
        path = "tests/library_test.cdc"
        self.call("cvm", "test", path, path, "--jobs", "2", "--cover", "--profile", "twice.folded")
        twice = self.stacks("twice.folded")
        self.assertEqual(twice["(host)"], 2 * once["(host)"])
        self.assertIn(borrowing[0], twice)

    def test_wrong_flags_are_refused_before_the_run(self) -> None:
        self.write("a.cdc", PROGRAM)
        self.assertRefused("must end in .svg", "cvm", "a.cdc", "1", "--profile", "a.cdc")
        self.assertRefused("needs --profile", "cvm", "a.cdc", "1", "--profile-by", "cost")
        self.assertRefused("one of cost, computation", "cvm", "a.cdc", "1", "--profile", "a.svg", "--profile-by=time")
        self.assertEqual(self.report("a.cdc", "1", "--profile", "none/a.svg", status=2)["error"]["code"], "file")
