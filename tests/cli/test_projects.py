"""Projects outside tests: `cvm init`, `cvm deploy` without a file, what flow.json means, and system contracts."""
import json
from typing import Any

from flow_server import SYSTEM, InstallTest
from harness import script
from ledger_harness import STATE

SERVICE = "0xf8d6e0586b0a20c7"
ACCOUNTS = {"emulator-account": {"address": "service"}, "ada": {"address": "0a"}, "bo": {"address": "0x0b"}}
WHERE = "access(all) fun at(): Address { return self.account.address }"
PAY = """import "FungibleToken"
import "FlowToken"
transaction(to: Address, amount: UFix64) {
    prepare(payer: auth(BorrowValue) &Account) {
        let vault = payer.storage.borrow<auth(FungibleToken.Withdraw) &FlowToken.Vault>(from: /storage/flowTokenVault)!
        getAccount(to).capabilities.borrow<&{FungibleToken.Receiver}>(/public/flowTokenReceiver)!
            .deposit(from: <-vault.withdraw(amount: amount))
    }
}"""


def contract(name: str, members: str = WHERE, head: str = "") -> str:
    return f"{head}\naccess(all) contract {name} {{ {members} }}"


class ProjectTest(InstallTest):
    def ask(self, expression: str, head: str = "", *flags: str) -> str:
        return self.output(self.write("scripts/ask.cdc", head + "\n" + script(f"log({expression})")), *STATE, *flags)

    def statuses(self, *flags: str, status: int = 0) -> list[tuple[str, str]]:
        rows = self.report("deploy", *STATE, *flags, status=status)["contracts"]
        return [(row["name"], row["status"]) for row in rows]


class FromTheStart(ProjectTest):
    def test_a_new_project_installs_passes_deploys_and_runs(self) -> None:
        self.output("init")
        self.pin_system_contracts()
        self.server.publish(0xb2, "Leaf", contract("Leaf"))
        self.install("mainnet://b2.Leaf")
        self.assertIn("2 passed, 0 failed", self.output("test"))
        self.assertEqual(self.output("deploy", *STATE), f"added Guestbook at {SERVICE}")
        signed = self.output("cadence/transactions/sign.cdc", "Hi", "--signer", "emulator-account", *STATE)
        self.assertIn(f'Signed(guest: {SERVICE}, note: "Hi")', signed)
        self.assertEqual(self.output("cadence/scripts/read.cdc", *STATE), f'{{{SERVICE}: "Hi"}}')

    def test_init_overwrites_nothing_and_keeps_the_key_private(self) -> None:
        self.write("app/.gitignore", "mine")
        self.output("init", "app")
        self.assertRegex(self.read("app/.gitignore"), r"^mine\n(.*\n)*\*\.pkey\n")
        self.assertRegex(self.read("app/emulator-account.pkey"), "^0x[0-7][0-9a-f]{63}$")
        self.assertEqual((self.folder / "app/emulator-account.pkey").stat().st_mode & 0o777, 0o600)
        (self.folder / "app/emulator-account.pkey").unlink()
        before = self.everything()
        self.assertRefused("exists already", "cvm", "init", "app")
        self.assertEqual(self.everything(), before)


