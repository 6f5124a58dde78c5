import Test
import BlockchainHelpers

access(all) let guest = Test.createAccount()

access(all) fun setup() {
    let error = Test.deployContract(name: "Guestbook", path: "../contracts/Guestbook.cdc", arguments: [])
    Test.expect(error, Test.beNil())
}

access(all) fun testANoteIsKept() {
    Test.expect(executeTransaction("../transactions/sign.cdc", ["Hello"], guest), Test.beSucceeded())
    let notes = executeScript("../scripts/read.cdc", [])
    Test.expect(notes, Test.beSucceeded())
    Test.assertEqual({guest.address: "Hello"}, notes.returnValue! as! {Address: String})
}

access(all) fun testAnEmptyNoteIsRefused() {
    let result = executeTransaction("../transactions/sign.cdc", [""], guest)
    Test.assertError(result, errorMessage: "must not be empty")
}
