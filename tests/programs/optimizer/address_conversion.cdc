// `Address(n)` is a conversion to `UInt64` and no call, whatever the type of `n`.
// expect disasm: ToAddress
// expect no disasm: Address.init

access(all) fun fromAny(_ number: Integer): Address {
    return Address(number)
}

access(all) fun main() {
    let owners: {Address: Int} = {}
    for number in InclusiveRange(100, 120) {
        let owner: Address? = Address(number)
        owners[owner!] = number
    }
    log(owners.length)  // expect: 21
    log(owners[Address(111 as UInt8)])  // expect: 111
    log(Address(0xffffffffffffffff))  // expect: 0xffffffffffffffff
    log(Address(0x8000000000000000 as Word64) as AnyStruct)  // expect: 0x8000000000000000
    log(Address(7 as Int256).getType())  // expect: Type<Address>()
    log(fromAny(255 as UInt128))  // expect: 0x00000000000000ff
    let below = owners.length - 22
    log(Address(below))  // expect error: underflow
}
