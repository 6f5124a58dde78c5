// What `import BlockchainHelpers` gives.
import Test

access(all) fun getCurrentBlockHeight(): UInt64 {
    return answerOf("access(all) fun main(): UInt64 { return getCurrentBlock().height }", []) as! UInt64
}

access(all) fun getFlowBalance(account: Test.TestAccount): UFix64 {
    let code = "access(all) fun main(owner: Address): UFix64 { return getAccount(owner).balance }"
    return answerOf(code, [account.address]) as! UFix64
}

/// The service account gives the FLOW.
access(all) fun mintFlow(to receiver: Test.TestAccount, amount: UFix64): Test.TransactionResult {
    return moveFlow(Test.serviceAccount(), receiver, amount)
}

/// The service account takes the FLOW back.
access(all) fun burnFlow(from account: Test.TestAccount, amount: UFix64): Test.TransactionResult {
    return moveFlow(account, Test.serviceAccount(), amount)
}

access(all) fun executeScript(_ path: String, _ arguments: [AnyStruct]): Test.ScriptResult {
    return Test.executeScript(Test.readFile(path), arguments)
}

access(all) fun executeTransaction(
    _ path: String,
    _ arguments: [AnyStruct],
    _ account: Test.TestAccount
): Test.TransactionResult {
    return runAs(account, Test.readFile(path), arguments)
}

access(self) fun answerOf(_ code: String, _ arguments: [AnyStruct]): AnyStruct {
    let outcome = Test.executeScript(code, arguments)
    Test.expect(outcome, Test.beSucceeded())
    return outcome.returnValue!
}

access(self) fun runAs(_ account: Test.TestAccount, _ code: String, _ arguments: [AnyStruct]): Test.TransactionResult {
    return Test.executeTransaction(
        Test.Transaction(code: code, authorizers: [account.address], signers: [account], arguments: arguments)
    )
}

access(self) fun moveFlow(_ sender: Test.TestAccount, _ receiver: Test.TestAccount, _ amount: UFix64): Test.TransactionResult {
    let lines = [
        "import FungibleToken from 0x2",
        "import FlowToken from 0x3",
        "transaction(receiver: Address, amount: UFix64) {",
        "    prepare(sender: auth(BorrowValue) &Account) {",
        "        let source = sender.storage.borrow<auth(FungibleToken.Withdraw) &FlowToken.Vault>(from: /storage/flowTokenVault)",
        "        let target = getAccount(receiver).capabilities.borrow<&{FungibleToken.Receiver}>(/public/flowTokenReceiver)",
        "        target!.deposit(from: <-source!.withdraw(amount: amount))",
        "    }",
        "}"
    ]
    let result = runAs(sender, String.join(lines, separator: "\n"), [receiver.address, amount])
    // Few tests look at this result, and none expects that the system contracts are missing.
    if result.status == Test.ResultStatus.failed {
        if let problem = Test.executeScript("import FlowToken from 0x3; access(all) fun main() {}", []).error {
            panic("FLOW cannot be moved: ".concat(problem.message))
        }
    }
    return result
}
