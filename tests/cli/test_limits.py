"""The limits of docs/limits.md, at their edges and one past them, through the whole of `cvm run`."""
import os
import unittest
from collections.abc import Callable

from harness import IS_SANITIZED, script
from limits_harness import BOTH_WAYS, CappedTest, cap, lines

INLINED_LEVELS = 4  # By which optimised code may pass the limit on depth.
SHARED = "var a: [AnyStruct] = [1]\nfor i in InclusiveRange(1, 40) { a = [a, a] }\n"
SIGNER = "let storage = getAuthAccount<auth(Storage) &Account>(0x1).storage\n"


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

    def test_registers_of_all_calls(self) -> None:
        # A frame has its parameters, and six words more: a header of four, the closure and a spare one.
        parameters = 1018
        names = lines(parameters - 1, "p#", ",")
        source = f"fun down(_ n: Int, {lines(parameters - 1, '_ p#: Int', ',')}) "
        source += f"{{ if n > 1 {{ down(n - 1, {names}) }} }}"
        source += script(f"down(n{', 0' * (parameters - 1)})\nlog(n)", "(n: Int)")
        frames = (16 << 20) // (parameters + 6)
        self.assertPrints(source, str(frames * 99 // 100), str(frames * 99 // 100), "-O0", "--max-depth=100000")
        self.assertAborts(source, "call-stack-limit-exceeded", str(frames + 1), "-O0", "--max-depth=100000")

    @unittest.skipIf(IS_SANITIZED, "two million instructions take minutes")
    def test_registers_of_one_function(self) -> None:
        def source(count: int) -> str:
            return f"let a: [Bool; {count}] = [{'true,' * (count - 1)}true]\n" + script("log(a[0])")
        most = (2 << 20) - 9  # The array, and what any frame has, take the rest.
        self.assertPrints(source(most), "true", "-O0")
        self.assertAborts(source(most + 1), "call-stack-limit-exceeded", "-O0")

    def test_levels_of_a_type(self) -> None:
        source = script("var type = Type<Int>()\nfor i in InclusiveRange(1, n) { type = OptionalType(type) }\nlog(n)",
                        "(n: Int)")
        self.assertPrints(source, "1024", "1024")
        self.assertAborts(source, "value-too-deep", "1025")

    def test_size_of_a_type(self) -> None:
        source = script("""let parameters: [Type] = []
            while parameters.length < n { parameters.append(Type<Int8>()) }
            FunctionType(parameters: parameters, return: Type<Void>())
            log(n)""", "(n: Int)")
        self.assertPrints(source, "65535", "65535")
        self.assertAborts(source, "value-too-deep", "65536")

    def test_sets_in_a_type(self) -> None:
        source = lines(257, "entitlement E#") + script("""let names: [String] = []
            while names.length < n { names.append("S.a.E".concat(names.length.toString())) }
            log(ReferenceType(entitlements: names, type: Type<Int>()) != nil)""", "(n: Int)")
        self.assertPrints(source, "true", "256")
        self.assertAborts(source, "value-too-deep", "257")

    def test_a_stored_value_is_bound_only_by_the_memory(self) -> None:
        source = script(SIGNER + """var text = "a"
            while text.length < n { text = text.concat(text) }
            storage.save([text, text, text], to: /storage/a)
            log(storage.used > UInt64(3 * n))""", "(n: Int)")
        self.assertPrints(source, "true", str(32 << 20))
        self.assertAborts(source, "memory-limit", str(32 << 20), "--max-memory", "120M")

    def test_levels_of_a_stored_type(self) -> None:
        source = script(SIGNER + """var type = Type<Int>()
            for i in InclusiveRange(2, n) { type = OptionalType(type) }
            storage.save(type, to: /storage/a)
            log(n)""", "(n: Int)")
        self.assertPrints(source, "256", "256")
        self.assertAborts(source, "value-too-deep", "257")

    def test_loops_times_the_branches_in_them(self) -> None:
        def source(branches: int) -> str:
            loops = lines(200, "for x# in all {") + lines(branches, "if seed == # { all = [] }") + "}" * 200
            return "var seed = -1\nvar all = [1]\n" + script(loops + "\nlog(seed)")
        self.assertPrints(source(3500), "-1")
        self.assertAborts(source(5000), "memory-limit")

    def test_memory(self) -> None:
        source = script("let all: [UInt8] = [0]\nwhile all.length < n { all.appendAll(all) }\nlog(n)", "(n: Int)")
        self.assertPrints(source, str(1 << 22), str(1 << 22), "--max-memory=16M")
        self.assertAborts(source, "memory-limit", str(1 << 24), "--max-memory=16M")

    def test_size_is_charged_before_the_work(self) -> None:
        for body in ("log((1 << (1 << 50)) > 0)", "var n = 3\nwhile true { n = n * n }", SHARED + "log(a)",
                     'var s = "ab"\nwhile true { s = s.concat(s) }', SHARED + "return a", "while true { log(1) }"):
            with self.subTest(body):
                self.assertAborts(script(body + "\n" + ("" if "return" in body else "return 0"), "(): AnyStruct"),
                                  "memory-limit", "--max-memory=16M")

    def test_a_value_that_shares_itself_costs_little_to_refuse(self) -> None:
        for use in ("log(a)", "return a", SIGNER + "storage.save(a, to: /storage/a)"):
            with self.subTest(use):
                source = script(SHARED + use + ("" if "return" in use else "\nreturn 0"), "(): AnyStruct")
                self.assertAborts(source, "memory-limit", "--max-computation=50000")

    def test_values_that_share_themselves_can_be_compared(self) -> None:
        pairs = "let a0 = [1]\nlet b0 = [1]\n" + lines(40, "let a% = [a#, a#]\nlet b% = [b#, b#]")
        self.assertPrints(script(pairs + "log(a40 == b40)"), "true", "--max-computation=50000")

    def test_long_keys_are_charged(self) -> None:
        for key in ('"a".concat(text)', "1 << 1_000_000"):
            for use in ("keys[b]", "keys.containsKey(b)", "keys[b] = 2", "keys.remove(key: b); keys[a] = 1"):
                with self.subTest(key=key, use=use):
                    self.assertAborts(script(f"""
                        var text = "a"
                        for i in InclusiveRange(1, 17) {{ text = text.concat(text) }}
                        let a = {key}; let b = {key}; let keys = {{a: 1}}
                        var found = 0
                        for i in InclusiveRange(1, 1000) {{ {use}; found = found + (keys[b] ?? 0) }}
                        log(found)"""), "computation-limit", "--max-computation=100000")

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

    @unittest.skipIf(IS_SANITIZED, "it needs a cap on address space")
    def test_the_system_may_have_room_for_numbers_but_not_for_working_on_them(self) -> None:
        # The operands and the result take about 2 GB of the cap.
        numbers = "let a = 1 << 4_000_000_000\nlet b = a + 1\n"
        for work in ("log(a * b > 0)", "log(b * b > 0)", "log(b / (b >> 2_000_000_000) > 0)"):
            with self.subTest(work):
                self.assertAborts(script(numbers + work), "memory-limit", "--max-memory=30G")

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
    def assertEdge(self, limit: int, source_of: Callable[[int], str], code: str = "syntax") -> None:
        for flags in BOTH_WAYS:
            self.capped(source_of(limit), *flags)
        [error] = self.capped(source_of(limit + 1), status=1)["diagnostics"]
        self.assertEqual(error["code"], code)

    def test_nested_expressions(self) -> None:
        self.assertEdge(256, lambda n: "let a = " + "[" * (n - 1) + "1" + "]" * (n - 1) + "\nfun main() {}")

    def test_nested_types(self) -> None:
        self.assertEdge(64, lambda n: "let a: " + "[" * (n - 1) + "Int" + "]" * (n - 1) + " = []\nfun main() {}")

    def test_nested_blocks(self) -> None:
        self.assertEdge(256, lambda n: "var a = false\n" + script("while a {" * (n - 1) + "}" * (n - 1)))

    def test_chains(self) -> None:
        self.assertEdge(25_000, lambda n: "var a = 1\nlet b = a" + " + a" * n + "\nfun main() {}")
        self.assertEdge(25_000, lambda n: "var a = true\nlet b = a" + " && a" * n + "\nfun main() {}")

    def test_chains_that_group_to_the_right(self) -> None:
        self.assertEdge(25_000, lambda n: "var a: Int? = nil\nlet b = " + "a ?? " * n + "1\nfun main() {}")
        self.assertEdge(25_000, lambda n: "var a = false\nlet b = " + "a ? 1 : " * n + "2\nfun main() {}")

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
            return "[" + '{"type":"Optional","value":' * (levels - 1) + "null" + "}" * (levels - 1) + "]"
        source = script("log(a)", "(a: AnyStruct)")
        self.assertPrints(source, "nil", "--args-json", argument(1024))
        self.assertAborts(source, "invalid-entry-point-argument", "--args-json", argument(1025))

    def test_size_of_any_file(self) -> None:
        for size, cause in ((1 << 30, "not a Cadence bytecode file"), ((1 << 30) + 1, "File too large")):
            os.truncate(self.folder / self.write("a.cbc", ""), size)
            self.assertRefused(cause, "cvm", "disasm", "a.cbc", preexec_fn=cap)

    def test_nested_imports(self) -> None:
        self.write("C0.cdc", "contract C0 {}")
        for n in range(1, 257):
            self.write(f"C{n}.cdc", f'import "C{n - 1}.cdc"\ncontract C{n} {{}}')
        self.capped('import "C255.cdc"\nfun main() {}')
        self.assertEqual(len(self.capped('import "C256.cdc"\nfun main() {}', status=1)["diagnostics"]), 1)

    def assertTypeEdge(self, limit: int, source_of: Callable[[int], str]) -> None:
        self.assertEdge(limit, lambda n: source_of(n) + "\nfun main() {}", "type-too-complex")

    def test_levels_of_an_inferred_type(self) -> None:
        # Capturing makes the compiler wrap the type in more levels.
        self.assertTypeEdge(1000, lambda n: "fun f() {\nvar a0 = 1\n" + lines(n, "var a% = [a#]")
                            + f"fun () {{ a{n}[0] = a{n - 1} }} }}")

    def test_size_of_a_declared_type(self) -> None:
        self.assertTypeEdge(63_999, lambda n: f"struct S {{ fun f({lines(n, 'p#: Int8', ',')}) {{}} }}")

    def test_memory_for_types(self) -> None:
        wide = f"struct {'S' * 1000} {{}}\nfun wide({lines(250, 'p#: ' + 'S' * 1000, ',')}) {{}}\n"

        def nested(count: int) -> str:
            wrappers = lines(count // 2, "let a% = [a#]\nlet b% = {1: b#}")
            return wide + script("let a0 = wide\nlet b0 = wide\n" + wrappers)
        self.call("cdcc", "--check", "--relaxed-access", self.write("a.cdc", nested(1000)), preexec_fn=cap)
        [error] = self.capped(nested(1100), status=1)["diagnostics"]
        self.assertEqual(error["code"], "type-too-complex")

    def test_interfaces_of_a_type(self) -> None:
        def declarations(count: int) -> str:
            return lines(count, "struct interface I# { fun f#(): Int { return # } }")
        self.assertTypeEdge(256, lambda n: declarations(n) + f"struct S: {lines(n, 'I#', ',')} {{}}")
        self.assertTypeEdge(256, lambda n: declarations(n) + f"let a: {{{lines(n, 'I#', ',')}}}? = nil")
        self.assertTypeEdge(256, lambda n: "struct interface I0 {}\n" + lines(n, "struct interface I%: I# {}"))

    def test_entitlements_of_a_set(self) -> None:
        self.assertTypeEdge(256, lambda n: lines(n, "entitlement E#")
                            + f"let a: auth({lines(n, 'E#', ',')}) &Int? = nil")

    def test_rules_of_a_mapping(self) -> None:
        self.assertTypeEdge(1024, lambda n: lines(n + 1, "entitlement E#")
                            + f"entitlement mapping M {{ {lines(n, 'E# -> E%')} }}")
        self.assertTypeEdge(1024, lambda n: "entitlement mapping M0 {}\n"
                            + lines(n, "entitlement mapping M% { include M# }"))

    def test_inherited_text(self) -> None:
        interface = "struct interface I {".ljust((1 << 20) - 1) + "}\n"
        self.assertTypeEdge(32, lambda n: interface + lines(n, "struct S#: I {}"))
        self.assertTypeEdge(32, lambda n: interface + lines(n, "attachment A# for I {}"))
