/// Lends books for two weeks, and fines those who bring them back late.
access(all) contract Library {
    access(all) event Returned(title: String, fine: UFix64)

    access(all) let loanPeriod: UFix64
    access(self) let shelf: {String: Int}

    access(all) resource Loan {
        access(all) let title: String
        access(all) let due: UFix64

        init(title: String) {
            self.title = title
            self.due = getCurrentBlock().timestamp + Library.loanPeriod
        }
    }

    access(all) view fun copiesOf(_ title: String): Int {
        return self.shelf[title] ?? 0
    }

    access(all) view fun fineFor(daysLate: UInt64): UFix64 {
        if daysLate > 30 {
            return 15.0
        }
        return UFix64(daysLate) * 0.5
    }

    access(all) fun lend(_ title: String): @Loan {
        pre {
            self.copiesOf(title) > 0: "no copy of \(title) is on the shelf"
        }
        self.shelf[title] = self.copiesOf(title) - 1
        return <-create Loan(title: title)
    }

    access(all) fun takeBack(_ loan: @Loan) {
        let late = getCurrentBlock().timestamp.saturatingSubtract(loan.due)
        self.shelf[loan.title] = self.copiesOf(loan.title) + 1
        emit Returned(title: loan.title, fine: self.fineFor(daysLate: UInt64(late / 86400.0)))
        destroy loan
    }

    init(shelf: {String: Int}) {
        self.loanPeriod = 14.0 * 86400.0
        self.shelf = shelf
    }
}
