// For bench/properties: each run is one transfer, whose effect a script then checks.
import Test

access(all) let sender = Test.createAccount()
access(all) let recipient = Test.createAccount()
access(all) let transfer = Test.readFile("transfer.cdc")
access(all) let balance = Test.readFile("balance.cdc")

access(all) fun send(_ code: String, by signer: Test.TestAccount, _ arguments: [AnyStruct]) {
    let call = Test.Transaction(code: code, authorizers: [signer.address], signers: [signer], arguments: arguments)
    Test.expect(Test.executeTransaction(call), Test.beSucceeded())
}

access(all) fun setup() {
    Test.expect(Test.deployContract(name: "Token", path: "Token.cdc", arguments: []), Test.beNil())
    send(Test.readFile("open.cdc"), by: sender, [])
    send(Test.readFile("open.cdc"), by: recipient, [])
}

access(all) fun testTransfer(drawn: UFix64) {
    let amount = drawn % 999.0 + 1.0
    send(transfer, by: sender, [amount, recipient.address])
    Test.assertEqual(1000.0 + amount, Test.executeScript(balance, [recipient.address]).returnValue!)
}
