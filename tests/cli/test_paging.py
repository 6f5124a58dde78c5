"""Large stored containers: what a transaction touches, values that have lost their types, and old ledgers."""
import os
import random
import resource
import shutil
import sqlite3
import subprocess
import time
from contextlib import closing

from harness import BIN, ROOT
from ledger_harness import EVERYTHING, STATE, LedgerTest, contract

KILLS = int(os.environ.get("CVM_KILLS", "40"))
IMPORT = "import C from 0x1"
SHELF = contract("""
    enum Size: UInt8 { case small; case large }
    resource Item {
        event ResourceDestroyed()
        var uses: Int
        init() { self.uses = 0 }
        fun use() { self.uses = self.uses + 1 }
    }
    let items: @{Int: Item}
    let rows: [[String]]
    fun grow(to count: Int) {
        while self.items.length < count {
            self.items[self.items.length] <-! create Item()
            self.rows[0].append("row \\(self.items.length)")
        }
    }
    fun row(): auth(Mutate) &[String] { return &self.rows[0] }
    fun shelf(): auth(Mutate) &{Int: Item} { return &self.items }
    fun clearRow() { self.rows[0] = [] }
    init() { self.items <- {}; self.rows = [[]] }""")
TOUCH = """C.items[77]?.use()
    let row = C.row()
    row[77] = "changed"
    C.row().insert(at: 99, C.row().removeFirst())
    destroy C.shelf().insert(key: -1, <-C.shelf().remove(key: 78)!)
    destroy C.shelf().remove(key: -1)
    C.items.forEachKey(fun (key: Int): Bool { return false })
    log([C.items.length, C.rows[0].slice(from: 5, upTo: 9).length, C.items.containsKey(-5) ? 1 : 0])"""


class PagingTest(LedgerTest):
    def sql(self, statement: str) -> list[tuple[int, ...]]:
        with closing(sqlite3.connect(self.folder / STATE[1])) as database, database:
            return database.execute(statement).fetchall()

    def pages(self) -> set[tuple[int, ...]]:
        return set(self.sql("SELECT name FROM records WHERE domain = 12"))

    def version(self) -> int:
        return self.sql("PRAGMA user_version")[0][0]


