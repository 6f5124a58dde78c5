import Test

access(all) struct Point {
    access(all) let x: Int

    init(_ x: Int) {
        self.x = x
    }
}

access(all) let numbers = [1, 2, 3]

access(all) fun fails(_ text: String, _ action: fun(): Void) {
    Test.expectFailure(action, errorMessageSubstring: text)
}

access(all) view fun assertInView() {
    Test.assert(true)
    Test.assert(true, message: "unused")
}

access(all) fun testAssertAndFail() {
    assertInView()
    fails("assertion failed", fun () { Test.assert(false) })
    fails("assertion failed: why", fun () { Test.assert(false, message: "why") })
    fails("assertion failed", fun () { Test.fail() })
    fails("assertion failed: why", fun () { Test.fail(message: "why") })
}

access(all) fun testAssertEqualComparesTypesAndThenValues() {
    Test.assertEqual(Point(1), Point(1))
    Test.assertEqual({1: [true], 2: [false]}, {2: [false], 1: [true]})
    Test.assertEqual(nil, nil as Int?)
    fails("not equal: expected: \"a\", actual: \"b\"", fun () { Test.assertEqual("a", "b") })
    fails("not equal types: expected: Int, actual: Int?", fun () { Test.assertEqual(1, 1 as Int?) })
    fails("not equal types: expected: Int8, actual: UInt8", fun () { Test.assertEqual(Int8(1), UInt8(1)) })
}

access(all) fun testExpectFailure() {
    fails("overflow", fun () { UInt8.max + UInt8(numbers.length) })
    // A suite may look for our words, or for Flow's.
    fails("there is no input", fun () { RLP.decodeList([]) })
    fails("input data is empty", fun () { RLP.decodeList([]) })
    fails("modulo argument cannot be zero", fun () { revertibleRandom<UInt8>(modulo: 0) })
    let check = Test.assert
    check(true)
    fails("assertion failed", fun () { [Test.fail][0]() })
    fails("was meant to fail", fun () { fails("", fun () {}) })
    fails("failed without saying \"b\"", fun () { fails("b", fun () { panic("x") }) })
}

access(all) fun testALoopThatAbortsLeavesItsArrayFree() {
    fails("panic", fun () { for number in numbers { panic("stop") } })
    numbers.append(4)
    Test.assertEqual(4, numbers.removeLast())
}

access(all) fun testMatchers() {
    Test.expect(Point(1), Test.equal(Point(1)))
    Test.expect<Int8>(1, Test.equal<Int8>(1))
    Test.expect(1, Test.not(Test.equal(1 as Int?)))
    Test.expect(2.5, Test.beGreaterThan(2.0).and(Test.beLessThan(3.0)))
    Test.expect(2, Test.not(Test.beGreaterThan(2).or(Test.beLessThan(2))))
    Test.expect(nil as Int?, Test.beNil())
    Test.expect(0, Test.not(Test.beNil()))
    Test.expect([] as [Int], Test.beEmpty())
    Test.expect({"a": 1}, Test.haveElementCount(1).and(Test.contain("a")).and(Test.not(Test.contain(1))))
    Test.expect(numbers, Test.contain(2).and(Test.not(Test.contain(9))))
    Test.expect(1, Test.not(Test.beSucceeded().or(Test.beFailed())))
    fails("needs an array or a dictionary", fun () { Test.expect("text", Test.beEmpty()) })
    fails("given value is: 3 (Int), expected: (1 (Int) or nil)", fun () {
        Test.expect(3, Test.equal(1).or(Test.beNil()))
    })
}

access(all) fun testCustomMatchers() {
    let beEven = Test.newMatcher(fun (_ value: Int): Bool { return value % 2 == 0 })
    Test.expect(2, beEven)
    Test.assert(!beEven.test(3))
    Test.expect(3, Test.newMatcher<Int>(fun (_ value: Int): Bool { return value == 3 }))
    Test.expect("a", Test.Matcher(test: fun (value: AnyStruct): Bool { return true }))
    fails("expected `Int`, found `String`", fun () { Test.expect("a", beEven) })
}

access(all) fun testTheBackendInterfaceIsDeclared() {
    let backend: {Test.BlockchainBackend}? = nil
    let failure: Test.Error? = backend?.loadSnapshot(name: "none") ?? nil
    Test.expect(failure, Test.beNil())
    Test.assertEqual("{I.Test.Test.BlockchainBackend}", Type<{Test.BlockchainBackend}>().identifier)
}
