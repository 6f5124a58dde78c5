access(all) fun both(_ a: Bool, _ b: Bool): Bool { return a && b }

access(all) fun main() {
    let one = 1
    let none: Int? = nil
    log(2 + 3 * 4 - 6 / 2 % 2) // expect: 13
    log(1 << 2 + 1) // expect: 8
    log(64 >> 2 >> one) // expect: 8
    log(1 | 6 ^ 3 & 5) // expect: 7
    log(none ?? none ?? 1 + 1) // expect: 2
    log(false == false < false) // expect: false
    log(true || false && false) // expect: true
    log(false ? 1 : false ? 2 : 3) // expect: 3
    log(-128 as Int8) // expect: -128
    log(- -one) // expect: 1
    log(one as? Int ?? 0) // expect: 1
    log(one as Int < 2) // expect: true
    log(both(one < 2, 3 > one)) // expect: true
    log(Type<{String: [Capability<&Int>]}>() == Type<Int>()) // expect: false
}