class Paging(PagingTest):
    def test_one_entry_costs_a_few_pages_however_many_there_are(self) -> None:
        self.deploy(SHELF)
        self.transact("C.grow(to: 100_000)", IMPORT)
        before = self.pages()
        report = self.transact(TOUCH, IMPORT)
        self.assertEqual(report["logs"], ["[99999, 4, 0]"])
        self.assertGreater(len(before), 1000)
        self.assertLess(len(self.pages() - before), 16)
        self.assertLess(report["computation"], 2000)
        self.assertEqual(self.show("[C.rows[0][76], C.rows[0][99]]", IMPORT), '["changed", "row 1"]')

    def test_reading_writes_nothing_and_what_is_gone_leaves_no_page(self) -> None:
        self.deploy(SHELF)
        self.transact("C.grow(to: 3000)", IMPORT)
        before = self.pages()
        self.transact('assert(C.items.keys.length == 3000 && C.rows[0].contains("row 3000"))', IMPORT)
        self.assertEqual(self.pages(), before)
        report = self.transact("for key in C.items.keys { destroy C.shelf().remove(key: key) }; C.clearRow()", IMPORT)
        self.assertEqual(len(report["events"]), 3000)
        self.assertEqual(self.pages(), set())

    def test_a_copy_shares_its_pages_until_it_is_changed(self) -> None:
        self.deploy(SHELF)
        self.transact("C.grow(to: 3000)", IMPORT)
        before = self.pages()
        self.transact("account.storage.save(*C.rows[0], to: /storage/copy)", IMPORT)
        self.assertEqual(self.pages(), before)
        self.transact('let row = C.row(); row[0] = "first"; row.removeLast()', IMPORT)
        self.assertEqual(self.show("account.storage.copy<[String]>(from: /storage/copy)![0]"), '"row 1"')
        self.transact("C.clearRow()", IMPORT)
        self.assertEqual(self.show("account.storage.copy<[String]>(from: /storage/copy)![2999]"), '"row 3000"')
        self.output("state", *STATE)

    def test_every_use_of_a_paged_container_gives_what_a_flat_one_does(self) -> None:
        self.deploy(SHELF)
        make = """let numbers: [UInt16] = []; let bytes: [UInt8] = []; let words: [String] = []
            let byName: {String: Int?} = {}
            let byAny: {HashableStruct: Address} = {C.Size.large: 0x1, Type<Int>(): 0x2}
            for i in InclusiveRange(0, 5999) {
                numbers.append(UInt16(i)); bytes.append(UInt8(97 + i % 26)); words.append("w\\(i)")
                byName.insert(key: "k\\(i)", i % 3 == 0 ? nil : i)
                byAny[i % 2 == 0 ? (i << 70) as HashableStruct : StoragePath(identifier: "p\\(i)")!] = 0x3
            }
            let fixed = numbers.toConstantSized<[UInt16; 6000]>()!
            """
        kinds = {"numbers": "[UInt16]", "bytes": "[UInt8]", "words": "[String]", "byName": "{String: Int?}",
                 "byAny": "{HashableStruct: Address}", "fixed": "[UInt16; 6000]"}
        uses = """
            log([numbers, bytes, words, byName, byAny, fixed])
            log([numbers.reverse(), numbers.concat(numbers), fixed.toVariableSized(), byName.keys, byName.values])
            log([numbers.firstIndex(of: 4000), words.contains("w5999"), numbers == fixed.toVariableSized()])
            log([String.fromUTF8(bytes), String.encodeHex(bytes), String.join(words, separator: "")])
            log(HashAlgorithm.KECCAK_256.hash(bytes))
            log(numbers.filter(view fun (n: UInt16): Bool { return n > 5990 }))
            log(fixed.map(fun (n: UInt16): Int { return 1 }))
            log([byName["k3"], byName["k4"], byName["k"], byAny[C.Size.large], byAny[C.Size.small], byAny[Type<Int>()]])
            log([byAny[4 << 70], byAny[/storage/p5]])
            log([(numbers as [Integer])[4321], (byName as {String: AnyStruct})["k5"]])
            var other = byName
            log(other == byName)
            other["k5"] = 0
            log([other == byName, byName["k5"]])
            let first = &numbers as auth(Mutate) &[UInt16]
            let copy = numbers
            first.appendAll(copy)
            first[0] = 9
            log([numbers.length, Int(numbers[0]), Int(numbers[11_999]), copy.length, Int(copy[0])])"""
        saves = "; ".join(f"account.storage.save({name}, to: /storage/{name})" for name in kinds)
        loads = "\n".join(f"let {name} = account.storage.load<{kind}>(from: /storage/{name})!"
                          for name, kind in kinds.items())
        flat = self.transact(make + uses, IMPORT)["logs"]
        self.transact(make + saves, IMPORT)
        self.assertEqual(self.sql("SELECT count(*) FROM records WHERE domain = 1 AND length(value) < 100"), [(6,)])
        self.assertEqual(self.transact(loads + uses, IMPORT)["logs"], flat)

    def test_no_depth_of_paged_containers_is_too_much(self) -> None:
        self.transact("""var nest: [AnyStruct] = []
            for i in InclusiveRange(1, 200_000) { nest = [i, nest] }
            account.storage.save(nest, to: /storage/nest)""")
        descend = """var nest = account.storage.load<[AnyStruct]>(from: /storage/nest)!
            var depth = 0
            while nest.length > 0 { nest = nest[1] as! [AnyStruct]; depth = depth + 1 }
            log(depth)"""
        self.assertEqual(self.transact(descend)["logs"], ["200000"])
        self.assertEqual(self.pages(), set())

    def test_a_session_keeps_what_it_has_read_after_its_pages_are_gone(self) -> None:
        self.deploy(SHELF)
        self.transact("C.grow(to: 3000)", IMPORT)
        inputs = [IMPORT, "var kept = *C.rows", "C.clearRow()", "C.grow(to: 6000)", "var later: [String] = []",
                  'later = *C.rows[0]; panic("undone")', "C.clearRow()", "[kept[0][2999], later[2999]]"]
        done = subprocess.run([BIN / "cvm", "repl", *STATE], cwd=self.folder, input="\n".join(inputs), text=True,
                              capture_output=True, timeout=60)
        self.assertIn('["row 3000", "row 6000"]', done.stdout)

    def test_a_damaged_or_missing_page_is_a_clean_error(self) -> None:
        self.deploy(SHELF)
        self.transact("C.grow(to: 30_000)", IMPORT)
        good = self.state_bytes()
        script = self.write("all.cdc", f"{IMPORT}\naccess(all) fun main() {{ log(C.rows); log(C.items.keys) }}")
        some = "WHERE rowid = (SELECT min(rowid) + 400 FROM records WHERE domain = 12)"
        for change, cause in ((f"DELETE FROM records {some}", "it is missing"),
                              (f"UPDATE records SET value = zeroblob(length(value)) {some}", "fails its checksum")):
            self.write(STATE[1], good)
            self.sql(change)
            self.assertRefused(cause, "cvm", "state", *STATE)
            self.assertRefused(cause, "cvm", script, "--relaxed-access", *STATE)


