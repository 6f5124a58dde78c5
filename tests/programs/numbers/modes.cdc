// The same sum wraps, saturates or aborts, at the narrowest and the widest width.

access(all) fun main() {
    let ones: [Int] = [1]
    log(Word8.max + Word8(ones[0]))  // expect: 0
    log(Word256.min - Word256(ones[0]) == Word256.max)  // expect: true
    log(UInt8.max.saturatingAdd(UInt8(ones[0])))  // expect: 255
    log(Int256.min.saturatingSubtract(Int256(ones[0])) == Int256.min)  // expect: true
    log(Int128.max.saturatingMultiply(-2))  // expect: -170141183460469231731687303715884105728
    log(Fix64.min.saturatingAdd(-0.5))  // expect: -92233720368.54775808
    log(UInt256.max + UInt256(ones[0]))  // expect error: overflow
}