class Deployments(ProjectTest):
    def write_deployments(self, **networks: Any) -> None:
        names = [path.stem for path in self.folder.glob("src/*.cdc")]
        self.write_project(contracts={name: f"src/{name}.cdc" for name in names}, accounts=ACCOUNTS,
                           deployments=networks)

    def setUp(self) -> None:
        super().setUp()
        self.write("src/Top.cdc", contract("Top", head='import Middle from "./Middle.cdc"'))
        self.write("src/Middle.cdc", contract("Middle", head="import Base from 0xb"))
        self.write("src/Base.cdc", contract("Base", "access(all) let n: Int; init(n: Int) { self.n = n }"))
        self.write("src/Apart.cdc", contract("Apart"))
        base = {"name": "Base", "args": [{"type": "Int", "value": "7"}]}
        self.write_deployments(emulator={"ada": ["Top", "Middle"], "bo": [base, "Apart"]}, testnet={"ada": ["Apart"]})

    def test_in_import_order_and_then_only_what_has_changed(self) -> None:
        names = ["Base", "Middle", "Top", "Apart"]
        self.assertEqual(self.statuses(), [(name, "added") for name in names])
        self.assertEqual(self.ask("Base.n", 'import "Base"'), "7")
        self.write("src/Middle.cdc", contract("Middle", ""))
        self.assertEqual(dict(self.statuses()), dict.fromkeys(names, "unchanged") | {"Middle": "updated"})
        before = self.everything()
        self.assertEqual(self.statuses(), [(name, "unchanged") for name in ("Middle", "Top", "Base", "Apart")])
        self.assertEqual(self.everything(), before)

    def test_a_failure_holds_back_only_what_imports_it(self) -> None:
        self.write("src/Middle.cdc", contract("Middle", 'init() { panic("no") }'))
        self.assertEqual(self.statuses(status=1),
                         [("Middle", "failed"), ("Top", "failed"), ("Base", "added"), ("Apart", "added")])

    def test_the_network_chooses_deployments_and_imports(self) -> None:
        self.statuses()
        self.assertEqual(self.statuses("-n", "testnet"), [("Apart", "added")])
        self.assertEqual(int(self.ask("Apart.at()", 'import "Apart"'), 16), 0xb)
        self.assertEqual(int(self.ask("Apart.at()", 'import "Apart"', "--network", "testnet"), 16), 0xa)
        self.assertRefused("choose from emulator, testnet", "cvm", "deploy", "--network", "mainnet")

    def test_a_faulty_project_deploys_nothing(self) -> None:
        self.write("src/Base.cdc", contract("Base", head='import "Top"'))
        for accounts, cause in (({"ada": ["Apart", "Top", "Middle"], "bo": ["Base"]}, "Top -> Middle -> Base -> Top"),
                                ({"ada": ["Apart"], "bo": ["Apart"]}, "listed twice"),
                                ({"ada": ["Apart", "Lost"]}, '"Lost" has no source'),
                                ({"ada": ["Apart"], "cy": ["Top"]}, 'no account "cy", only ada, bo')):
            self.write_deployments(emulator=accounts)
            self.assertRefused(cause, "cvm", "deploy", *STATE)
            self.assertEqual(self.ask("getAccount(0xa).contracts.names"), "[]")

    def test_without_a_ledger_it_warns(self) -> None:
        for words in ("".split(), "src/Apart.cdc --signer ada".split()):
            self.assertRegex(self.call("cvm", "deploy", *words).stderr, "warning.*--state")
            self.assertEqual(self.call("cvm", "deploy", *words, *STATE).stderr, "")


