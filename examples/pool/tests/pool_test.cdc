import Test

access(all) let member = Test.createAccount()

access(all) enum Kind: UInt8 {
    access(all) case deposit
    access(all) case earn
    access(all) case withdraw
}

access(all) struct Action {
    access(all) let kind: Kind
    access(all) let coins: UInt16

    init(_ kind: Kind, coins: UInt16) {
        self.kind = kind
        self.coins = coins
    }
}

/// The pool may refuse an action, and that is no bug.
access(all) fun perform(_ action: Action) {
    let name = ["deposit", "earn", "withdraw"][action.kind.rawValue]
    Test.executeTransaction(Test.Transaction(
        code: Test.readFile("../transactions/\(name).cdc"),
        authorizers: [member.address],
        signers: [member],
        arguments: [UInt(action.coins)]
    ))
}

/// The pool's coins and its shares.
access(all) fun totals(): [UInt] {
    return Test.executeScript(Test.readFile("../scripts/totals.cdc"), []).returnValue! as! [UInt]
}

access(all) fun setup() {
    Test.expect(Test.deployContract(name: "Pool", path: "../contracts/Pool.cdc", arguments: []), Test.beNil())
}

access(all) fun testTheFirstDepositSetsThePrice(coins: UInt16) {
    perform(Action(Kind.deposit, coins: coins))
    Test.assertEqual([UInt(coins), UInt(coins)], totals())
}

access(all) fun testSharesNeverLoseValue(actions: [Action]) {
    var before = totals()
    for action in actions {
        perform(action)
        let after = totals()
        // The two prices, multiplied out so that nothing is rounded here.
        Test.assert(after[0] * before[1] >= before[0] * after[1] || before[1] == 0, message: "the price fell")
        before = after
    }
}
