// flags: --signer 0x1
// The arguments after the code go to the initializer, also when `add` is called through a value.
transaction {
    prepare(account: auth(Contracts) &Account) {
        let add = account.contracts.add
        add("Plain", "access(all) contract Plain {}".utf8)
        add("Sum", "access(all) contract Sum { init(a: Int, b: UInt8) { log(a + Int(b)) } }".utf8, 4, 5 as UInt8)
        // expect: 9
        log(account.contracts.names)  // expect: ["Plain", "Sum"]
        panic("no events")  // expect error: panic
    }
}