class Meanings(ProjectTest):
    def signer(self, name: str, *flags: str) -> int:
        path = self.write("who.cdc", "transaction { prepare(account: &Account) { log(account.address) } }")
        return int(self.output(path, "--signer", name, *flags), 16)

    def test_accounts(self) -> None:
        self.write_project(Accounts={**ACCOUNTS, "long": {"Address": "f0000000000000000c"}, "bad": {"address": "x"},
                                     "cut": {"address": "0d-tbd"},
                                     "one": {"address": "$ONE"}, "two": {"address": "${TWO}"}})
        self.set_variables(ONE="0x11", TWO="")
        self.assertEqual([self.signer(name) for name in ("emulator-account", "ada", "adb", "long", "one", "0xada")],
                         [int(SERVICE, 16), 0xa, 0xadb, 0xc, 0x11, 0xada])
        self.assertEqual(self.signer("cut"), 0xd)
        for name, cause in (("two", "TWO is not set"), ("bad", '"x" is not an address'), ("zed", "only ada, bad")):
            self.assertRefused(cause, "cvm", "who.cdc", "--signer", name)

    def test_several_files_are_merged(self) -> None:
        self.write_project(accounts=ACCOUNTS)
        self.write("private.json", json.dumps({"accounts": {"bo": {"address": "bb"}}}))
        for flags in (["-f", "flow.json", "--config-path", "private.json"], ["-f", "flow.json,private.json"]):
            self.assertEqual([self.signer(name, *flags) for name in ("ada", "bo")], [0xa, 0xbb])

    def deploy_twice(self) -> None:
        for signer in ("0x7", "0x8"):
            self.output("deploy", self.write("src/Who.cdc", contract("Who")), "--signer", signer, *STATE)

    def test_a_canonical_name_in_source_bytecode_and_deployed_code(self) -> None:
        self.write("src/Who.cdc", contract("Who"))
        self.write_project(contracts={
            "Who": {"source": "src/Who.cdc", "aliases": {"emulator": "07"}},
            "Twin": {"source": "src/Who.cdc", "canonical": "Who", "aliases": {"emulator": "08"}}})
        head = 'import "Who"\nimport "Twin"'
        self.call("cdcc", self.write("ask.cdc", head + script("log([Who.at(), Twin.at()])")))
        self.deploy_twice()
        self.output("deploy", self.write("User.cdc", contract("User", "access(all) fun at(): Address "
                    "{ return Twin.at() }", head)), "--signer", "0x9", *STATE)
        for path in ("ask.cdc", "ask.cbc"):
            self.assertEqual(self.output(path, *STATE), "[0x0000000000000007, 0x0000000000000008]")
        self.assertEqual(int(self.ask("User.at()", 'import "User"'), 16), 8)
        self.assertEqual(int(self.ask("Other.at()", 'import Other from "Twin"'), 16), 8)

    def test_a_path_means_the_entry_with_that_source_and_a_fork_has_the_aliases_of_its_origin(self) -> None:
        self.deploy_twice()
        self.write_project(contracts={"Second": {"source": "src/Who.cdc", "aliases": {"a": "07", "mainnet": "08"}}},
                           networks={"copy": {"host": "127.0.0.1:1", "fork": "mainnet"}})
        self.assertEqual(int(self.ask("Who.at()", 'import Who from "../src/Who.cdc"', "-n", "copy"), 16), 8)

    def test_what_the_flow_cli_refuses(self) -> None:
        path = self.write("ask.cdc", 'import "C"' + script(""))
        for sections, cause in (({"contracts": {"C": {"aliases": {"testing": "0x0"}}}}, "not an address"),
                                ({"contracts": {"C": {"canonical": "C"}}}, "itself"),
                                ({"dependencies": {"C": {"source": "a://1.C", "block_height": -1}}}, "whole number"),
                                ({"deployments": {"emulator": {"ada": [7]}}}, "must be a name")):
            self.write("flow.json", json.dumps(sections))
            self.assertRefused(cause, "cvm", path)

    def test_arguments(self) -> None:
        for parameter, text, shown in (("Address", "10", "0x0000000000000010"), ("Address?", "f", "0x000000000000000f"),
                                       ("String", '"a" ', '"a"'), ("String", "a b", '"a b"')):
            self.assertEqual(self.output(self.write("a.cdc", script("log(a)", f"(a: {parameter})")), text), shown)
        for parameter, text, shown in (("FixedPoint", "1.5", "Fix64"), ("FixedSizeUnsignedInteger", "1", "UInt256")):
            path = self.write("a.cdc", script("log(a.getType())", f"(a: {parameter})"))
            self.assertEqual(self.output(path, text), f"Type<{shown}>()")


