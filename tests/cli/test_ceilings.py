"""Below the limits, nothing has a ceiling. Each program is so large that quadratic work would pass the cap."""
from harness import script
from limits_harness import BOTH_WAYS, CappedTest, lines

COUNT = 100_000
SOME = 20_000
RESOURCE = "resource R { fun get(): Int { return seed } }\n"


class CeilingTest(CappedTest):
    def assertGives(self, source: str, value: object, *flags: str) -> None:
        self.assertPrints("var seed = 7\n" + source, str(value), *flags)

    def assertGivesBothWays(self, source: str, value: object) -> None:
        for flags in BOTH_WAYS:
            self.assertGives(source, value, *flags)


class LargeFunctions(CeilingTest):
    def test_locals_and_constants(self) -> None:
        body = lines(COUNT, "let v# = seed > # ? # : 1") + "var sum = 0\n" + lines(COUNT, "sum = sum + v#")
        self.assertGivesBothWays(script(body + "log(sum)"), sum(range(7)) + COUNT - 7)

    def test_switch_cases(self) -> None:
        cases = lines(COUNT, "case #: found = #")
        self.assertGivesBothWays(script(f"var found = 0\nswitch seed * 11111 {{\n{cases}}}\nlog(found)"), 77777)

    def test_else_if(self) -> None:
        self.assertGivesBothWays(script(lines(10_000, "if seed * 1111 == # { log(#) } else") + "{}"), 7777)

    def test_concat(self) -> None:
        self.assertGivesBothWays(script("log(seed.toString()" + '.concat("a")' * 10_000 + ".length)"), 10_001)

    def test_calls_on_a_changing_path(self) -> None:
        self.assertGives("struct S { var a: [Int]; init() { self.a = [] }\n"
                         "fun add(_ more: [Int]): S { self.a = more; return self } }"
                         + script("log(S()" + ".add([seed])" * 12_000 + ".a)"), [7])

    def test_long_chains_in_functions_that_call_one_another(self) -> None:
        functions = lines(32, "fun f#(): Int { return f%()" + " + seed" * 10_000 + " }") + "fun f32(): Int { return 0 }"
        self.assertGives(functions + script("let a = [0]\na[0] = f0()\nlog(a[0])"), 32 * 70_000, "-O0")

    def test_literals_and_templates(self) -> None:
        self.assertGives(script(f"let a = [{lines(SOME, '[seed]', ',')}]\nlet b = {{{lines(SOME, '#: seed', ',')}}}\n"
                                + 'let c = "' + "\\(seed)" * SOME + '"\nlog(a.length + b.length + c.length)'), 3 * SOME)

    def test_captures(self) -> None:
        closure = "let f = fun (): Int { var sum = 0\n" + lines(SOME, "sum = sum + v#") + "return sum }\n"
        self.assertGives(script(lines(SOME, "var v# = seed") + closure + "log(f())"), 7 * SOME)


class LiveValues(CeilingTest):
    def test_strings_across_exits(self) -> None:
        body = lines(COUNT, "let v# = seed.toString()") + lines(COUNT, "if v#.length > 1 { return }")
        self.assertGives(script(body + "log(v0)"), '"7"')

    def test_resources_across_branches(self) -> None:
        body = lines(SOME, "let r# <- create R()") + "var sum = 0\n"
        body += lines(SOME, "if seed > 1 { sum = sum + r#.get(); destroy r# } else { destroy r# }")
        self.assertGivesBothWays(RESOURCE + script(body + "log(sum)"), 7 * SOME)

    def test_befores_across_returns(self) -> None:
        function = f"fun f(_ a: Int): Int {{ post {{ {lines(SOME, 'before(a.toString()).length == 1')} }}\n"
        self.assertGives(function + lines(SOME, "if a == # { return # }") + "return 0 }" + script("log(f(seed))"), 7)

    def test_what_is_kept_for_longer_is_still_freed(self) -> None:
        turn = lines(500, "var v# = [text.concat(text)]") + lines(500, "if v#[0].length == 0 { return [] }")
        turn += lines(500, 'v# = v#.concat(["a"])') + "if i == 3 { return v499 }"
        source = f"fun f(_ text: String): [String] {{ for i in [1, 2, 3] {{ {turn} }}\nreturn [] }}"
        source += script(f'var sum = 0\nwhile sum < 100 {{ sum = sum + f("{"a" * 1000}").length }}\nlog(sum)')
        for flags in BOTH_WAYS:
            self.assertGives(source, 100, "--max-memory=2M", *flags)

    def test_a_loop_still_lets_go_of_its_container(self) -> None:
        branches = lines(500, "if v#.length > 1 { return }")
        loop = f"var all = [1]\nfor each in all {{ {branches} if seed == 0 {{ all = [] }} }}\nall.append(2)\n"
        self.assertGivesBothWays(script(lines(500, "let v# = seed.toString()") + loop + "log(all)"), [1, 2])


class ManyDeclarations(CeilingTest):
    def test_functions(self) -> None:
        functions = lines(COUNT, "fun f#(): Int { return seed + # }")
        self.assertGivesBothWays(functions + script("log(f99999())"), 100_006)

    def test_functions_that_only_call_the_next(self) -> None:
        self.assertGives(lines(SOME, "fun f#(): Int { return f%() }") + f"fun f{SOME}(): Int {{ return seed }}"
                         + script(f"log(f{SOME - 1000}())"), 7)

    def test_members(self) -> None:
        count = 30_000
        members = lines(count, "let f#: Int\nfun m#(): Int { return self.f# }")
        source = f"struct interface I {{ {lines(count, 'fun m#(): Int')} }}\n"
        source += f"struct S: I {{ {members} init() {{ {lines(count, 'self.f# = seed')} }} }}\n"
        uses = "let s: {I} = S()\nvar sum = 0\n" + lines(count, "sum = sum + s.m#()")
        self.assertGives(source + script(uses + "log(sum)"), 7 * count)

    def test_enum_cases(self) -> None:
        self.assertGives(f"enum E: UInt32 {{ {lines(COUNT, 'case c#')} }}" + script("log(E.c99999.rawValue)"), 99_999)

    def test_types_that_hold_one_another(self) -> None:
        types = lines(10_000, "struct S% { let a: [S#]; init() { self.a = [] } }\nevent E#(a: S%)")
        self.assertGives("struct S0 {}\n" + types + script("log(S10000().a)"), [])

    def test_diamonds(self) -> None:
        interfaces = lines(100, "struct interface A%: A#, B# {}\nstruct interface B%: A#, B# {}")
        mappings = lines(100, "entitlement mapping M% { include M#\ninclude N# }\n"
                              "entitlement mapping N% { include M#\ninclude N# }")
        roots = "struct interface A0 { fun f(): Int { return 1 } }\nstruct interface B0 {}\n"
        roots += "entitlement mapping M0 {}\nentitlement mapping N0 {}\n"
        self.assertGives(roots + interfaces + mappings + "struct S: A100 {}" + script("log(S().f())"), 1)

    def test_imported_names(self) -> None:
        self.write("many.cdc", lines(SOME, "fun f#(): Int { return # }"))
        self.assertGives(f'import {lines(SOME, "f#", ",")} from "many.cdc"\n' + script("log(f7())"), 7)

    def test_a_flood_of_errors(self) -> None:
        source = f"contract C {{ {lines(SOME // 10, 'struct Value# {}')} }}"
        source += script(lines(COUNT, "let a#: C.Valeu# = 1"))
        self.assertEqual(len(self.capped(source, status=1)["diagnostics"]), 200)
