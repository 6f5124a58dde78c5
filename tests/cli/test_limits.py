"""The limits of docs/limits.md, at their edges and one past them, through the whole of `cvm run`."""
import resource
from collections.abc import Callable
from typing import Any

from harness import IS_SANITIZED, CommandTest, script

ADDRESS_SPACE = 3 << 30
CPU_SECONDS = 100
BOTH_WAYS: list[list[str]] = [[], ["-O0"]]
INLINED_LEVELS = 4  # By which optimised code may pass the limit on depth.


def cap() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
    if not IS_SANITIZED:  # A sanitizer reserves terabytes.
        resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))


def lines(count: int, line: str) -> str:
    """`line` once for each number below `count`, with that number in place of `#`."""
    return "".join(line.replace("#", str(number)) + "\n" for number in range(count))


class CappedTest(CommandTest):
    def capped(self, source: str, *flags: str, status: int = 0) -> Any:
        return self.report(self.write("a.cdc", source), "--relaxed-access", *flags, status=status, preexec_fn=cap)

    def assertPrints(self, source: str, line: str, *flags: str) -> None:
        self.assertEqual(self.capped(source, *flags)["logs"], [line])

    def assertAborts(self, source: str, code: str, *flags: str) -> None:
        self.assertEqual(self.capped(source, *flags, status=1)["error"]["code"], code)


class RunLimits(CappedTest):
    def test_computation(self) -> None:
        source = script('var text = ""\nfor i in InclusiveRange(1, 5000) { text = text.concat("ab") }')
        used = self.capped(source)["computation"]
        self.assertEqual(self.capped(source, f"--max-computation={used}")["computation"], used)
        self.assertAborts(source, "computation-limit", f"--max-computation={used - 1}")

    def test_depth(self) -> None:
        source = "fun down(_ n: Int): Int { return n == 1 ? 1 : 1 + down(n - 1) }\n"
        source += script("log(down(n))", "(n: Int)")
        for depth in (2000, 10, 1_000_000):
            flags = [] if depth == 2000 else [f"--max-depth={depth}"]
            with self.subTest(depth):
                self.assertPrints(source, str(depth - 1), str(depth - 1), *flags)
                self.assertPrints(source, str(depth - 1), str(depth - 1), "-O0", *flags)
                self.assertAborts(source, "call-stack-limit-exceeded", str(depth), "-O0", *flags)
                self.assertAborts(source, "call-stack-limit-exceeded", str(depth + INLINED_LEVELS), *flags)

    def test_no_depth_overflows_a_stack(self) -> None:
        for body in ("main()", "[1].map(fun (n: Int) { main() })",
                     "{1: 1}.forEachKey(fun (n: Int): Bool { main(); return true })"):
            with self.subTest(body):
                error = self.capped(script(body), "--max-depth=2000000000", "--max-memory=1G", status=1)["error"]
                self.assertIn(error["code"], ("call-stack-limit-exceeded", "memory-limit"))

    def test_memory(self) -> None:
        source = script("let all: [UInt8] = [0]\nwhile all.length < n { all.appendAll(all) }\nlog(n)", "(n: Int)")
        self.assertPrints(source, str(1 << 22), str(1 << 22), "--max-memory=16M")
        self.assertAborts(source, "memory-limit", str(1 << 24), "--max-memory=16M")

    def test_size_is_charged_before_the_work(self) -> None:
        shared = "var a: [AnyStruct] = [1]\nfor i in InclusiveRange(1, 40) { a = [a, a] }\n"
        for body in ("log((1 << (1 << 50)) > 0)", "var n = 3\nwhile true { n = n * n }", shared + "log(a)",
                     'var s = "ab"\nwhile true { s = s.concat(s) }', shared + "return a", "while true { log(1) }"):
            with self.subTest(body):
                self.assertAborts(script(body + "\n" + ("" if "return" in body else "return 0"), "(): AnyStruct"),
                                  "memory-limit", "--max-memory=16M")

    def test_a_long_text_is_refused_before_it_is_made(self) -> None:
        parts = 'var s = "a"\nvar all = [s]\nwhile all.length < 1_000_000 { s = s.concat(s); all = all.concat(all) }\n'
        for body in ('s.replaceAll(of: "a", with: s)', "String.join(all, separator: s)"):
            with self.subTest(body):
                self.assertAborts(script(parts + f"log({body}.length)"), "memory-limit", "--max-computation=5000000")

    def test_comparing_long_numbers_is_charged(self) -> None:
        source = script("let a = 1 << n\nlet b = a + 1\nfor i in InclusiveRange(1, 1000) { assert(b > a) }", "(n: Int)")
        self.assertAborts(source, "computation-limit", "1000000", "--max-computation=100000")

    def test_finding_a_distant_owner_is_charged(self) -> None:
        self.assertAborts("""
            resource Link { var next: @Link?; init(_ n: Int) { self.next <- nil; if n > 0 { self.grow(n) } }
                            fun grow(_ n: Int) { self.next <-! create Link(n - 1) } }""" + script("""
            let first <- create Link(900)
            var last = &first as &Link
            while last.next != nil { last = last.next! }
            for i in InclusiveRange(1, 10_000) { assert(last.owner == nil) }
            destroy first"""), "computation-limit", "--max-computation=100000")

    def test_the_system_may_run_out_first(self) -> None:
        if not IS_SANITIZED:
            self.assertAborts(script("log((1 << 30_000_000_000) > 0)"), "memory-limit", "--max-memory=100G")

    def test_a_list_of_a_million_links(self) -> None:
        self.assertPrints("""
            resource Link { var next: @Link?; init(_ next: @Link?) { self.next <- next } }
            struct Cell { let next: Cell?; init(_ next: Cell?) { self.next = next } }""" + script("""
            var link: @Link? <- nil
            var cell: Cell? = nil
            for i in InclusiveRange(1, 1_000_000) {
                let rest <- link <- nil
                link <-! create Link(<-rest)
                cell = Cell(cell)
            }
            let copy = cell
            destroy link
            log(copy != nil)"""), "true")


