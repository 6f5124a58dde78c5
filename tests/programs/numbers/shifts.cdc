// A left shift drops bits at a fixed width, and never overflows.

access(all) fun main() {
    let amounts: [Int8] = [2, 8, 100, -3]
    log(Int8(96) << amounts[0])  // expect: -128
    log(Int8(96) << amounts[1])  // expect: 0
    log(Int8(-96) >> amounts[2])  // expect: -1
    log((3 as UInt128) << 127)  // expect: 170141183460469231731687303715884105728
    log(3 << 70)  // expect: 3541774862152233910272

    // As on Flow, the wide signed types take their sign from the highest byte in use.
    log((1 as Int128) << 14)  // expect: 16384
    log((1 as Int128) << 15)  // expect: -32768
    log(Int8(1) << amounts[3])  // expect error: negative-shift
}
