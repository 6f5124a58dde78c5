"""A suggestion works when it is followed."""
import json
import re

from harness import CommandTest

DECLARATIONS = """
    entitlement Open
    entitlement Lock
    entitlement Enter
    entitlement mapping Inside { Enter -> Open }
    struct Door {
        access(Open) fun open() {}
        access(Open, Lock) fun lock() {}
    }
    struct House {
        access(mapping Inside) let door: Door
        access(mapping Identity) let rooms: {Int: Int}
        access(all) let guests: [Int]
        init() { self.door = Door(); self.rooms = {}; self.guests = [] }
    }
"""


class Advice(CommandTest):
    def help_for(self, parameter: str, body: str, status: int = 1) -> list[str]:
        path = self.write("use.cdc", f"{DECLARATIONS}fun use(x: {parameter}) {{ {body} }}")
        report = json.loads(self.call("cdcc", "--check", "--json", "--relaxed-access", path, status=status).stdout)
        return [line for diagnostic in report["diagnostics"] for line in diagnostic["help"]]

    def test_the_suggested_reference_has_what_it_had_and_just_what_it_lacked(self) -> None:
        for parameter, body, better in (
                ("&Account", "x.storage.save(1, to: /storage/one)", "auth(SaveValue) &Account"),
                ("auth(Keys) &Account", "x.keys.revoke(keyIndex: 0); x.capabilities.storage.issue<&Int>(/storage/one)",
                 "auth(IssueStorageCapabilityController, Keys) &Account"),
                ("auth(Lock) &Door", "x.lock()", "auth(Lock, Open) &Door"),
                ("&House", "x.door.open()", "auth(Enter) &House"),
                ("&House", "x.rooms[1] = 1", "auth(Mutate) &House")):
            with self.subTest(body):
                suggestion = re.findall("`([^`]*)`", self.help_for(parameter, body)[0])
                self.assertEqual(suggestion, ["x", better])
                self.assertEqual(self.help_for(better, body, status=0), [])

    def test_nothing_is_suggested_that_cannot_work(self) -> None:
        for parameter, body, advice in (("&House", "x.guests.append(1)", "in a function of its owner"),
                                        ("&[Door]", "x[0].open()", "in a function of its owner"),
                                        ("&Door", "let y: auth(Open) &Door = x", "never gains entitlements"),
                                        ("String??", "x.length", "unwrap each")):
            with self.subTest(body):
                self.assertIn(advice, " ".join(self.help_for(parameter, body)))
