// flags: --relaxed-access
resource Coin {}

transaction(c: Bool) {
    let spent: @Coin
    let forgotten: @Coin // expect error: resource-field-not-invalidated
    let skipped: @Coin // expect error: resource-field-not-invalidated
    let captured: @Coin // expect error: resource-capturing
    let unset: Int // expect error: field-uninitialized

    prepare() {
        self.spent <- create Coin()
        self.forgotten <- create Coin()
        self.skipped <- create Coin()
        self.captured <- create Coin()
        destroy self.spent // expect error: invalid-nested-resource-move
    }

    execute {
        destroy self.spent
        let later = fun () {
            destroy self.captured
        }
        if c { return }
        destroy self.skipped
    }

    post {
        self.spent.uuid > 0 // expect error: resource-use-after-invalidation
    }
}
