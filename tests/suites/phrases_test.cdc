// The words by which suites know Flow's errors.
import Test

access(all) fun expectPhrase(_ body: String, _ phrase: String) {
    let code = "access(all) fun main(flag: Bool, count: UInt8) { \(body) }"
    Test.assertError(Test.executeScript(code, [true, UInt8(1)]), errorMessage: phrase)
}

access(all) fun testArguments() {
    let code = "access(all) fun main(flag: Bool, count: UInt8) {}"
    Test.assertError(Test.executeScript(code, [true, "1"]), errorMessage: "invalid argument at index 1: expected value of type `UInt8`")
    Test.assertError(Test.executeScript(code, []), errorMessage: "entry point parameter count mismatch")
}

access(all) fun testAborts() {
    expectPhrase("\"abc\".decodeHex()", "non-even length")
    expectPhrase("InclusiveRange(1, 2, step: 0)", "InclusiveRange construction failed")
}

access(all) fun testStaticErrors() {
    expectPhrase("getAccount(0x1).keys.revoke(keyIndex: 0)", "cannot access `revoke` because function requires `Keys | RevokeKey` authorization")
    expectPhrase("flag.size", "value of type `Bool` has no member `size`")
    expectPhrase("let a: Missing = 1", "cannot find type in this scope: `Missing`")
    expectPhrase("missing()", "cannot find variable in this scope: `missing`")
    expectPhrase("let a: Int = flag", "mismatched types")
}
