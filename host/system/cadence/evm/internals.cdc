// Members that are added to the EVM contract, in place of those of `InternalEVM` that need no EVM.
// The native functions are in stdlib/evm.

access(contract) view native fun internal_encodeABI(_ values: [AnyStruct]): [UInt8]
access(contract) view native fun internal_decodeABI(types: [Type], data: [UInt8]): [AnyStruct]

/// A FLOW is 10^18 attoflow, and a UFix64 counts in steps of 10^-8.
access(contract) view fun internal_castToAttoFLOW(balance: UFix64): UInt {
    return UInt.fromBigEndianBytes(balance.toBigEndianBytes())! * 10_000_000_000
}

/// Rounds down.
access(contract) view fun internal_castToFLOW(balance: UInt): UFix64 {
    let steps = balance / 10_000_000_000
    assert(steps <= UInt(UInt64.max), message: "the balance is more FLOW than a UFix64 can hold")
    return UFix64.fromBigEndianBytes(UInt64(steps).toBigEndianBytes())!
}
