// flags: --relaxed-access 5
// A closure whose code is known is inlined into the loop that calls it, and is never made.
// expect no disasm: CallValue
// expect no disasm: NewClosure
fun main(offset: Int) {
    log([1, 2, 3].map(fun (each: Int): Int { return each + offset }))  // expect: [6, 7, 8]
}
