// Conversions wrap into Words, round fractions, and otherwise abort.

access(all) fun main() {
    let numbers: [Number] = [300, -2.75, -2.75 as Fix128, 1 << 128]
    log(Word8(numbers[0]))  // expect: 44
    log(UFix64(numbers[0]))  // expect: 300.00000000
    log(Int(numbers[1]))  // expect: -2
    log(Int(numbers[2]))  // expect: -3
    log(Fix128(numbers[1]))  // expect: -2.750000000000000000000000
    log(Word128(numbers[3]))  // expect: 0
    log(numbers[1].toString())  // expect: "-2.75000000"
    log(UInt32(numbers[1]))  // expect error: underflow
}
