"""Where imports are found, and what is said when they are not."""
import json

from ledger_harness import STATE, LedgerTest


def answering(answer: str, imports: str = "", name: str = "C") -> str:
    return f'{imports}\naccess(all) contract {name} {{ access(all) fun answer(): String {{ return "{answer}" }} }}'


def asking(imports: str = 'import "C"', expression: str = "C.answer()") -> str:
    return f"{imports}\naccess(all) fun main(): String {{ return {expression} }}"


class Imports(LedgerTest):
    def test_beside_the_file_then_flow_json_then_the_folders(self) -> None:
        path = self.write("project/scripts/ask.cdc", asking())
        self.write("second/C.cdc", answering("second folder"))
        for place, answer in (("", "second folder"), ("first/C.cdc", "first folder"),
                              ("project/sources/Any.cdc", "flow.json"), ("project/scripts/C.cdc", "beside")):
            if place:
                self.write(place, answering(answer))
            self.write("project/flow.json", json.dumps({"contracts": {"C": "./sources/Any.cdc"}}))
            self.assertEqual(self.output(path, "-I", "first", "-I", "second"), f'"{answer}"')

    def test_a_dependency_in_a_flow_json_saved_on_windows(self) -> None:
        project = json.dumps({"dependencies": {"C": "mainnet://00000000000000ab.C"}}, indent=1)
        self.write("flow.json", project.replace("\n", "\r\n").encode("utf-16"))
        self.write("imports/00000000000000ab/C.cdc", answering("installed"))
        self.assertEqual(self.output(self.write("ask.cdc", asking("import C"))), '"installed"')

    def test_a_faulty_flow_json_is_named(self) -> None:
        path = self.write("ask.cdc", asking())
        for content, cause in (('{\n"contracts": ,}', "line 2"), ('{"contracts": []}', "must be an object"),
                               ('{"contracts": {"C": {"aliases": {"testing": "zz"}}}}', "not an address"),
                               ("[" * 100_000, "not valid JSON")):
            self.write("flow.json", content)
            self.assertRefused(cause, "cvm", path)

    def test_a_missing_import_lists_the_places_searched(self) -> None:
        self.write("flow.json", "{}")
        message = self.call("cvm", self.write("scripts/ask.cdc", asking()), "-I", "lib", status=1).stderr
        for place in ("scripts/C.cdc", "flow.json", "lib/C.cdc", "ledger"):
            self.assertIn(place, message)

    def test_a_cycle_is_named(self) -> None:
        self.write("A.cdc", answering("a", 'import "B"', "A"))
        self.write("B.cdc", answering("b", 'import "A"', "B"))
        self.assertIn("A.cdc -> B.cdc -> A.cdc", self.call("cdcc", "--check", "A.cdc", status=1).stderr)

    def test_two_files_of_one_name_are_two_programs(self) -> None:
        self.write("one/C.cdc", answering("one"))
        self.write("two/C.cdc", answering("two"))
        imports = 'import C from "one/C.cdc"\nimport C as D from "two/C.cdc"'
        self.assertEqual(self.output(self.write("C.cdc", asking(imports, "C.answer().concat(D.answer())"))), '"onetwo"')

    def test_a_deployed_contract_takes_the_place_of_its_file(self) -> None:
        self.write("C.cdc", answering("file"))
        self.call("cdcc", self.write("ask.cdc", asking()))
        self.deploy(answering("first"), "0x1")
        for path in ("ask.cdc", "ask.cbc"):
            self.assertEqual(self.output(path), '"file"')
            self.assertEqual(self.output(path, *STATE), '"first"')
        self.deploy(answering("second"), "0x2")
        for path in ("ask.cdc", "ask.cbc"):
            self.assertIn("several accounts", self.call("cvm", path, *STATE, status=1).stderr)
        self.write("flow.json", json.dumps({"contracts": {"C": {"source": "C.cdc", "aliases": {"emulator": "02"}}}}))
        for path in ("ask.cdc", "ask.cbc"):
            self.assertEqual(self.output(path, *STATE), '"second"')

    def test_deploying_pins_imports_to_addresses(self) -> None:
        self.write("deployed/C.cdc", answering("inner"))
        outer = answering("\\(C.answer())", 'import "C"', "Outer")
        self.assertIn("deployed too", self.deploy(outer, status=1)["diagnostics"][0]["message"])
        self.deploy(answering("inner"), "0x2")
        self.deploy(outer)
        self.deploy(answering("a later namesake"), "0x1")
        self.assertEqual(self.show("Outer.answer()", "import Outer from 0x1"), '"inner"')
