// Negation is the one operator that takes a number of an abstract type. The value's own type decides.
access(all) fun negate(_ number: SignedNumber): SignedNumber {
    return -number  // expect error: overflow
}

access(all) fun main() {
    let integer: SignedInteger = 5
    let fraction: SignedFixedPoint = -1.5
    log(-integer)  // expect: -5
    log(-fraction)  // expect: 1.50000000
    log(negate(Int8(7)).getType())  // expect: Type<Int8>()
    log(negate(Int256.max))  // expect: -57896044618658097711785492504343953926634992332820282019728792003956564819967
    log(negate(Fix128(2.5)))  // expect: -2.500000000000000000000000
    negate(Int8.min)
}
