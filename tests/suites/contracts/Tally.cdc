access(all) contract Tally {
    access(all) event Added(amount: Int)

    access(all) struct Entry {
        access(all) let amounts: [Int]

        init(_ amounts: [Int]) {
            self.amounts = amounts
        }
    }

    access(all) var total: Int

    access(all) fun add(_ amount: Int) {
        pre { amount > 0: "only what is positive" }
        self.total = self.total + amount
        emit Added(amount: amount)
    }

    init(start: Int) {
        self.total = start
    }
}
