import Test
import BlockchainHelpers
import "Tally"
import "chain_helpers.cdc"

access(all) let second = Test.createAccount()
access(all) var start: UInt64 = 0

access(all) fun total(): AnyStruct {
    return evaluate("import Tally from \"anywhere.cdc\"", "Tally.total")
}

access(all) fun add(_ amount: Int): Test.Transaction {
    return using("Tally", "Tally.add(\(amount))")
}

access(all) fun additions(): Int {
    return Test.eventsOfType(Type<Tally.Added>()).length
}

access(all) fun setup() {
    Test.expectFailure(fun () { Tally.total }, errorMessageSubstring: "failed to load contract")
    Test.assertError(Test.executeTransaction(add(1)), errorMessage: "Tally is not deployed")
    Test.expect(Test.deployContract(name: "Tally", path: "contracts/Tally.cdc", arguments: [10]), Test.beNil())
    start = getCurrentBlockHeight()
}

access(all) fun afterEach() {
    Test.reset(to: start)
}

access(all) fun testAccounts() {
    Test.assertEqual([0x1, 0x1a, 0x1b] as [Address], [Test.serviceAccount().address, first.address, second.address])
    Test.assertEqual(Address(0x1c), Test.createAccount().address)
    Test.assertEqual(start + 2, getCurrentBlockHeight())
    Test.assertEqual(start + 2, getCurrentBlock().height)
    Test.assertEqual(Test.getAccount(0x19).publicKey, evaluate("", "getAccount(0x19).keys.get(keyIndex: 0)!.publicKey"))
    Test.expectFailure(fun () { Test.getAccount(0x1d) }, errorMessageSubstring: "was not found")
}

access(all) fun testValuesKeepTheirTypes() {
    Test.assertEqual([] as [String], evaluate("", "[] as [String]"))
    Test.assertEqual({"a": 1 as Int?}, evaluate("", "{\"a\": 1 as Int?}"))
    Test.assertEqual(Type<&Tally.Entry>(), evaluate("import \"Tally\"", "Type<&Tally.Entry>()"))
    Test.assertEqual([[1]], evaluate("", "[&[1] as &[Int]]"))
    Test.assert(evaluate("access(all) struct Own {}", "Own()").getType().identifier.contains("Own"))
    let echo = "import \"Tally\"\naccess(all) fun main(e: Tally.Entry?, none: [UInt8]): Tally.Entry? { return e }"
    Test.assertEqual(Tally.Entry([1]), Test.executeScript(echo, [Tally.Entry([1]), []]).returnValue!)
    Test.expect(Test.executeScript(echo, [nil, []]).returnValue, Test.beNil())
    Test.assertError(Test.executeScript(echo, [1, []]), errorMessage: "invalid argument")
}

access(all) fun testAFailedTransactionLeavesOnlyABlock() {
    let result = Test.executeTransaction(using("Tally", "Tally.add(1); Tally.add(0)"))
    Test.expect(result, Test.beFailed())
    Test.assertError(result, errorMessage: "error: pre-condition failed: only what is positive")
    Test.assertEqual(10, total())
    Test.assertEqual(0, additions())
    Test.assertEqual(start + 1, getCurrentBlockHeight())
}

access(all) fun testAuthorizersMustSign() {
    let code = "transaction { prepare(account: &Account) {} }"
    let unsigned = Test.Transaction(code: code, authorizers: [first.address], signers: [second], arguments: [])
    Test.assertError(Test.executeTransaction(unsigned), errorMessage: "authorization failed")
    let service = Test.Transaction(code: code, authorizers: [0x1], signers: [], arguments: [])
    Test.expect(Test.executeTransaction(service), Test.beSucceeded())
    Test.assertError(Test.executeScript(code, []), errorMessage: "this is a transaction")
}

