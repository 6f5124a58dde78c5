access(all) fun main() {
    log(RLP.decodeString([0x05]))                          // expect: [5]
    log(RLP.decodeString([0x82, 1, 2]))                    // expect: [1, 2]
    log(RLP.decodeList([0xc4, 0x07, 0xc2, 0x81, 0x90]))    // expect: [[7], [194, 129, 144]]
    let long: [UInt8] = [0xb8, 56]
    while long.length < 58 { long.append(0) }
    log(RLP.decodeString(long).length)                     // expect: 56
    RLP.decodeString([0x81, 0x05])                         // expect error: rlp-decode-string
}
