"""The state file under hardship: other processes, SIGKILL, a full disk, and damage."""
import random
import resource
import signal
import sqlite3
import subprocess
import time
from contextlib import closing

from harness import BIN, TIMEOUT_SECONDS
from ledger_harness import STATE, TOKEN, LedgerTest

KILLS = 200
OWNERS = ("0x2", "0x3")


class Durability(LedgerTest):
    def setUp(self) -> None:
        super().setUp()
        self.open_vaults(*OWNERS)

    def start_transfer(self, sender: int = 0) -> "subprocess.Popen[bytes]":
        words = [str(TOKEN / "transfer.cdc"), "1.0", OWNERS[1 - sender], "--signer", OWNERS[sender], *STATE]
        return subprocess.Popen([BIN / "cvm", *words], cwd=self.folder, stdout=subprocess.PIPE,
                                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))

    def test_a_killed_stream_of_transfers_loses_none_that_was_reported(self) -> None:
        started = time.monotonic()
        self.start_transfer().communicate()
        one_transfer = time.monotonic() - started
        moments = random.Random(1)
        before = self.balances(*OWNERS)
        for turn in range(KILLS):
            sender, reported = turn % 2, 0
            deadline = time.monotonic() + moments.uniform(0, 2.5 * one_transfer)
            while True:
                with self.start_transfer(sender) as process:
                    while process.poll() is None and time.monotonic() < deadline:
                        time.sleep(0.0001)
                    process.kill()
                    reported += b"Moved" in process.communicate()[0]
                self.assertIn(process.returncode, (0, -9))
                if process.returncode:
                    break
            after = self.balances(*OWNERS)
            self.assertEqual(sum(after), 2000)
            # The last one may have been killed between its commit and its report.
            self.assertIn(before[sender] - after[sender], (reported, reported + 1))
            before = after

    def test_processes_take_turns(self) -> None:
        for process in [self.start_transfer() for _ in range(12)]:
            process.communicate(timeout=TIMEOUT_SECONDS)
            self.assertEqual(process.returncode, 0)
        self.assertEqual(self.balances(*OWNERS), [988, 1012])

    def test_an_interrupt_ends_the_wait_and_commits_nothing(self) -> None:
        # A reader lets the transfer run, and makes it wait to commit.
        with closing(sqlite3.connect(self.folder / STATE[1], isolation_level=None)) as reader:
            reader.execute("BEGIN")
            reader.execute("SELECT count(*) FROM records").fetchall()
            with self.start_transfer() as process:
                while not (self.folder / f"{STATE[1]}-journal").exists():
                    self.assertIsNone(process.poll())
                    time.sleep(0.001)
                process.send_signal(signal.SIGINT)
                self.assertEqual(process.wait(timeout=30), 1)
        self.assertEqual(self.balances(*OWNERS), [1000, 1000])

    def test_the_maintenance_of_sqlite_does_no_harm(self) -> None:
        for sql in ("ANALYZE", "PRAGMA optimize", "VACUUM", "REINDEX", "PRAGMA journal_mode = WAL"):
            self.write(STATE[1], self.edited(sql))
            self.assertEqual(self.balances(*OWNERS), [1000, 1000])

    def test_a_ledger_that_cannot_be_made_says_why(self) -> None:
        deep = "/".join(["d" * 100] * 6)
        (self.folder / deep).mkdir(parents=True)
        for path, cause in ((f"{deep}/new.db", "bytes that SQLite allows"),
                            ("absent/new.db", "absent': No such file or directory"),
                            (f"{STATE[1]}/new.db", "Not a directory")):
            self.assertRefused(cause, "cvm", str(TOKEN / "open.cdc"), "--signer", "0x9", "--state", path)

    def test_a_full_disk_gives_an_error_and_loses_nothing(self) -> None:
        path = self.write("grow.cdc", """transaction { prepare(account: auth(Storage) &Account) {
            var text = "x"
            while text.length < 100_000 { text = text.concat(text) }
            account.storage.save(text, to: /storage/text)
        } }""")
        before = self.state_bytes()
        # Room for nothing, for part of the journal, and for the journal but only part of the change.
        for room in (0, 5000, len(before) + 20_000):
            def limit(size: int = room) -> None:
                resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
            self.assertRefused("ledger.db", "cvm", path, "--signer", "0x2", *STATE, preexec_fn=limit)
            self.assertEqual(self.balances(*OWNERS), [1000, 1000])
            self.assertEqual(self.state_bytes(), before)
        self.output(path, "--signer", "0x2", *STATE)

    def assertLeftAlone(self, content: bytes, cause: str) -> None:
        self.write(STATE[1], content)
        self.assertRefused(cause, "cvm", str(TOKEN / "open.cdc"), "--signer", "0x9", *STATE)
        self.assertRefused(cause, "cvm", "state", *STATE)
        self.assertEqual(self.state_bytes(), content)
        self.assertEqual([path.name for path in self.folder.glob("ledger*")], [STATE[1]])

    def edited(self, sql: str) -> bytes:
        self.write("edited.db", self.state_bytes())
        with closing(sqlite3.connect(self.folder / "edited.db")) as database:
            database.executescript(sql)
        return (self.folder / "edited.db").read_bytes()

    def test_a_file_that_is_not_ours_or_not_whole_is_refused_and_left_alone(self) -> None:
        good = self.state_bytes()
        for content, cause in ((b"x", "not a cvm ledger"),
                               (b"some notes\n" * 100, "not a cvm ledger"),
                               (self.edited("PRAGMA application_id = 0"), "not a cvm ledger"),
                               (self.edited("PRAGMA user_version = 3"), "newer"),
                               (self.edited("CREATE TABLE other (a)"), "added the table 'other'"),
                               (self.edited("DROP TABLE records"), "damaged"),
                               (good[:len(good) // 2], "damaged"),
                               (good[:4096] + bytes(len(good) - 4096), "damaged"),
                               (good.replace(b"balance", b"balanse", 1), "damaged")):
            with self.subTest(cause, size=len(content)):
                self.assertLeftAlone(content, cause)
