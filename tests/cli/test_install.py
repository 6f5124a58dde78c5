"""What `cmake --install` installs works from wherever it is moved to. tests/release/run has the slower checks."""
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import BIN, IS_SANITIZED, ROOT, TIMEOUT_SECONDS, CommandTest

GUIDE = (ROOT / "docs/embedding.md").read_text(encoding="utf-8")
FUNCTIONS = set(re.findall(r"^CVM_API .*?(cvm_\w+)\(", (ROOT / "include/cvm.h").read_text(), re.MULTILINE))
needs_plain_build = unittest.skipIf(IS_SANITIZED, "a sanitized library works only in a sanitized program")


def blocks(language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", GUIDE, re.MULTILINE | re.DOTALL)


class Installation(CommandTest):
    prefix: Path
    libraries: Path

    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        first = Path(folder.name, "first")
        # Naming the component leaves alone the manifest of any real installation.
        subprocess.run(["cmake", "--install", BIN.parent, "--prefix", first, "--component", "Unspecified"],
                       check=True, stdout=subprocess.DEVNULL)
        cls.prefix = first.rename(first.with_name("moved"))
        cls.libraries = next(cls.prefix.rglob("libcvm.a")).parent

    def shell(self, commands: str) -> str:
        """What the commands print, in a shell that sees the installation as it would one in /usr."""
        environment = {**os.environ, "PATH": f"{self.prefix}/bin:{os.environ['PATH']}",
                       "CMAKE_PREFIX_PATH": str(self.prefix), "CMAKE_GENERATOR": "Ninja",
                       "LD_LIBRARY_PATH": str(self.libraries), "PKG_CONFIG_PATH": f"{self.libraries}/pkgconfig"}
        done = subprocess.run(["bash", "-c", commands], cwd=self.folder, env=environment, encoding="utf-8",
                              capture_output=True, timeout=TIMEOUT_SECONDS)
        self.assertEqual((done.returncode, done.stderr), (0, ""), f"{commands}\n{done.stdout}")
        return done.stdout

    def copy_examples(self) -> None:
        shutil.copytree(self.prefix / "share/doc/cvm/examples", self.folder / "examples")

    def commands(self) -> list[str]:
        return re.findall(r"^  ([a-z]+) ", self.output("--help"), re.MULTILINE)

    def flags(self, command: str) -> set[str]:
        return set(re.findall(r"^  (-\S+)", self.shell(f"{command} --help"), re.MULTILINE))

    def page(self, name: str) -> str:
        return self.shell(f"groff -ww -man -Tascii -P-cbou -rLL=500n {self.prefix}/share/man/man{name[-1]}/{name}")

    def completions(self, *words: str) -> set[str]:
        return set(self.shell(f"""source {self.prefix}/share/bash-completion/completions/{words[0]}
            COMP_WORDS=({shlex.join(words)}) COMP_CWORD={len(words) - 1}
            $(complete -p {words[0]} | cut -d ' ' -f 3) {shlex.join([words[0], words[-1], words[-2]])}
            printf '%s\\n' "${{COMPREPLY[@]}}" """).splitlines()) - {""}

    def test_the_programs_compile_and_run(self) -> None:
        self.copy_examples()
        self.assertEqual(self.shell("cdcc examples/primes.cdc -o a.cbc && cvm a.cbc 100"), "25\n")

    def test_no_text_names_the_checkout_or_the_first_prefix(self) -> None:
        for path in [*self.libraries.rglob("*.cmake"), *self.libraries.rglob("*.pc")]:
            for place in (ROOT, self.prefix.parent):
                self.assertNotIn(f"{place}/", path.read_text(), path)

    def test_the_libraries_export_the_header_and_nothing_else(self) -> None:
        for options in (f"--dynamic {self.libraries}/libcvm.so", f"{self.libraries}/libcvm.a"):
            listing = self.shell(f"nm --extern-only --defined-only {options}")
            self.assertEqual(set(re.findall(r"^\w+ \w (.*)", listing, re.MULTILINE)), FUNCTIONS)

    def test_the_library_has_its_soname_and_leaves_the_process_alone(self) -> None:
        self.assertRegex(self.shell(f"objdump -p {self.libraries}/libcvm.so"), r"SONAME +libcvm\.so\.0\n")
        used = set(self.shell(f"nm --undefined-only {self.libraries}/libcvm.a").split())
        self.assertIn("_Znwm", used)  # The `operator new` of whoever embeds it.
        self.assertEqual(used & {"signal", "sigaction", "__gmp_set_memory_functions", "exit", "stdout"}, set())

    def test_the_header_is_strict_c_and_cpp(self) -> None:
        for language in ("c -std=c99", "c++ -std=c++11"):
            self.shell(f"cc -x {language} -fsyntax-only -pedantic -Wall -Wextra {self.prefix}/include/cvm.h")

    def test_the_guide_quotes_the_example(self) -> None:
        self.assertEqual(blocks("c"), [(ROOT / "examples/embedding/greet.c").read_text()])
        for line in "".join(blocks("cmake")).splitlines():
            self.assertIn(line, (ROOT / "examples/embedding/CMakeLists.txt").read_text())

    @needs_plain_build
    def test_the_commands_of_the_guide_print_what_it_shows(self) -> None:
        self.copy_examples()
        greeting, payments = blocks("text")
        shared, static, with_cmake, python = (self.shell(f"set -e\n{commands}") for commands in blocks("sh"))
        self.assertEqual([shared, static, python], [greeting, greeting, payments])
        self.assertTrue(with_cmake.endswith(greeting), with_cmake)
        self.assertEqual(self.shell("greet-build/greet_static"), greeting)
        for program, is_shared in (("greet", True), ("greet_static", False)):
            for path in (program, f"greet-build/{program}"):
                self.assertEqual("libcvm.so.0" in self.shell(f"objdump -p {path}"), is_shared, path)

    def test_the_manual_pages_list_every_command_flag_and_function(self) -> None:
        def entries(page: str) -> set[str]:
            return set(re.findall(r"^ {7}(-\S+)", page.partition("\nOPTIONS\n")[2], re.MULTILINE)) - {"--"}

        page = self.page("cvm.1")
        self.assertEqual(re.findall(r"^ {7}cvm (\w+) \[FLAG", page.partition("\nCOMMANDS\n")[2], re.MULTILINE),
                         self.commands())
        self.assertEqual(entries(page), set().union(*(self.flags(f"cvm {name}") for name in self.commands())))
        self.assertEqual(entries(self.page("cdcc.1")), self.flags("cdcc"))
        self.assertEqual(set(re.findall(r"cvm_\w+", self.page("cvm.3"))), FUNCTIONS)

    def test_completion_offers_commands_flags_and_fitting_files(self) -> None:
        self.assertEqual(self.completions("cvm", ""), set(self.commands()))
        for command in ["cdcc", *(f"cvm {name}" for name in self.commands())]:
            self.assertEqual(self.completions(*command.split(), "-"), self.flags(command))
        for name in ("a b.cdc", "a.cbc", "a.db", "all/x"):
            self.write(name, "")
        self.assertEqual(self.completions("cvm", "run", "a"), {"a b.cdc", "a.cbc", "all"})
        self.assertEqual(self.completions("cdcc", "a"), {"a b.cdc", "all"})
        self.assertEqual(self.completions("cdcc", "-I", "a"), {"all"})
        self.assertEqual(self.completions("cvm", "state", "--state", "=", "a.d"), {"a.db"})
        self.assertEqual(self.completions("cvm", "run", "--signer", ""), set())
