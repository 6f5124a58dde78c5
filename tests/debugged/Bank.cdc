// The project that the debugger's tests step through. They find a line by the name in its comment.
access(all) contract Bank {
    access(all) event Paid(amount: UFix64)

    access(all) enum Kind: UInt8 {
        access(all) case small
        access(all) case large
    }

    access(all) struct Receipt {
        access(all) let kind: Kind
        access(all) let notes: {String: [UFix64]}

        view init(amount: UFix64) {
            self.kind = amount < 5.0 ? Kind.small : Kind.large
            self.notes = {"amounts": [amount, 0.5]} // notes
        }
    }

    access(all) resource interface Payer {
        access(all) var balance: UFix64

        access(all) fun pay(_ wanted: UFix64): @Purse {
            pre { wanted <= self.balance: "too much" } // inherited
        }
    }

    access(all) resource Purse: Payer {
        access(all) var balance: UFix64

        view init(balance: UFix64) {
            self.balance = balance
        }

        access(all) fun pay(_ amount: UFix64): @Purse {
            let receipt = Receipt(amount: amount) // receipt
            self.balance = self.balance - amount // subtract
            Bank.payments = Bank.payments + 1 // count
            emit Paid(amount: amount)
            return <-create Purse(balance: amount)
        }
    }

    access(all) var payments: Int
    access(self) let secret: String

    access(all) view fun open(): @Purse {
        return <-create Purse(balance: 10.0)
    }

    init() {
        self.payments = 0 // init
        self.secret = "swordfish"
    }
}