class LostTypes(LedgerTest):
    def setUp(self) -> None:
        super().setUp()
        self.deploy(contract("""resource interface Pet { fun name(): String }
            resource Cat: Pet { event ResourceDestroyed(); fun name(): String { return "cat" } }
            let pets: @{Int: {Pet}}
            fun cat(): @Cat { return <-create Cat() }
            fun put(_ key: Int, _ pet: @{Pet}?) { self.pets[key] <-! pet }
            fun take(_ key: Int): @{Pet}? { return <-self.pets.remove(key: key) }
            init() { self.pets <- {} }"""))
        self.guest = f"{IMPORT}\n" + contract("""resource Dog: C.Pet {
                let tricks: [Int]
                fun name(): String { return "dog \\(self.tricks.length)" }
                init() { self.tricks = []; while self.tricks.length < 3000 { self.tricks.append(1) } }
            }
            attachment Collar for C.Cat { let size: Int; init() { self.size = 3 } }
            fun dog(): @Dog { return <-create Dog() }""", "Guest")
        self.deploy(self.guest)
        self.transact("""C.put(1, <-Guest.dog())
            C.put(2, <-attach Guest.Collar() to <-C.cat())
            account.contracts.remove(name: "Guest")""", f"{IMPORT}\nimport Guest from 0x1")

    def test_a_value_whose_type_is_gone_aborts_only_when_it_is_used(self) -> None:
        self.assertEqual(self.show("[C.pets.length, C.pets[2]?.name()]", IMPORT), '[2, "cat"]')
        for use in ("C.pets[1]?.name()", "C.pets[1]?.uuid", "destroy C.take(1)", "log(C.pets)",
                    "C.pets[1]! as? &C.Cat"):
            with self.subTest(use):
                self.assertEqual(self.transact(use, IMPORT, status=1)["error"]["code"], "type-loading")

    def test_it_can_be_moved_and_is_whole_when_its_type_returns(self) -> None:
        self.transact("C.put(3, <-C.take(1)); C.put(4, <-C.take(2))", IMPORT)
        self.deploy(self.guest)
        self.assertEqual(self.show("[C.pets[3]?.name(), (C.pets[4]! as! &C.Cat)[Guest.Collar]!.size]",
                                   f"{IMPORT}\nimport Guest from 0x1"), '["dog 3000", 3]')

    def test_a_removed_field_is_kept_until_its_resource_is_destroyed(self) -> None:
        boxes = "resource Box {{ var n: Int; {} init() {{ self.n = 0; {} }} }}\n"
        boxes += "fun box(): @Box {{ return <-create Box() }}"
        self.deploy(f"{IMPORT}\n" + contract(boxes.format("let cat: @C.Cat;", "self.cat <- C.cat()"), "Boxes"))
        imports = "import Boxes from 0x1"
        self.transact("account.storage.save(<-[<-Boxes.box()], to: /storage/boxes)", imports)
        self.deploy(contract(boxes.format("", ""), "Boxes"))
        self.transact("""let boxes = account.storage.borrow<auth(Mutate) &[Boxes.Box]>(from: /storage/boxes)!
            boxes[0].n = 5; boxes.append(<-Boxes.box())""", imports)
        self.assertNotIn("cat", self.show("account.storage.borrow<&[Boxes.Box]>(from: /storage/boxes)", imports))
        events = self.transact("destroy account.storage.load<@AnyResource>(from: /storage/boxes)")["events"]
        self.assertEqual([event["value"]["id"] for event in events], ["A.0000000000000001.C.Cat.ResourceDestroyed"])


