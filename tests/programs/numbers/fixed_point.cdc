// Fixed point truncates toward zero, and keeps the whole product in between.

access(all) fun main() {
    let rates: [Fix64] = [-1.0, 7.0, 90_000_000_000.0, 0.00000001]
    log(rates[0] / rates[1])  // expect: -0.14285714
    log(rates[2] * 0.75)  // expect: 67500000000.00000000
    log(rates[3] * rates[3])  // expect: 0.00000000
    log(rates[1] % -1.25)  // expect: 0.75000000

    let fine: [UFix128] = [1.0, 7.0]
    log(fine[0] / fine[1])  // expect: 0.142857142857142857142857
    log(fine[0] / fine[1] * fine[1])  // expect: 0.999999999999999999999999
    log(UFix128.max % 0.000000000000000000000010)  // expect: 0.000000000000000000000005

    // The quotient is out of range, and at 64 bits that is enough.
    log(rates[2] % rates[3])  // expect error: overflow
}
