"""`cdcc`, and the .cbc files that it writes."""
import json
import os
import resource

from harness import ROOT, CommandTest, script

ANSWER = script("return 42", "(): Int")
LIBRARY = "access(all) contract Library { access(all) fun get(): Int { return 1 } }"
IMPORTER = 'import Library from "Library.cdc"\n' + script("return Library.get()", "(): Int")


class Compiling(CommandTest):
    def test_bytecode_runs_without_its_sources(self) -> None:
        self.write("src/Library.cdc", LIBRARY)
        self.call("cdcc", self.write("src/a.cdc", IMPORTER))
        for name in ("src/a.cdc", "src/Library.cdc"):
            (self.folder / name).unlink()
        self.assertEqual(self.output("src/a.cbc"), "1")

    def test_the_same_input_gives_the_same_bytes(self) -> None:
        source = str(ROOT / "examples/auction.cdc")
        for name in ("one.cbc", "two.cbc"):
            self.call("cdcc", source, "-o", name)
        self.assertEqual((self.folder / "one.cbc").read_bytes(), (self.folder / "two.cbc").read_bytes())

    def test_a_rejected_program_leaves_no_file(self) -> None:
        outcome = self.call("cdcc", "--json", self.write("a.cdc", script("let x: Int = true")), status=1)
        [error] = json.loads(outcome.stdout)["diagnostics"]
        self.assertEqual([error[key] for key in ("severity", "code", "file", "line", "column")],
                         ["error", "type-mismatch", "a.cdc", 2, 14])
        self.assertEqual(os.listdir(self.folder), ["a.cdc"])

    def test_check_takes_several_files_and_writes_none(self) -> None:
        names = [self.write("a.cdc", script("x")), self.write("b.cdc", ANSWER), self.write("c.cdc", script("y"))]
        report = json.loads(self.call("cdcc", "--check", "--json", *names, status=1).stdout)
        self.assertEqual([error["file"] for error in report["diagnostics"]], ["a.cdc", "c.cdc"])
        self.assertEqual(sorted(os.listdir(self.folder)), names)

    def test_bare_statements_are_told_how_to_run(self) -> None:
        self.assertIn("cvm eval", self.call("cdcc", self.write("a.cdc", "let a = 1\na + 1\n"), status=1).stderr)

    def test_inputs_are_never_overwritten(self) -> None:
        self.write("Library.cdc", LIBRARY)
        self.write("a.cdc", IMPORTER)
        (self.folder / "link.cbc").symlink_to("a.cdc")
        for output in ("a.cdc", "./a.cdc", "link.cbc", "Library.cdc"):
            self.assertRefused("it is the input", "cdcc", "a.cdc", "-o", output)
        self.assertEqual(self.output("a.cdc"), "1")

    def test_a_failed_write_leaves_the_old_file(self) -> None:
        self.write("a.cbc", "old")
        self.assertRefused("cannot write a.cbc: File too large", "cdcc", self.write("a.cdc", ANSWER),
                           preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (64, 64)))
        self.assertEqual((self.folder / "a.cbc").read_text(), "old")
        self.assertEqual(sorted(os.listdir(self.folder)), ["a.cbc", "a.cdc"])

    def test_a_full_disk_is_reported(self) -> None:
        self.assertRefused("/dev/full: No space left", "cdcc", self.write("a.cdc", ANSWER), "-o", "/dev/full")
        with open("/dev/full", "w") as full:
            self.assertRefused("No space left", "cdcc", "--json", "a.cdc", stdout=full)

    def test_a_closed_pipe_is_reported(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.assertRefused("Broken pipe", "cdcc", "--json", self.write("a.cdc", ANSWER), stdout=writer)

    def test_files_as_people_save_them(self) -> None:
        text = script('\tlog("\u00e9")\n\tpanic("stop")')
        for name, content in {
            "mark.cdc": text.encode("utf-8-sig"), "utf 16 \u00e9.cdc": text.encode("utf-16"),
            "crlf.cdc": text.replace("\n", "\r\n").encode(), "cr.cdc": text.replace("\n", "\r").rstrip().encode(),
        }.items():
            with self.subTest(name):
                self.call("cdcc", self.write(name, content), "-o", "out.cbc")
                report = self.report("out.cbc", status=1)
                self.assertEqual((report["logs"], report["error"]["line"]), (['"\\u{e9}"'], 3))


class Loading(CommandTest):
    def test_damaged_files_are_refused(self) -> None:
        self.call("cdcc", self.write("a.cdc", ANSWER))
        good = (self.folder / "a.cbc").read_bytes()
        for cause, content in [("empty", b""), ("truncated", good[:3]), ("truncated", good[:-1]),
                               ("damaged", good[:-1] + bytes([good[-1] ^ 1])), ("damaged", good + b"\0"),
                               ("copied as text", good.replace(b"\r\n", b"\n")),
                               ("not a Cadence bytecode file", ANSWER.encode())]:
            with self.subTest(cause):
                self.assertRefused(cause, "cvm", "run", self.write("bad.cbc", content))
                self.assertRefused(cause, "cvm", "disasm", "bad.cbc")

    def test_bytecode_is_known_by_its_content(self) -> None:
        self.call("cdcc", self.write("a.cdc", ANSWER), "-o", "program")
        self.assertEqual(self.output("program"), "42")
        self.assertRefused("not source", "cdcc", "program")