class OldLedgers(PagingTest):
    """The samples hold tests/ledgers/Trees.cdc, with the same trees in each."""
    TREES = "import Trees from 0x1"
    DIGEST = f"Trees.digest([account, getAuthAccount<{EVERYTHING}>(0x2)])"
    GROW = f"""import Trees from 0x1
        transaction {{ prepare(account: {EVERYTHING}) {{
            Trees.obey([2, 1, 5, 49], [account, account])
            log("done")
        }} }}"""

    def take_sample(self, name: str = "trees_version_1.db") -> None:
        for path in self.folder.glob(f"{STATE[1]}*"):
            path.unlink()
        shutil.copy(ROOT / "tests/ledgers" / name, self.folder / STATE[1])

    def test_each_format_is_read_as_it_is(self) -> None:
        listings = []
        for name in ("trees_version_1.db", "trees_version_2.db"):
            self.take_sample(name)
            before = self.state_bytes()
            listings.append((self.show(self.DIGEST, self.TREES), self.output("state", *STATE)))
            self.assertEqual(self.state_bytes(), before)
        self.assertEqual(listings[0], listings[1])

    def test_the_first_write_migrates_everything(self) -> None:
        self.take_sample()
        listing = self.output("state", *STATE)
        self.transact("")
        self.assertEqual((self.version(), self.output("state", *STATE)), (2, listing))
        self.assertEqual(self.sql("SELECT count(*) FROM records WHERE domain != 9 AND length(value) > 4096"), [(0,)])
        used = int(self.show("account.storage.used"))
        self.transact("account.storage.save(true, to: /storage/a)")
        self.assertEqual(int(self.show("account.storage.used")), used + len(b"a\2\0\2\4Bool\1"))

    def test_a_full_disk_leaves_the_old_format_whole(self) -> None:
        self.take_sample()
        before = self.state_bytes()
        path = self.write("grow.cdc", self.GROW)
        for room in (0, 9000, len(before) // 2):
            def limit(size: int = room) -> None:
                resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
            self.assertRefused("ledger.db", "cvm", path, "--relaxed-access", "--signer", "0x1", *STATE,
                               preexec_fn=limit)
            self.output("state", *STATE)
            self.assertEqual(self.state_bytes(), before)

    def test_a_kill_in_a_migration_or_a_paged_write_loses_nothing(self) -> None:
        words = [str(BIN / "cvm"), self.write("grow.cdc", self.GROW),
                 "--json", "--relaxed-access", "--signer", "0x1", *STATE]
        moments = random.Random(1)
        for sample in ("trees_version_1.db", "trees_version_2.db"):
            self.take_sample(sample)
            before = self.output("state", *STATE)
            started = time.monotonic()
            subprocess.run(words, cwd=self.folder, check=True, capture_output=True)
            duration = time.monotonic() - started
            after = self.output("state", *STATE)
            for _ in range(KILLS // 2):
                status = 0
                while status == 0:
                    self.take_sample(sample)
                    with subprocess.Popen(words, cwd=self.folder, stdout=subprocess.PIPE) as process:
                        time.sleep(moments.uniform(0, duration))
                        process.kill()
                        was_reported = b"done" in process.communicate()[0]
                    status = process.returncode
                    self.assertIn(self.output("state", *STATE), [after] if was_reported else [before, after])
