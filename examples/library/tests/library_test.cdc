import Test
import BlockchainHelpers
import "Library"

access(all) let ada = Test.createAccount()
access(all) let ben = Test.createAccount()

access(all) fun setup() {
    let error = Test.deployContract(name: "Library", path: "../contracts/Library.cdc", arguments: [{"Emma": 1}])
    Test.expect(error, Test.beNil())
    Test.expect(executeTransaction("../transactions/borrow.cdc", ["Emma"], ada), Test.beSucceeded())
    Test.createSnapshot(name: "lent")
}

access(all) fun beforeEach() {
    Test.loadSnapshot(name: "lent")
}

access(all) fun testTheLastCopyIsLentOnce() {
    Test.assertEqual(0, executeScript("../scripts/copies.cdc", ["Emma"]).returnValue!)
    let result = executeTransaction("../transactions/borrow.cdc", ["Emma"], ben)
    Test.assertError(result, errorMessage: "no copy of Emma")
}

access(all) fun testALateReturnIsFined() {
    Test.moveTime(by: 18.0 * 86400.0)
    Test.expect(executeTransaction("../transactions/bring_back.cdc", [], ada), Test.beSucceeded())
    let returned = Test.eventsOfType(Type<Library.Returned>())[0] as! Library.Returned
    Test.assertEqual(2.0, returned.fine)
}

access(all) fun testOneDayCostsAHalf() {
    Test.assertEqual(0.5, Library.fineFor(daysLate: 1))
}
