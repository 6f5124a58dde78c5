// flags: --relaxed-access
// Constants fold across variables and calls, but an operation that aborts is left to do so.
// expect no disasm: Multiply
// expect no disasm: JumpIfLess
// expect disasm: Add.UInt8
let width = 6

fun main() {
    let area = width * 7
    if area < 10 {
        log("small")
    }
    log(area)  // expect: 42
    let nearlyFull: UInt8 = 200
    log(nearlyFull + 100)  // expect error: overflow
}
