"""Transactions, stored values and contract updates, each step a new process on one state file."""
import shutil

from harness import ROOT, script
from ledger_harness import STATE, LedgerTest, contract

IMPORT_C = "import C from 0x1"

KINDS = (ROOT / "tests/ledgers/C.cdc").read_text()


class Values(LedgerTest):
    def test_every_kind_of_value_comes_back_as_it_was_stored(self) -> None:
        self.assertEqual(self.deploy(KINDS)["logs"], [self.show("C.describe()", IMPORT_C)])

    def test_a_file_of_format_version_1_still_opens(self) -> None:
        expected = self.deploy(KINDS)["logs"][0]
        shutil.copy(ROOT / "tests/ledgers/version_1.db", self.folder / STATE[1])
        self.assertEqual(self.show("C.describe()", IMPORT_C), expected)
        self.assertEqual(self.balances("0x2", "0x3"), [975, 1025])

    def test_a_deep_value_is_stored_and_loaded(self) -> None:
        self.deploy(contract("struct Link { let next: AnyStruct; init(_ next: AnyStruct) { self.next = next } }"))
        self.transact("""var list: AnyStruct = 0
            for n in InclusiveRange(1, 200_000) { list = C.Link(list) }
            account.storage.save(list, to: /storage/list)""", IMPORT_C)
        report = self.transact("""var list = account.storage.load<AnyStruct>(from: /storage/list)!
            var length = 0
            while list.isInstance(Type<C.Link>()) { list = (list as! C.Link).next; length = length + 1 }
            log(length)""", IMPORT_C)
        self.assertEqual(report["logs"], ["200000"])

    def test_what_cannot_be_stored_is_refused(self) -> None:
        doubling = (f'var value: [AnyStruct] = ["{"x" * 10_000}"]\n'
                    "for n in InclusiveRange(1, 40) { value = [value, value] }")
        for setup, code in (("let value: AnyStruct = fun () {}", "non-storable-value"),
                            ("let value: [AnyStruct] = [&1 as &Int]", "non-storable-value"),
                            ("let value: AnyStruct = getCurrentBlock()", "non-storable-value"),
                            ("let value = Type<fun(): Int>()", "non-storable-static-type"),
                            (doubling, "memory-limit")):
            with self.subTest(setup):
                error = self.transact(f"{setup}\naccount.storage.save(value, to: /storage/v)", status=1)["error"]
                self.assertEqual(error["code"], code)
                self.assertIn("/storage/v", error["message"])

    def test_a_value_whose_contract_is_gone_is_passed_over_and_named(self) -> None:
        self.deploy(contract("struct S {}"))
        self.transact("account.storage.save(C.S(), to: /storage/s); account.storage.save(1, to: /storage/t)", IMPORT_C)
        self.transact('account.contracts.remove(name: "C")')
        visitor = "fun (path: StoragePath, type: Type): Bool { log(path); return true }"
        report = self.transact(f"account.storage.forEachStored({visitor})")
        self.assertEqual(report["logs"], ["/storage/t"])
        self.assertIn("`A.0000000000000001.C.S` is no longer declared", self.output("state", *STATE))


