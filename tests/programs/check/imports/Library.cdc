access(all) contract Library {
    access(all) event Lent()
    access(all) resource Book {}
    access(all) let shelves: [Int]
    access(contract) let ledger: Int
    init() {
        self.shelves = []
        self.ledger = 0
    }
}
