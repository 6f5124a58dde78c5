"""What the checker says beyond codes and lines, and errors that take more than one small file."""
from harness import CommandTest, script


class Checker(CommandTest):
    def errors(self, source: str) -> str:
        return self.call("cdcc", "--check", "--relaxed-access", self.write("program.cdc", source), status=1).stderr

    def test_advice(self) -> None:
        for source, advice in [
            ("let total = 1\nlet a = totl", "did you mean `total`?"),
            ("let a: Strng = 1", "did you mean `String`?"),
            ('let a = "x".lenght', "did you mean `length`?"),
            ("enum Suit: UInt8 { case hearts }\nlet a = Suit.heart", "did you mean `hearts`?"),
            ("struct S { fun f() {}\n fun g() { f() } }", "did you mean `self.f`?"),
            ("fun f(a: AuthAccount) {}", "auth(Storage) &Account"),
            ("fun f(a: &Account) { a.borrow }", "use `storage.borrow`"),
            ("fun f(s: String?) { s.length }", "write `?.length`"),
            ("fun f(count: Int) { f(1) }", "write `count: ` before it"),
            ("resource R {}\nfun f(r: R) { destroy r }", "write `@R`"),
            ("resource R {}\nfun f(): @R { return create R() }", "write `<-` before it"),
            ("struct interface I { fun f() }\nstruct S: I {}", "required here"),
        ]:
            with self.subTest(source):
                self.assertIn(advice, self.errors(source))

    def test_one_fault_gives_one_error(self) -> None:
        errors = self.errors("fun f(a: Missing): Int {\n let b = [a.x, a[0]]\n"
                             " for c in b { c.go({}) }\n return -b + 1 }")
        self.assertEqual(errors.count("error["), 1, errors)

    def test_long_chains_and_many_locals(self) -> None:
        for body in ['let s = "a"' + '.concat("b")' * 10_000,
                     "let n = 1\nif n == 0 {}" + " else if n == 2 {}" * 10_000,
                     "\n".join(f"let v{number} = {number}" for number in range(100_000))]:
            self.assertEqual(self.call("cdcc", "--check", self.write("long.cdc", script(body))).stderr, "")

    def test_return_outside_a_function(self) -> None:
        self.assertIn("control-statement", self.call("cvm", "eval", "return 1", status=1).stderr)
