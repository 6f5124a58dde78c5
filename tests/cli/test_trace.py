"""`cvm test --trace`."""
import json
import textwrap
from typing import Any

from harness import CommandTest

BANK = """access(all) contract Bank {
    access(all) event Paid(amount: Int, memo: String)
    access(all) resource Coin { access(all) let value: Int; init(value: Int) { self.value = value } }
    access(all) var funds: Int
    access(all) view fun fee(_ amount: Int): Int { return amount / 10 }
    access(all) fun mint(value: Int): @Coin { return <- create Coin(value: value) }
    access(all) fun pay(amount: Int, memo: String): Int? {
        pre { amount <= self.funds: "too much" }
        self.funds = self.funds - amount - self.fee(amount)
        emit Paid(amount: amount, memo: memo)
        return self.funds
    }
    access(all) fun sum(_ all: [Int]): Int { var sum = 0; for each in all { sum = sum + self.fee(each) }; return sum }
    init(funds: Int) { self.funds = funds }
}"""

HEAD = """import Test
import "Bank"
access(all) fun deploy() { Test.deployContract(name: "Bank", path: "Bank.cdc", arguments: [100]) }
access(all) fun pay(_ amount: Int, _ memo: String): Test.TransactionResult {
    return Test.executeTransaction(Test.Transaction(code: Test.readFile("pay.cdc"), authorizers: [0x1], signers: [],
                                                    arguments: [amount, memo]))
}
"""


class Trace(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        entry = {"source": "Bank.cdc", "aliases": {"testing": "0000000000000007"}}
        self.write("flow.json", json.dumps({"contracts": {"Bank": entry}}))
        self.write("Bank.cdc", BANK)
        self.write("pay.cdc", 'import "Bank"\ntransaction(amount: Int, memo: String) '
                              "{ prepare(payer: &Account) { Bank.pay(amount: amount, memo: memo) } }")

    def traced(self, functions: str) -> Any:
        self.write("a_test.cdc", HEAD + functions)
        return self.report("test", "--trace", "--seed=1", "--name=testIt", status=1)["files"][0]["tests"][0]

    def test_the_tree_of_a_failing_test(self) -> None:
        test = self.traced("""access(all) fun setup() { deploy() }
            access(all) fun testIt() {
                Test.createAccount()
                pay(50, "rent")
                let script = "import \\"Bank\\" access(all) fun main(n: Int): Int { return Bank.fee(n) + 1 }"
                Test.executeScript(script, [20])
                Test.moveTime(by: 5.0)
                destroy Bank.mint(value: 3)
                Test.expect(pay(60, "\\u{1b}"), Test.beSucceeded())
            }""")
        self.assertEqual(test["trace"], textwrap.dedent(r"""
            create account 0x000000000000001a
            transaction pay.cdc(50, "rent") by 0x0000000000000001
              Bank.pay(amount: 50, memo: "rent") -> 45
                Bank.fee(amount: 50) -> 5
                emit Bank.Paid(amount: 50, memo: "rent")
            script <inline>(20) -> 3
              Bank.fee(amount: 20) -> 2
            move time by 5 s
            Bank.mint(value: 3) -> Bank.Coin(uuid: 1, value: 3)
              Bank.Coin.init(value: 3)
            transaction pay.cdc(60, "\u{1b}") by 0x0000000000000001 failed: pre-condition failed: too much
              Bank.pay(amount: 60, memo: "\u{1b}") aborted: pre-condition failed: too much""").lstrip())

    def test_only_failures_have_one_and_only_when_it_is_asked_for(self) -> None:
        self.write("a_test.cdc", HEAD + "access(all) fun testGood() { deploy() }\n"
                                        "access(all) fun testBad() { deploy(); Test.fail() }")
        shown = self.call("cvm", "test", "--trace", status=1).stdout
        self.assertEqual(shown.count("deploy Bank(100)"), 1)
        self.assertIn("emit flow.AccountContractUpdated(", shown)
        self.assertNotIn("trace", self.call("cvm", "test", status=1).stdout)

    def test_it_changes_no_result(self) -> None:
        self.write("a_test.cdc", """import Test
            access(all) fun testIt() {
                var text = "b"
                text = "a".concat(text)
                text = text.concat(text).concat(text)
                var list = [2]
                list = [1].concat(list)
                list = list.concat(list)
                Test.assertEqual("ababab", text)
                Test.assertEqual([1, 2, 1, 2], list)
            }""")
        self.assertEqual(self.report("test", "--trace")["passed"], 1)

    def test_a_hook_that_fails_has_one_too(self) -> None:
        self.write("a_test.cdc", HEAD + 'access(all) fun setup() { deploy(); Bank.pay(amount: 101, memo: "") }')
        self.assertIn('Bank.pay(amount: 101, memo: "") aborted', self.call("cvm", "test", "--trace", status=1).stdout)

    def test_a_property_shows_only_its_counterexample(self) -> None:
        test = self.traced("""access(all) fun setup() { deploy() }
            access(all) fun testIt(n: UInt8) { Test.expect(pay(Int(n), ""), Test.beSucceeded()) }""")
        self.assertEqual([line.split(")")[0] for line in test["trace"].splitlines()],
                         ['transaction pay.cdc(101, ""', '  Bank.pay(amount: 101, memo: ""'])

    def test_a_long_one_keeps_its_end(self) -> None:
        lines = self.traced("""access(all) fun setup() { deploy() }
            access(all) fun testIt() {
                let many: [Int] = []
                for n in InclusiveRange(1, 3000) { pay(0, n.toString()); many.append(n) }
                Bank.sum(many)
                Test.fail()
            }""")["trace"].splitlines()
        self.assertLess(len(lines), 1500)
        self.assertRegex(lines[0], r"^\.\.\. \d+ earlier$")
        self.assertIn('transaction pay.cdc(0, "3000") by 0x0000000000000001', lines)
        self.assertIn("Bank.sum(all: ...) -> 448800", lines)
        self.assertEqual(lines[-1], "  ... 2601 more")
