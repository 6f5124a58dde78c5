import Test
import BlockchainHelpers
import "chain_helpers.cdc"

access(all) let start = getCurrentBlockHeight()

access(all) fun afterEach() {
    Test.reset(to: start)
}

access(all) fun testNothingIsDeployedUntilItIsNeeded() {
    Test.assertEqual(1000000000.0, getFlowBalance(account: Test.serviceAccount()))
    Test.assertEqual([] as [String], evaluate("", "getAccount(0x3).contracts.names"))
    Test.assertEqual(["FlowToken"], evaluate("import \"FungibleToken\"", "getAccount(0x3).contracts.names"))
    Test.assertEqual(start, getCurrentBlockHeight())
}

access(all) fun testOldAndNewAccountsHaveVaults() {
    Test.expect(mintFlow(to: first, amount: 5.0), Test.beSucceeded())
    Test.expect(burnFlow(from: first, amount: 2.0), Test.beSucceeded())
    Test.expect(burnFlow(from: first, amount: 4.0), Test.beFailed())
    Test.assertEqual(3.0, getFlowBalance(account: first))
    Test.assertEqual(999999997.0, getAccount(0x1).balance)
    Test.expect(mintFlow(to: Test.createAccount(), amount: 1.0), Test.beSucceeded())
}

access(all) fun testAnAliasDoesNotReachSystemContracts() {
    Test.expect(Test.deployContract(name: "Burner", path: "contracts/Burner.cdc", arguments: []), Test.beNil())
    Test.assertEqual(
        ["project", "system"],
        evaluate("import \"Burner\"\nimport \"FlowToken\"", "[Burner.origin(), FlowToken.burner()]")
    )
}

access(all) fun testTheAccountApiFindsThem() {
    Test.assertEqual(true, evaluate("", "getAccount(0x1).contracts.get(name: \"Burner\") != nil"))
}

access(all) fun testInitialiserArguments() {
    Test.assertEqual(UInt64(1000), evaluate("import NodeVersionBeacon from 0x1", "NodeVersionBeacon.period"))
}

access(all) fun testParametersAreThoseOfTheEmulator() {
    Test.assertEqual([1.0, 0.00001, 0.0], evaluate("import \"FlowFees\"", "FlowFees.costs"))
    Test.assertEqual([0.0, 0.0], evaluate("import \"FlowStorageFees\"", "FlowStorageFees.price"))
    Test.assertEqual(UInt64(UInt32.max), evaluate("import \"FlowExecutionParameters\"", "FlowExecutionParameters.memoryLimit()"))
    let minter = "getAuthAccount<auth(Storage) &Account>(0x1).storage.type(at: /storage/flowTokenMinter)"
    Test.assertEqual(true, evaluate("import \"FlowToken\"", "\(minter) != nil"))
}

access(all) fun testWhatNeedsAnEvmSaysSo() {
    let address = "EVM.EVMAddress(bytes: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1])"
    Test.expect(Test.executeTransaction(using("EVM", address)), Test.beSucceeded())
    Test.assertError(Test.executeTransaction(using("EVM", "\(address).nonce()")), errorMessage: "no EVM")
}

access(all) fun testEachBlockHasASourceOfRandomnessEvenBeforeTheBeaconIsNeeded() {
    Test.executeTransaction(using("RandomBeaconHistory", ""))
    Test.commitBlock()
    let sources = evaluate("import \"RandomBeaconHistory\"", "RandomBeaconHistory.sources") as! {UInt64: [UInt8]}
    Test.expect(sources, Test.haveElementCount(Int(start) + 2))
    Test.assert(sources[1]! != sources[start + 2]!)
}

access(all) fun testScheduledTransactionsRunOneByOne() {
    Test.executeTransaction(using("FlowTransactionScheduler", "FlowTransactionScheduler.schedule([12, 13, 14])"))
    let executed = CompositeType("A.0000000000000001.FlowTransactionScheduler.Executed")!
    Test.expect(Test.eventsOfType(executed), Test.haveElementCount(2))
}
