// flags: --signer 0x1
// A failed `tryUpdate` changes nothing, and a contract with an enum cannot be removed.
transaction {
    prepare(account: auth(Contracts) &Account) {
        let contracts = account.contracts
        let code = "access(all) contract C { access(all) enum E: UInt8 { access(all) case a }\n init(n: Int) { log(n) } }"
        let deployed = contracts.add(name: "C", code: code.utf8, 7)  // expect: 7
        log(deployed.publicTypes())  // expect: [Type<A.0000000000000001.C.E>()]
        log(contracts.names)  // expect: ["C"]
        log(contracts.borrow<&AnyStruct>(name: "C") != nil)  // expect: true
        log(contracts.tryUpdate(name: "C", code: "access(all) contract C {}".utf8).deployedContract)  // expect: nil
        log(contracts.get(name: "C")!.code == code.utf8)  // expect: true
        log(contracts.remove(name: "D"))  // expect: nil
        contracts.remove(name: "C")  // expect error: contract-removal
    }
}
