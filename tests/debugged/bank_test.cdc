import Test
import "Bank"

access(all) let payer = Test.createAccount() // account

access(all) fun setup() {
    Test.expect(Test.deployContract(name: "Bank", path: "Bank.cdc", arguments: []), Test.beNil()) // deploy
}

access(all) fun pay(_ amount: UFix64): Test.TransactionResult {
    let payment = Test.Transaction(
        code: Test.readFile("pay.cdc"), authorizers: [payer.address], signers: [payer], arguments: [amount])
    return Test.executeTransaction(payment) // execute
}

access(all) fun testPaying() {
    let amount = 2.5 // first
    Test.expect(pay(amount), Test.beSucceeded()) // paying
    Test.assertEqual(1, Bank.payments) // paid
}

access(all) fun testTooMuch() {
    Test.expect(pay(11.0), Test.beFailed()) // too much
}