access(all) fun testTheQueue() {
    Test.expect(Test.executeNextTransaction(), Test.beNil())
    Test.addTransaction(add(1))
    Test.expectFailure(fun () { Test.commitBlock() }, errorMessageSubstring: "cannot be committed")
    Test.expect(Test.executeNextTransaction()!, Test.beSucceeded())
    Test.assertEqual(0, additions())
    Test.commitBlock()
    Test.expect(Test.executeTransactions([add(2), add(3)]), Test.haveElementCount(2))
    Test.assertEqual(start + 2, getCurrentBlockHeight())
    Test.assertEqual(3, additions())
    Test.assertEqual(3, (Test.events().removeLast() as! Tally.Added).amount)
}

access(all) fun testLogs() {
    Test.executeTransaction(using("Tally", "log(\"text\"); log([\"text\"])"))
    Test.assertEqual(["text", "[\"text\"]"], Test.logs())
}

access(all) fun testSnapshots() {
    Test.executeTransaction(add(1))
    Test.createSnapshot(name: "eleven")
    Test.reset(to: start)
    Test.executeTransactions([add(2), add(3)])
    Test.loadSnapshot(name: "eleven")
    Test.assertEqual(11, total())
    Test.assertEqual(1, additions())
    Test.expectFailure(fun () { Test.loadSnapshot(name: "none") }, errorMessageSubstring: "does not exist")
    Test.expectFailure(fun () { Test.reset(to: start + 2) }, errorMessageSubstring: "the latest block is")
}

access(all) fun amountsAdded(): [Int] {
    return Test.eventsOfType(Type<Tally.Added>()).map(fun (each: AnyStruct): Int {
        return (each as! Tally.Added).amount
    })
}

access(all) fun testSnapshotsOnTwoBranchesKeepTheirOwnEvents() {
    Test.executeTransaction(add(1))
    Test.createSnapshot(name: "trunk")
    Test.executeTransactions([add(2), add(3)])
    Test.executeTransaction(add(4))
    Test.createSnapshot(name: "left")
    let eventsOnTheLeft = Test.events().length
    Test.loadSnapshot(name: "trunk")
    Test.executeTransaction(add(5))
    Test.createSnapshot(name: "right")

    Test.addTransaction(add(6))
    Test.executeNextTransaction()
    Test.loadSnapshot(name: "left")
    Test.commitBlock()
    Test.assertEqual([1, 2, 3, 4], amountsAdded())
    Test.assertEqual(eventsOnTheLeft, Test.events().length)
    Test.loadSnapshot(name: "right")
    Test.assertEqual([1, 5], amountsAdded())
    Test.assertEqual(start + 2, getCurrentBlockHeight())
    Test.assertEqual(16, total())
}

access(all) fun testTime() {
    Test.freezeTime()
    Test.commitBlock()
    let before = getCurrentBlock().timestamp
    Test.moveTime(by: 100.9)
    Test.assertEqual(before + 100.0, evaluate("", "getCurrentBlock().timestamp"))
    Test.moveTime(by: -40.0)
    Test.assertEqual(before + 60.0, getCurrentBlock().timestamp)
    Test.unfreezeTime()
}

access(all) fun testDeployingAgainUpdates() {
    Test.expect(Test.deployContract(name: "Tally", path: "contracts/TallyUpdated.cdc", arguments: []), Test.beNil())
    Test.assertEqual(12, evaluate("import \"Tally\"", "Tally.total + Tally.version()"))
    Test.reset(to: start)
    Test.expect(Test.executeTransaction(using("Tally", "Tally.version()")), Test.beFailed())
}

access(all) fun testDeploymentsThatFail() {
    Test.assert(Test.deployContract(name: "Other", path: "contracts/Tally.cdc", arguments: [])!.message.contains("alias"))
    Test.assert(Test.deployContract(name: "Tally", path: "absent.cdc", arguments: [])!.message.contains("absent.cdc"))
    Test.expectFailure(fun () { Test.readFile("absent.cdc") }, errorMessageSubstring: "absent.cdc")
}

access(all) fun testTheTestHasItsOwnCopyOfAContract() {
    Tally.add(5)
    Test.executeTransaction(add(1))
    Test.assertEqual(15, Tally.total)
    Test.assertEqual(11, total())
}
