access(all) contract Tally {
    access(all) var count: Int

    access(all) fun bump() { self.count = self.count + 1 }
    access(all) fun home(): Address { return self.account.address }

    init() {
        log("initialised")
        self.count = 0
    }
}