class SystemContracts(ProjectTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("pay.cdc", PAY)
        self.write_project(accounts=ACCOUNTS)
        self.pin_system_contracts()

    def test_each_command_says_how_to_get_a_missing_one(self) -> None:
        for head in ('import "FlowToken"', "import FlowToken from 0x0ae53cb6e3f42a79"):
            path = self.write("User.cdc", contract("User", head=head))
            for words in (["cdcc", path], ["cvm", "deploy", path, "--signer", "ada"], ["cvm", "eval", head]):
                self.assertIn("`cvm deps install`", self.call(*words, status=1).stderr)

    def test_a_balance_does_not_depend_on_what_is_imported(self) -> None:
        self.assertEqual(self.ask(f"getAccount({SERVICE}).balance"), "0.00000000")
        self.install()
        for head in ("", 'import "FlowToken"'):
            self.assertEqual(self.ask(f"getAccount({SERVICE}).balance", head), "1000000000.00000000")

    def test_flow_moves_on_a_new_ledger(self) -> None:
        self.install()
        self.assertEqual(self.output("pay.cdc", "0a", "5.0", "--signer", "emulator-account", *STATE), "")
        self.assertEqual(self.output("pay.cdc", "0x77", "0.0", "--signer", "0x77", *STATE), "")
        self.output("pay.cdc", "0x77", "2.0", "--signer", "ada", *STATE)
        balances = [self.ask(f"getAccount({owner}).balance") for owner in (SERVICE, "0xa", "0x77")]
        self.assertEqual(balances, ["999999995.00000000", "3.00000000", "2.00000000"])
        self.assertIn("FlowToken", self.output("state", "0ae53cb6e3f42a79", *STATE))

    def test_only_a_commit_keeps_them_and_their_deployment_is_no_part_of_its_report(self) -> None:
        self.install()
        self.call("cdcc", "pay.cdc", *STATE)
        self.assertEqual(self.ask("FlowToken.burner()", 'import "FlowToken"'), '"system"')
        self.call("cvm", "pay.cbc", "0b", "1.0", "--signer", "ada", *STATE, status=1)
        self.assertEqual(self.output("state", *STATE), "the ledger is empty")
        paid = self.report("pay.cbc", "0b", "1.0", "--signer", SERVICE, *STATE, "--max-computation", "100")
        self.assertEqual(paid["events"], [])

    def test_a_session_survives_a_failure_in_the_input_that_first_needs_one(self) -> None:
        self.install()
        lines = 'import "FlowToken"; if true { panic("no") }\nimport "FlowToken"\nFlowToken.burner()'
        self.assertEqual(self.call("cvm", "repl", input=lines, status=1).stdout, '"system"\n')

    def test_a_file_comes_first_unless_flow_json_means_the_system_contract(self) -> None:
        self.install()
        own = contract("Burner", 'access(all) fun origin(): String { return "own" }')
        self.write("lib/Burner.cdc", own)
        self.write("imports/f233dcee88fe0abe/Burner.cdc", own)
        self.assertEqual(self.ask("Burner.origin()", 'import "Burner"', "-I", "lib"), '"own"')
        for sections, origin in (({"contracts": {"Burner": "lib/Burner.cdc"}}, "own"),
                                 ({"dependencies": {"Burner": "mainnet://f233dcee88fe0abe.Burner"}}, "system"),
                                 ({"contracts": {"Burner": {"source": "lib/Burner.cdc",
                                                            "aliases": {"emulator": SERVICE}}}}, "system")):
            self.write("flow.json", json.dumps(sections))
            self.assertEqual(self.ask("Burner.origin()", 'import "Burner"'), f'"{origin}"')

    def test_a_user_may_deploy_a_contract_of_the_same_name(self) -> None:
        self.install()
        path = self.write("src/Own.cdc", contract("NodeVersionBeacon", "access(all) let x: Int; init() { self.x = 3 }"))
        self.output("deploy", path, "--signer", SERVICE, *STATE)
        self.assertEqual(self.ask("NodeVersionBeacon.x", 'import "NodeVersionBeacon"'), "3")
        self.output("deploy", self.write("src/Own.cdc", contract("Burner")), "--signer", "ada", *STATE)
        self.output("pay.cdc", "0a", "1.0", "--signer", SERVICE, *STATE)
        self.assertEqual(int(self.ask("Burner.at()", 'import "Burner"'), 16), 0xa)

    def test_a_project_that_deploys_flow_token_updates_it(self) -> None:
        self.install()
        self.write("Own.cdc", (SYSTEM / "FlowToken.cdc").read_text().replace("Burner.origin()", '"own"'))
        self.write_project(contracts={"FlowToken": "Own.cdc"}, accounts={"flow": {"address": "0ae53cb6e3f42a79"}},
                           deployments={"emulator": {"flow": ["FlowToken"]}})
        self.assertEqual(self.statuses(), [("FlowToken", "updated")])
        self.assertEqual(self.ask("FlowToken.burner()", 'import "FlowToken"'), '"own"')

    def test_tests_search_the_folders_then_the_cache_then_the_project(self) -> None:
        self.write("a_test.cdc", 'import "Burner"\naccess(all) fun testIt() { panic(Burner.origin()) }')
        for place in ("imports/01", "lib"):
            self.write(f"{place}/Burner.cdc",
                       contract("Burner", f'access(all) fun origin(): String {{ return "{place}" }}'))
        self.assertIn("panic: imports/01", self.call("cvm", "test", status=1).stdout)
        self.install()
        self.assertIn("panic: system", self.call("cvm", "test", status=1).stdout)
        self.assertIn("panic: lib", self.call("cvm", "test", "-I", "lib", status=1).stdout)
