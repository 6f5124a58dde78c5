// Addresses are eight bytes, padded on the left.

access(all) fun main() {
    let address = Address.fromBytes([0xCA, 0xFE])
    log(address.toString())  // expect: "0x000000000000cafe"
    log(address.toBytes())  // expect: [0, 0, 0, 0, 0, 0, 202, 254]
    log(Address.fromString("0xCafE") == address)  // expect: true
    log(Address.fromString("cafe"))  // expect: nil
    log(Address.fromString("0x00000000000000001"))  // expect: nil
    log(Address(UInt64.max))  // expect: 0xffffffffffffffff
    let tooLarge = 1 << 64
    log(Address(tooLarge))  // expect error: overflow
}