class InputLimits(CappedTest):
    def assertEdge(self, limit: int, source_of: Callable[[int], str]) -> None:
        for flags in BOTH_WAYS:
            self.capped(source_of(limit), *flags)
        [error] = self.capped(source_of(limit + 1), status=1)["diagnostics"]
        self.assertEqual(error["code"], "syntax")

    def test_nested_expressions(self) -> None:
        self.assertEdge(256, lambda n: "let a = " + "[" * (n - 1) + "1" + "]" * (n - 1) + "\nfun main() {}")

    def test_nested_types(self) -> None:
        self.assertEdge(64, lambda n: "let a: " + "[" * (n - 1) + "Int" + "]" * (n - 1) + " = []\nfun main() {}")

    def test_nested_blocks(self) -> None:
        self.assertEdge(256, lambda n: "var a = false\n" + script("while a {" * (n - 1) + "}" * (n - 1)))

    def test_chains(self) -> None:
        self.assertEdge(25_000, lambda n: "var a = 1\nlet b = a" + " + a" * n + "\nfun main() {}")
        self.assertEdge(25_000, lambda n: "var a = true\nlet b = a" + " && a" * n + "\nfun main() {}")

    def test_number_literals(self) -> None:
        self.assertEdge(10_000, lambda n: "let a = " + "7" * n + "\nfun main() {}")

    def test_string_literals(self) -> None:
        self.assertEdge(16 << 20, lambda n: f'let a = "{"a" * n}"\nfun main() {{}}')

    def test_names(self) -> None:
        self.assertEdge(1024, lambda n: f"let {'a' * n} = 1\nfun main() {{}}")

    def test_chains_of_less(self) -> None:
        self.assertEdge(15, lambda n: "var a = true\nlet b = a" + " < a" * n + "\nfun main() {}")

    def test_source_size(self) -> None:
        self.assertEdge(32 << 20, "fun main() {}".ljust)

    def test_nested_json(self) -> None:
        def argument(levels: int) -> str:
            return "[" + '{"type":"Optional","value":' * levels + "null" + "}" * levels + "]"
        source = script("log(a)", "(a: AnyStruct)")
        self.assertPrints(source, "nil", "--args-json", argument(1000))
        self.assertAborts(source, "invalid-entry-point-argument", "--args-json", argument(1025))

    def test_nested_imports(self) -> None:
        self.write("C0.cdc", "contract C0 {}")
        for n in range(1, 257):
            self.write(f"C{n}.cdc", f'import "C{n - 1}.cdc"\ncontract C{n} {{}}')
        self.capped('import "C255.cdc"\nfun main() {}')
        self.assertEqual(len(self.capped('import "C256.cdc"\nfun main() {}', status=1)["diagnostics"]), 1)


class NoAccidentalCeiling(CappedTest):
    COUNT = 100_000

    def assertPrintsBothWays(self, source: str, value: object) -> None:
        for flags in BOTH_WAYS:
            self.assertPrints("var seed = 7\n" + source, str(value), *flags)

    def test_locals_and_constants(self) -> None:
        body = lines(self.COUNT, "let v# = seed > # ? # : 1") + "var sum = 0\n" + lines(self.COUNT, "sum = sum + v#")
        self.assertPrintsBothWays(script(body + "log(sum)"), sum(range(7)) + self.COUNT - 7)

    def test_live_values_times_branches_has_a_ceiling(self) -> None:
        def source(count: int, branch: str) -> str:
            return script(lines(count, "let v# = seed.toString()") + lines(count, branch) + "log(v0)")
        self.assertPrintsBothWays(source(300, "if v#.length > 1 { return }"), '"7"')
        self.assertAborts("var seed = 7\n" + source(2200, "if v#.length > 1 { return }"), "memory-limit")
        self.assertAborts("var seed = 7\n" + source(4500, "if v#.length > 1 { seed = 1 }"), "memory-limit")

    def test_functions(self) -> None:
        functions = lines(self.COUNT, "fun f#(): Int { return seed + # }")
        self.assertPrintsBothWays(functions + script("log(f99999())"), 100_006)

    def test_switch_cases(self) -> None:
        cases = lines(self.COUNT, "case #: found = #")
        self.assertPrintsBothWays(script(f"var found = 0\nswitch seed * 11111 {{\n{cases}}}\nlog(found)"), 77777)

    def test_else_if(self) -> None:
        self.assertPrintsBothWays(script(lines(10_000, "if seed * 1111 == # { log(#) } else") + "{}"), 7777)

    def test_concat(self) -> None:
        self.assertPrintsBothWays(script("log(seed.toString()" + '.concat("a")' * 10_000 + ".length)"), 10_001)
