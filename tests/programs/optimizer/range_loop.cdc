// flags: --relaxed-access 3
// A loop over a range makes no range, and tests only at its end.
// expect no disasm: InclusiveRange
// expect disasm: JumpIfNotEqual
fun main(count: Int) {
    var digits = 0
    for digit in InclusiveRange(1, count) { digits = digits * 10 + digit }
    for digit in InclusiveRange(count, 1) { digits = digits * 10 + digit }
    log(digits)  // expect: 123321
}
