// Members that the EVM contract has only in tests. They are declared so that code which names them compiles.

access(all) fun store(target: EVMAddress, slot: String, value: String) {
    panic("cvm has no EVM, so there is no storage to write")
}

access(all) view fun load(target: EVMAddress, slot: String): [UInt8] {
    panic("cvm has no EVM, so there is no storage to read")
}

access(all) fun runTxAs(from: EVMAddress, to: EVMAddress, data: [UInt8], gasLimit: UInt64, value: Balance): Result {
    panic("cvm has no EVM to run a transaction")
}
