// Numbers to and from text and big-endian bytes.

access(all) fun main() {
    log(Int16.fromString("-0042"))  // expect: -42
    log(Int16.fromString("32768"))  // expect: nil
    log(UInt64.fromString("+7"))  // expect: nil
    log(UFix64.fromString("12.5"))  // expect: 12.50000000
    log(UFix64.fromString("12"))  // expect: nil
    log(Int.fromString("123456789012345678901234567890")! + 1)  // expect: 123456789012345678901234567891

    log((-2 as Int32).toBigEndianBytes())  // expect: [255, 255, 255, 254]
    log((32768).toBigEndianBytes())  // expect: [0, 128, 0]
    log((32768 as UInt).toBigEndianBytes())  // expect: [128, 0]
    log(Int32.fromBigEndianBytes([200]))  // expect: 200
    log(Int256.fromBigEndianBytes([200]))  // expect: -56
    log(UInt16.fromBigEndianBytes([0, 0, 1]))  // expect: nil
}
