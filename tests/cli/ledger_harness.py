"""What the tests of the ledger share: commands on one state file, and the token of examples/."""
from typing import Any

from harness import ROOT, CommandTest, script

TOKEN = ROOT / "examples/token"
STATE = ("--state", "ledger.db")
EVERYTHING = "auth(Storage, Contracts, Keys, Inbox, Capabilities) &Account"


def contract(members: str, name: str = "C") -> str:
    """For --relaxed-access."""
    return f"contract {name} {{\n{members}\n}}\n"


class LedgerTest(CommandTest):
    def on_ledger(self, *words: str, status: int = 0) -> Any:
        return self.report(*words, *STATE, "--relaxed-access", status=status)

    def deploy(self, source: str, signer: str = "0x1", status: int = 0) -> Any:
        return self.on_ledger("deploy", self.write("deployed/source.cdc", source), "--signer", signer, status=status)

    def transact(self, body: str, imports: str = "", status: int = 0) -> Any:
        """Runs `body` with account 0x1 as `account`."""
        source = f"{imports}\ntransaction {{ prepare(account: {EVERYTHING}) {{\n{body}\n}} }}"
        return self.on_ledger(self.write("transaction.cdc", source), "--signer", "0x1", status=status)

    def show(self, expression: str, imports: str = "") -> str:
        """What a script logs for `expression`, with account 0x1 as `account`."""
        source = imports + "\n" + script(f"let account = getAuthAccount<{EVERYTHING}>(0x1)\nlog({expression})")
        return str(self.on_ledger(self.write("script.cdc", source))["logs"][0])

    def open_vaults(self, *owners: str) -> None:
        """Each starts with 1000 coins."""
        self.output("deploy", str(TOKEN / "Coin.cdc"), "1000.0", "--signer", "0x1", *STATE)
        for owner in owners:
            self.output(str(TOKEN / "open.cdc"), "--signer", owner, *STATE)

    def balances(self, *owners: str) -> list[int]:
        reads = (f"Int(getAccount({owner}).capabilities.borrow<&Coin.Vault>(/public/coins)!.balance)"
                 for owner in owners)
        shown = self.show(f"[{', '.join(reads)}]", "import Coin from 0x1")
        return [int(number) for number in shown.strip("[]").split(",")]

    def state_bytes(self) -> bytes:
        return (self.folder / STATE[1]).read_bytes()
