"""Values on their way into a program and out of it."""
import json
from typing import Any

from ledger_harness import LedgerTest, contract

PREFIX = "A.0000000000000001.C."


def value(kind: str, content: Any) -> dict[str, Any]:
    return {"type": kind, "value": content}


def case(enum: str, raw_value: int, kind: str = "Enum") -> dict[str, Any]:
    return value(kind, {"id": enum, "fields": [{"name": "rawValue", "value": value("UInt8", str(raw_value))}]})


def fields_of(composite: Any) -> dict[str, Any]:
    return {field["name"]: field["value"] for field in composite["value"]["fields"]}


class JsonCadence(LedgerTest):
    def setUp(self) -> None:
        super().setUp()
        self.deploy(contract("""
            enum Suit: UInt8 { case hearts }
            struct Card {}
            resource interface Owned { let holder: Address }
            event Seen(account: &Account)
            fun see() { emit Seen(account: self.account) }"""))

    def exported(self, expression: str) -> Any:
        source = f"import C from 0x1\nfun main(): AnyStruct {{ return {expression} }}"
        return self.on_ledger(self.write("out.cdc", source))["result"]

    def imported(self, parameter: str, argument: Any, shown: str = "x", status: int = 0) -> str:
        """What is logged of the argument, or else the code of the error."""
        path = self.write("in.cdc", f"import C from 0x1\nfun main(x: {parameter}) {{ log({shown}) }}")
        report = self.on_ledger(path, "--args-json", json.dumps([argument]), status=status)
        return str(report["error"]["code"] if status else report["logs"][0])

    def test_an_account_has_all_its_fields(self) -> None:
        self.transact("account.storage.save(1, to: /storage/one)")
        account = fields_of(self.exported("getAccount(0x1)"))
        self.assertEqual(list(account), ["address", "balance", "availableBalance", "storage", "contracts", "keys",
                                         "inbox", "capabilities"])
        self.assertEqual(fields_of(account["contracts"]), {"names": value("Array", [value("String", "C")])})
        self.assertEqual(fields_of(account["keys"]), {"count": value("UInt64", "0")})
        self.assertEqual(fields_of(account["inbox"]), {})
        self.assertEqual(list(fields_of(account["capabilities"])), ["storage", "account"])
        self.assertEqual(fields_of(account["storage"])["storagePaths"],
                         value("Array", [value("Path", {"domain": "storage", "identifier": "one"})]))

    def test_an_account_in_an_event_has_them_too(self) -> None:
        event = self.transact("C.see()", "import C from 0x1")["events"][0]
        self.assertIn("contracts", fields_of(fields_of(event)["account"]))

    def test_a_function_has_the_names_of_its_parameters(self) -> None:
        function = self.exported("fun (to payee: Address, then: fun(Int): Void) {}")["value"]["functionType"]
        self.assertEqual([(each["label"], each["id"]) for each in function["parameters"]],
                         [("to", "payee"), ("", "then")])
        self.assertEqual(function["parameters"][1]["type"]["parameters"][0]["id"], "")

    def test_a_field_that_is_not_set_is_null(self) -> None:
        source = """struct Half { let a: Int; let b: Int
                                  init() { self.a = 1; switch 1 { case 1: if true { break }; self.b = 2
                                                                  default: self.b = 3 } } }
                    fun main(): Half { return Half() }"""
        result = self.on_ledger(self.write("half.cdc", source))["result"]
        self.assertEqual(fields_of(result), {"a": value("Int", "1"), "b": None})

    def test_an_interface_lists_its_fields(self) -> None:
        interface = self.exported("Type<@{C.Owned}>()")["value"]["staticType"]["types"][0]
        self.assertEqual(interface["fields"], [{"id": "uuid", "type": {"kind": "UInt64"}},
                                               {"id": "holder", "type": {"kind": "Address"}}])

    def test_a_built_in_enum_must_be_one_of_its_cases(self) -> None:
        for enum, last in (("HashAlgorithm", 6), ("SignatureAlgorithm", 3)):
            self.assertEqual(self.imported(enum, case(enum, last), "x.rawValue"), str(last))
            self.assertEqual(self.imported(enum, case(enum, 1, "Struct"), "x.rawValue"), "1")
            for raw_value in (0, last + 1):
                self.assertEqual(self.imported("[AnyStruct]", value("Array", [case(enum, raw_value)]), status=1),
                                 "invalid-entry-point-argument")

    def test_a_declared_enum_may_have_any_raw_value(self) -> None:
        self.assertEqual(self.imported("C.Suit", case(PREFIX + "Suit", 9), "[x.rawValue, x == C.Suit.hearts]"),
                         "[9, false]")

    def test_an_identifier_may_have_a_short_address(self) -> None:
        self.assertEqual(self.imported("C.Suit", case("A.01.C.Suit", 0), "x == C.Suit.hearts"), "true")

    def test_a_type_must_be_the_kind_of_declaration_that_it_claims(self) -> None:
        def named(kind: str, name: str) -> Any:
            return value("Type", {"staticType": {"kind": kind, "typeID": PREFIX + name, "type": "", "fields": [],
                                                 "initializers": []}})
        self.assertEqual(self.imported("Type", named("Struct", "Card"), "x == Type<C.Card>()"), "true")
        for wrong in (named("StructInterface", "Card"), named("Resource", "Owned")):
            self.assertEqual(self.imported("Type", wrong, status=1), "invalid-entry-point-argument")

    def test_only_wide_and_fractional_unsigned_numbers_may_have_a_sign(self) -> None:
        for kind, text, shown in (("UInt", "+1", "1"), ("Word256", "-0", "0"), ("UFix64", "+1.5", "1.50000000")):
            self.assertEqual(self.imported(kind, value(kind, text)), shown)
        for kind, text in (("UInt8", "+1"), ("UInt", "-1"), ("UInt", "++1"), ("UFix64", "-0.0")):
            self.assertEqual(self.imported(kind, value(kind, text), status=1), "invalid-entry-point-argument")

    def test_a_container_without_its_optional_has_the_type_of_its_contents(self) -> None:
        ones = value("Array", [value("Int", "1")])
        for argument, shown in ((ones, "[Int]"), (value("Optional", ones), "[Integer]"),
                                (value("Array", []), "[Integer]")):
            self.assertEqual(self.imported("[Integer]?", argument, "x!.getType()"), f"Type<{shown}>()")

    def test_void_cannot_be_passed(self) -> None:
        self.assertEqual(self.imported("AnyStruct", {"type": "Void"}, status=1), "argument-not-importable")
