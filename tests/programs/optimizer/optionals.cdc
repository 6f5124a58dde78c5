// flags: --relaxed-access 8
// An optional that is made only to be tested again is never made.
// expect no disasm: Unwrap
fun main(number: UInt64) {
    let wrapped: UInt64? = number
    log((wrapped ?? 0) / 2 == 4)  // expect: true
}
