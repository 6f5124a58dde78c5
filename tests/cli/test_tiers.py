"""Machine code beside the interpreter: nothing that a program can see differs, and its memory is safe."""
import ctypes
import json
import signal
import subprocess
import unittest
from pathlib import Path
from typing import Any

from harness import BIN, ROOT, CommandTest, script

MODES = ("off", "auto", "always", "midway")
HAS_MACHINE_CODE = b"only the interpreter" not in subprocess.check_output(
    [BIN / "cvm", "disasm", "--native", ROOT / "examples/hello.cdc"])

# Calls of every kind, a loop that takes a detour, and a built-in that is charged by size.
MIXED = """
struct interface Shape { fun area(_ scale: Int): AnyStruct }
struct Square: Shape { fun area(_ scale: Int): AnyStruct { return scale * scale } }
struct Strip: Shape { fun area(_ scale: Int): Int8 { return Int8(scale % 100) } }
fun descend(_ n: Int): Int { return n == 0 ? 0 : 1 + descend(n - 1) }
fun main(turns: Int): Int {
    let shapes: [{Shape}] = [Square(), Strip()]
    var total = 0
    var adders = [fun (n: Int) { total = total + n }]
    var text = ""
    for turn in InclusiveRange(1, turns) {
        for shape in shapes { adders[0]((shape.area(turn) as? Int) ?? descend(turn % 7)) }
        let longer = text.concat("0123456789")
        if turn % 3 == 0 { continue }
        text = longer.length > 300 ? "" : longer
    }
    return total + text.length
}"""


