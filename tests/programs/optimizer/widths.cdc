// flags: --relaxed-access 200 200
// Each width has its own checked, wrapping and saturating opcodes, and a small constant is an operand.
// expect disasm: WrappingAdd.Word8
// expect disasm: SaturatingAdd.UInt8
// expect disasm: Subtract.UInt8
// expect no disasm: Constant
fun main(checked: UInt8, wrapping: Word8) {
    log(wrapping + 100)  // expect: 44
    log(checked.saturatingAdd(100))  // expect: 255
    log(checked - 201)  // expect error: underflow
}
