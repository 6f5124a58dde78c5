// flags: --signer 0x1
transaction {
    var count: Int

    prepare(account: &Account) {
        post { before(account.address) == account.address }
        self.count = 1
    }

    execute {
        self.count = 2
        log(self.count)  // expect: 2
    }

    post { before(self.count) == 1 }  // expect warning: rejected-by-flow
}
