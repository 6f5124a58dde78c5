"""What Flow's nodes add to the language: rules for keys, for scripts and for updates."""
from harness import script
from ledger_harness import EVERYTHING, LedgerTest, contract

# The generator of P-256.
KEY = """PublicKey(
    publicKey: "6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296".concat(
        "4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5").decodeHex(),
    signatureAlgorithm: SignatureAlgorithm.ECDSA_P256)"""


def add_key(algorithm: str = "SHA3_256", weight: str = "1.0") -> str:
    return f"account.keys.add(publicKey: {KEY}, hashAlgorithm: HashAlgorithm.{algorithm}, weight: {weight})"


def importer(name: str, imported: str = "") -> str:
    return (f"import {imported} from 0x1 " if imported else "") + f"contract {name} {{ fun f(): Int {{ return 1 }} }}"


def update(name: str, imported: str) -> str:
    return f'account.contracts.update(name: "{name}", code: "{importer(name, imported)}".utf8)\n'


class Keys(LedgerTest):
    def test_only_two_hash_algorithms_can_sign_for_an_account(self) -> None:
        for algorithm in ("SHA2_384", "SHA3_384", "KECCAK_256", "KMAC128_BLS_BLS12_381"):
            self.assertIn("SHA2_256 or SHA3_256", self.transact(add_key(algorithm), status=1)["error"]["message"])
        self.assertEqual(self.show("account.keys.count"), "0")

    def test_the_key_drops_the_fraction_of_its_weight_and_the_event_keeps_it(self) -> None:
        fields = self.transact(add_key(weight="999.9"))["events"][0]["value"]["fields"]
        self.assertIn({"name": "weight", "value": {"type": "UFix64", "value": "999.90000000"}}, fields)
        self.assertEqual(self.show("account.keys.get(keyIndex: 0)!.weight"), "999.00000000")


class Scripts(LedgerTest):
    def test_a_script_cannot_change_accounts_keys_or_code(self) -> None:
        self.deploy(contract(""))
        self.transact(add_key())
        account = f"let account = getAuthAccount<{EVERYTHING}>(0x1)\n"
        for action in ("Account(payer: account)", add_key(), "account.keys.revoke(keyIndex: 0)",
                       'account.contracts.add(name: "D", code: "contract D {}".utf8)',
                       'account.contracts.update(name: "C", code: "contract C {}".utf8)',
                       'account.contracts.remove(name: "C")'):
            with self.subTest(action):
                report = self.on_ledger(self.write("change.cdc", script(account + action)), status=1)
                self.assertEqual(report["error"]["code"], "operation-not-supported")
        self.assertEqual(self.show('account.contracts.remove(name: "None")'), "nil")

    def test_a_script_is_told_that_an_update_did_not_happen(self) -> None:
        self.deploy(contract(""))
        attempt = 'account.contracts.tryUpdate(name: "C", code: "contract C {}".utf8)'
        self.assertEqual(self.show(attempt + ".deployedContract"), "nil")

    def test_eval_may_do_what_a_transaction_may(self) -> None:
        created = self.output("eval", f"Account(payer: getAuthAccount<{EVERYTHING}>(0x1)).address")
        self.assertIn("0x0000000000001000", created)


class ImportCycles(LedgerTest):
    def setUp(self) -> None:
        super().setUp()
        for name, imported in (("A", ""), ("B", "A"), ("C", "B"), ("D", "")):
            self.deploy(importer(name, imported))

    def assertAllLoad(self) -> None:
        self.assertEqual(self.show("A.f() + B.f() + C.f() + D.f()", "import A, B, C, D from 0x1"), "4")

    def test_an_update_cannot_close_a_cycle(self) -> None:
        for body in (update("A", "B"), update("A", "C"), update("A", "A as Old"), update("A", "D") + update("D", "C")):
            with self.subTest(body):
                error = self.transact(body, status=1)["error"]
                self.assertEqual(error["code"], "invalid-contract-deployment")
                self.assertIn("cycle", error["message"])
                self.assertAllLoad()

    def test_deploy_names_the_cycle(self) -> None:
        message = self.deploy(importer("A", "C"), status=1)["error"]["message"].replace("A.0000000000000001.", "")
        self.assertIn("A would import C, which imports B, which imports A", message)

    def test_try_update_declines_one(self) -> None:
        self.transact(f"assert({update('A', 'B').replace('update', 'tryUpdate').strip()}.deployedContract == nil)")
        self.assertAllLoad()

    def test_one_transaction_may_turn_an_import_around(self) -> None:
        self.transact(update("B", "") + update("A", "B"))
        self.assertAllLoad()
