access(all) contract EVM {
    access(all) struct EVMAddress {
        access(all) let bytes: [UInt8; 20]
        init(bytes: [UInt8; 20]) { self.bytes = bytes }

        access(all) fun nonce(): UInt64 {
            return InternalEVM.nonce()
        }
    }

    access(all) struct EVMBytes {
        access(all) let value: [UInt8]
        init(_ value: [UInt8]) { self.value = value }
    }

    access(all) struct EVMBytes4 {
        access(all) let value: [UInt8; 4]
        init(_ value: [UInt8; 4]) { self.value = value }
    }

    access(all) fun pack(_ values: [AnyStruct]): String {
        return String.encodeHex(InternalEVM.encodeABI(values))
    }

    access(all) fun unpack(_ types: [Type], _ hex: String): [AnyStruct] {
        return InternalEVM.decodeABI(types: types, data: hex.decodeHex())
    }

    access(all) view fun toAtto(_ flow: UFix64): UInt { return InternalEVM.castToAttoFLOW(balance: flow) }
    access(all) view fun toFlow(_ atto: UInt): UFix64 { return InternalEVM.castToFLOW(balance: atto) }
}