class Transactions(LedgerTest):
    def test_an_abort_and_a_script_leave_the_file_as_it_was(self) -> None:
        self.transact("account.storage.save([1], to: /storage/n)")
        before = self.state_bytes()
        change = "account.storage.borrow<auth(Mutate) &[Int]>(from: /storage/n)!.append(2)"
        emit = "account.capabilities.account.issue<&Account>()"
        report = self.transact(f'{change}; log(1); {emit}; panic("no")', status=1)
        self.assertEqual((report["logs"], report["events"]), (["1"], []))
        self.show(change)
        self.assertEqual(self.state_bytes(), before)

    def test_each_transaction_is_a_block(self) -> None:
        for height in ("1", "2"):
            report = self.transact("log(getCurrentBlock().height); log(getTransactionIndex())")
            self.assertEqual(report["logs"], [height, "0"])
        self.assertEqual(self.show("[getCurrentBlock().height, getBlock(at: 1)?.height, getBlock(at: 3)?.height]"),
                         "[2, 1, nil]")

    def test_uuids_are_not_used_again(self) -> None:
        self.deploy(contract("""resource R {}
            fun next(): UInt64 { let r <- create R(); let n = r.uuid; destroy r; return n }"""))
        self.assertNotEqual(*(self.transact("log(C.next())", IMPORT_C)["logs"] for _ in range(2)))

    def test_a_seed_repeats_random_numbers(self) -> None:
        path = self.write("random.cdc", script("log(revertibleRandom<UInt128>())"))
        for seed in ("0", "7"):
            self.assertEqual(self.output(path, "--seed", seed), self.output(path, "--seed", seed))
        self.assertNotEqual(self.output(path, "--seed", "7"), self.output(path, "--seed", "8"))
        self.assertNotEqual(self.output(path), self.output(path))

    def test_state_as_json(self) -> None:
        self.transact("account.storage.save(5, to: /storage/n)")
        [account] = self.report("state", *STATE)["accounts"]
        self.assertEqual(account["address"], "0x0000000000000001")
        self.assertEqual(account["storage"], [{"name": "/storage/n", "value": {"type": "Int", "value": "5"}}])


class Updates(LedgerTest):
    def test_the_rules(self) -> None:
        one_field = "struct S { let a: Int?; init() { self.a = nil } }"
        for index, (before, after, complaint) in enumerate((
                ("struct S {}", one_field, "`a` of `S` is new"),
                (one_field, one_field.replace("Int", "UInt"), "must keep its type"),
                (one_field, "struct S {}", ""),
                (one_field.replace("Int", "S"), one_field.replace("Int", "C.S"), ""),
                ("struct S {}", "resource S {}", "another kind"),
                ("struct S {}", "", "#removedType(S)"),
                ("struct S {}", "#removedType(S)", ""),
                ("#removedType(S)", "", "must stay for good"),
                ("struct interface I {}", "#removedType(I)", "an interface cannot be removed"),
                ("struct interface I {}\nstruct S: I {}", "struct interface I {}\nstruct S {}", "conforming to `I`"),
                ("enum E: UInt8 { case a }", "enum E: UInt8 { case a; case b }", ""),
                ("enum E: UInt8 { case a }", "enum E: UInt8 { case b; case a }", "new cases go at the end"),
                ("event E(a: Int)", "event E(b: String)", ""),
                ("event E()", "", "`E` is gone"))):
            with self.subTest(before=before, after=after):
                signer = hex(index + 1)
                self.deploy(contract(before), signer)
                error = self.deploy(contract(after), signer, status=1 if complaint else 0).get("error")
                self.assertIn(complaint, error["message"] if error else "")

    def test_stored_values_survive_reordered_and_removed_fields(self) -> None:
        self.deploy(contract("""struct Old {}
            let a: Int; let old: [Old]; let b: String
            init() { self.a = 1; self.old = [Old()]; self.b = "kept" }"""))
        self.deploy(contract('#removedType(Old)\nlet b: String; let a: Int\ninit() { self.a = 0; self.b = "" }'))
        self.assertEqual(self.show("[C.a, C.b]", IMPORT_C), '[1, "kept"]')

    def test_bytecode_follows_a_changed_import(self) -> None:
        greeter = "struct interface Greeter {{ fun greet(): String {{ return \"{}\" }} }}"
        self.deploy(contract(greeter.format("hello")))
        source = f"{IMPORT_C}\nstruct S: C.Greeter {{}}\nfun main(): String {{ return S().greet() }}"
        self.call("cdcc", self.write("greet.cdc", source), "--relaxed-access", *STATE)
        (self.folder / "greet.cdc").unlink()
        self.deploy(contract(greeter.format("goodbye")))
        self.assertEqual(self.output("greet.cbc", *STATE), '"goodbye"')