class Tiers(CommandTest):
    def assertAlike(self, source: str, *words: str, status: int = 0) -> Any:
        path = self.write("program.cdc", source)
        reports = [self.report(path, *words, "--relaxed-access", f"--jit={mode}", status=status) for mode in MODES]
        for mode, report in zip(MODES, reports):
            self.assertEqual(report, reports[0], mode)
        return reports[0]

    def compiled(self, source: str, *words: str, **options: Any) -> dict[str, Any]:
        path = self.write("program.cdc", source)
        report = self.report("bench", path, *words, "--relaxed-access", "--samples", "1", **options)
        return {function["name"]: function for function in report["bench"]["compiled"]}

    def test_the_budget_ends_at_the_same_place(self) -> None:
        self.assertAlike(MIXED, "50000")
        for limit in (*range(60), 1019, 1020, 1021, 1022, 99_991):
            with self.subTest(limit):
                report = self.assertAlike(MIXED, "50000", "--max-computation", str(limit), status=1)
                self.assertEqual(report["error"]["code"], "computation-limit")

    def test_recursion_ends_at_the_same_depth_and_needs_no_native_stack(self) -> None:
        source = """fun down(_ n: Int): Int { return n == 0 ? 0 : down(n - 1) + 1 }
            fun main(n: Int): Int { return down(n) }"""
        self.assertEqual(self.assertAlike(source, "1000000", "--max-depth", "2000000")["result"]["value"], "1000000")
        for depth in ("100", "101", "2000000000"):
            report = self.assertAlike(source, "-1", "--max-depth", depth, status=1)
            self.assertEqual(report["error"]["code"], "call-stack-limit-exceeded")

    def test_the_memory_runs_out_at_the_same_place(self) -> None:
        source = script("let rows: [[Int]] = []\nwhile true { rows.append([rows.length, 1]) }")
        self.assertEqual(self.assertAlike(source, "--max-memory", "8M", status=1)["error"]["code"], "memory-limit")

    def test_a_lost_bet_changes_nothing(self) -> None:
        source = script("""
            var rows = [[1, 2], [3, 4]]
            var kept = rows
            var seen: [AnyStruct] = [0]
            var value = 1
            var sum = 0
            for turn in InclusiveRange(1, 40_000) {
                value = turn % 500 < 430 ? turn : value * 3 + 1
                if turn % 1000 == 0 { kept = rows; seen = turn % 2000 == 0 ? [UInt8(1)] as [UInt8] : [0] }
                rows[turn % 2][0] = value
                sum = (sum + rows[0][0] - kept[1][0] + ((seen[0] as? Int) ?? 5) + Int(UInt256(value) >> 3)) % (1 << 70)
            }
            return sum""", "(): Int")
        self.assertAlike(source)
        if HAS_MACHINE_CODE:
            self.assertGreater(self.compiled(source)["main"]["rounds"], 1)

    def test_a_loop_tests_a_large_constant_like_any_number(self) -> None:
        source = script("for n in [1, 1 << 80] { log(1_000_000_000_000_000_000_000 <= n) }")
        self.assertEqual(self.assertAlike(source)["logs"], ["false", "true"])

    @unittest.skipUnless(HAS_MACHINE_CODE, "this build has only the interpreter")
    def test_a_loop_on_large_wide_numbers_goes_back_to_the_interpreter(self) -> None:
        source = script("var n = start\nfor _ in InclusiveRange(1, 50_000) {\n" + "n = (n * 3 + start) / 4\n" * 4 +
                        "}\nreturn n", "(start: UInt256): UInt256")
        self.assertEqual(self.assertAlike(source, str(1 << 100))["result"]["value"], str(1 << 100))
        self.assertEqual(self.compiled(source, str(1 << 100)), {})
        self.assertIn("main", self.compiled(source, "100"))

    def test_casts_agree_on_every_kind_of_word(self) -> None:
        source = script("""
            let values: [AnyStruct] = [-1, 1 << 70, Int8(-3), UInt64(5), UInt64.max, UInt128(7), Int256(-9), true,
                                       Address(0x1), 1.5, "text", nil, [1], Type<Int>()]
            for _ in [1, 2] { for value in values {
                log([value as? Int, value as? Int8, value as? UInt64, value as? UInt128, value as? Int256])
                log([value as? Bool, value as? Address, value as? UFix64, value as? Type, value as? Int?])
                log([value.isInstance(Type<String>()), value.isInstance(values[12].getType())])
            } }
            log([values[2] as! Int8, values[6] as! Int256, values[0] as! Int])
            log(values[3] as! UInt32)""")
        self.assertEqual(self.assertAlike(source, status=1)["logs"][-1], "[-3, -9, -1]")

    def test_an_abort_in_a_hot_loop_has_the_same_trace(self) -> None:
        for failing in ("items[turn / 30_000]", "Int(UInt8(turn / 200))", "7 / (50_000 - turn)",
                        "{1: 1}[turn / 40_000 + 1]!"):
            source = f"""fun get(_ items: [Int], _ turn: Int, _ depth: Int): Int {{
                    return depth > 0 ? get(items, turn, depth - 1) : {failing}
                }}
                fun main() {{ var turn = 0; while true {{ get([1], turn, 3); turn = turn + 1 }} }}"""
            self.assertGreater(len(self.assertAlike(source, status=1)["error"]["stack"]), 4)

    @unittest.skipUnless(HAS_MACHINE_CODE, "this build has only the interpreter")
    def test_only_what_is_hot_and_of_a_bounded_size_is_compiled(self) -> None:
        self.assertLessEqual({"main", "descend"}, set(self.compiled(MIXED, "100000")))
        self.assertEqual(self.compiled(MIXED, "1"), {})
        self.assertEqual(self.compiled(MIXED, "100000", "--jit=off"), {})
        window = script("let last: {Int: Int} = {}\n"
                        "for n in InclusiveRange(0, 400_000) { last[n] = n; last[n - 20] = nil }")
        self.assertIn("main", self.compiled(window))
        long = script("var n = 1\n" + "n = n * 3 % m + 1\n" * 3000 + "return n", "(m: Int): Int")
        self.assertIn("interpreted: it is too long",
                      self.output("bench", self.write("long.cdc", long), "7", "--jit=always", "--samples", "1"))

    @unittest.skipUnless(HAS_MACHINE_CODE, "this build has only the interpreter")
    def test_a_loop_tests_on_entry_what_it_would_test_in_each_turn(self) -> None:
        source = script("""var counts = cells
            var index = 0
            while index < n {
                counts[index] = counts[index] + 1
                index = index + step
            }
            return counts""", "(cells: [UInt32], n: Int, step: Int): [UInt32]")
        listing = self.output("disasm", "--native", self.write("count.cdc", source))
        self.assertIn("|                 counts[index] = counts[index] + 1", listing)
        loop = listing[listing.index("align"):listing.index("jns ")]
        self.assertNotIn("test ", loop)
        self.assertNotIn("[rbx", loop)
        self.assertEqual(loop.count("jae ") + loop.count("jnb "), 1)

    def test_no_page_is_both_writable_and_executable_and_an_interrupt_ends_a_loop(self) -> None:
        path = self.write("spin.cdc", script('var n = 0\nwhile true { n = n + 1; if n % 100_000 == 0 { log(n) } }'))
        with subprocess.Popen([BIN / "cvm", path], cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
            self.addCleanup(process.kill)
            assert process.stdout is not None
            process.stdout.readline()
            mappings = [line.split() for line in Path(f"/proc/{process.pid}/maps").read_text().splitlines()]
            process.send_signal(signal.SIGINT)
            self.assertIn(b"error[interrupted]", process.communicate(timeout=30)[1])
        self.assertEqual([mapping for mapping in mappings if mapping[1].startswith("rwx")], [])
        self.assertEqual(any(mapping[1] == "r-xp" and len(mapping) == 5 for mapping in mappings), HAS_MACHINE_CODE)

    def test_a_system_that_refuses_executable_memory_gets_the_interpreter(self) -> None:
        set_mdwe, get_mdwe, refuse_gain = 65, 66, 1
        prctl = ctypes.CDLL(None).prctl
        if prctl(get_mdwe, 0, 0, 0, 0) < 0:
            self.skipTest("this kernel cannot refuse it")
        expected = self.assertAlike(MIXED, "50000")
        refusing: dict[str, Any] = {"preexec_fn": lambda: prctl(set_mdwe, refuse_gain, 0, 0, 0)}
        self.assertEqual(self.report("program.cdc", "50000", "--relaxed-access", "--jit=always", **refusing), expected)
        self.assertEqual(self.compiled(MIXED, "50000", **refusing), {})

    def test_coverage_counts_the_same(self) -> None:
        suite = str(ROOT / "examples/library/tests/library_test.cdc")
        counts = []
        for mode in MODES:
            self.call("cvm", "test", suite, "--cover-branches", "--coverprofile", "counts.lcov", f"--jit={mode}")
            counts.append((self.folder / "counts.lcov").read_text())
        self.assertIn("BRDA:", counts[0])
        self.assertEqual(set(counts), {counts[0]})

    def test_the_flag_is_checked_and_the_compiler_ignores_it(self) -> None:
        path = self.write("program.cdc", script("log(1)"))
        self.assertRefused("--jit takes auto, off or always", "cvm", path, "--jit=sometimes")
        files = []
        for mode in ("off", "always"):
            self.call("cdcc", path, f"--jit={mode}")
            files.append((self.folder / "program.cbc").read_bytes())
        self.assertEqual(files[0], files[1])
        self.assertEqual(json.loads(self.output("--json", "program.cbc", "--jit", "always"))["logs"], ["1"])
