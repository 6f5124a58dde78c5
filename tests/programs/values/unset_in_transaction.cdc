// flags: --signer 0x1
transaction {
    let total: Int
    prepare(account: &Account) {
        self.total = self.total  // expect error: use-before-initialization
    }
}
