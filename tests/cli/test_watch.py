"""`cvm test --watch`."""
import io
import json
import queue
import signal
import subprocess
import threading

from harness import BIN, TIMEOUT_SECONDS, CommandTest

READS = 'import Test\naccess(all) fun testIt() { Test.assertEqual("yes", Test.readFile("answer.txt")) }'
IMPORTS = 'import Test\nimport "lib/helper.cdc"\naccess(all) fun testIt() { Test.assert(isFine) }'


class Watch(CommandTest):
    def start(self, *words: str) -> None:
        self.process = subprocess.Popen([BIN / "cvm", "test", "--watch", "--json", *words], cwd=self.folder, text=True,
                                        stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.addCleanup(self.process.wait)
        self.addCleanup(self.process.kill)
        self.lines: queue.Queue[str] = queue.Queue()
        threading.Thread(target=self.gather_lines, daemon=True).start()

    def gather_lines(self) -> None:
        with self.process.stdout or io.StringIO() as output:
            for line in output:
                self.lines.put(line)

    def next_round(self) -> dict[str, bool]:
        """For each file that ran, whether it passed."""
        files = []
        while not (line := self.lines.get(timeout=TIMEOUT_SECONDS)).startswith("Watching"):
            files += json.loads(line)["files"] if line.startswith("{") else []
        return {file["file"]: not file["error"] and file["tests"][0]["status"] == "pass" for file in files}

    def save(self, name: str, text: str) -> None:
        """As editors do, by renaming."""
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / self.write("saving", text)).replace(self.folder / name)

    def end(self) -> int:
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(TIMEOUT_SECONDS)

    def test_only_the_files_that_a_change_affects_run_again(self) -> None:
        self.write("answer.txt", "yes")
        self.write("reads_test.cdc", READS)
        self.write("imports_test.cdc", IMPORTS)
        self.start()
        self.assertEqual(self.next_round(), {"imports_test.cdc": False, "reads_test.cdc": True})
        self.save("lib/helper.cdc", "access(all) let isFine = true")
        self.assertEqual(self.next_round(), {"imports_test.cdc": True})
        self.save("unrelated.txt", "")
        self.save("answer.txt", "no!")
        self.assertEqual(self.next_round(), {"reads_test.cdc": False})
        self.save("lib/helper.cdc", "access(all) let isFine = false")
        self.assertEqual(self.next_round(), {"imports_test.cdc": False})
        (self.folder / "imports_test.cdc").unlink()
        self.save("answer.txt", "yes")
        self.assertEqual(self.next_round(), {"reads_test.cdc": True})
        self.save("new_test.cdc", READS)
        self.assertEqual(self.next_round(), {"new_test.cdc": True})
        self.assertEqual(self.end(), 0)

    def test_a_contract_and_its_project_are_watched(self) -> None:
        project = {"contracts": {"C": {"source": "C.cdc", "aliases": {"testing": "0000000000000007"}}}}
        self.write("flow.json", json.dumps(project))
        self.write("C.cdc", "access(all) contract C {}")
        self.write("a_test.cdc", """import Test\naccess(all) fun testIt() {
            Test.expect(Test.deployContract(name: "C", path: "C.cdc", arguments: []), Test.beNil()) }""")
        self.start()
        self.assertEqual(self.next_round(), {"a_test.cdc": True})
        self.save("flow.json", "{")
        self.assertEqual(self.next_round(), {"a_test.cdc": False})
        self.save("flow.json", json.dumps(project))
        self.assertEqual(self.next_round(), {"a_test.cdc": True})
        self.save("C.cdc", "access(all) contract C { init() { panic(\"\") } }")
        self.assertEqual(self.next_round(), {"a_test.cdc": False})
        self.assertEqual(self.end(), 1)

    def test_a_report_in_a_file_stays_whole(self) -> None:
        self.write("answer.txt", "yes")
        self.write("reads_test.cdc", READS)
        self.write("other_test.cdc", "access(all) fun testIt() {}")
        self.start("--junit=out.xml")
        self.next_round()
        self.save("answer.txt", "no")
        self.assertEqual(self.next_round(), {"other_test.cdc": True, "reads_test.cdc": False})
        self.assertEqual((self.folder / "out.xml").read_text().count("<testcase"), 2)
