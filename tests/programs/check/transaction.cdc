// What a transaction's file may hold.
access(all) struct Helper {}  // expect error: invalid-top-level-declaration

transaction(callback: fun(): Void) {  // expect error: invalid-non-importable-transaction-parameter-type
    let total: Int

    prepare(signer: Address) {  // expect error: invalid-transaction-prepare-parameter-type
        self.total = 0
        let account = getAuthAccount<&Account>(signer)  // expect error: not-declared
    }

    execute {
        log(self)  // expect error: invalid-move
    }
}
