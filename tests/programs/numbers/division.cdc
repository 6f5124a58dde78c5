// Division truncates toward zero, and a remainder has the sign of the dividend.

access(all) fun main() {
    let values: [Int] = [-17, 5, -100_000_000_000_000_000_003]
    log(values[0] / values[1])  // expect: -3
    log(values[0] % values[1])  // expect: -2
    log(values[1] % values[0])  // expect: 5
    log(values[2] / values[1])  // expect: -20000000000000000000
    log(values[2] % values[1])  // expect: -3

    let narrow: [Int16] = [Int16.min, -1]
    log(narrow[0] % narrow[1])  // expect: 0
    log(narrow[0].saturatingDivide(narrow[1]))  // expect: 32767
    log(narrow[0] / narrow[1])  // expect error: overflow
}
