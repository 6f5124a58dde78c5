// An auction whose bids are resources, so that the compiler proves that no coin is lost or counted twice.
// flags: '{"Ada": 12.5, "Bo": 20.0, "Cy": 15.0}'

access(all) entitlement Spend

access(all) event Outbid(bidder: String, by: UFix64)

access(all) resource Purse {
    access(all) var balance: UFix64

    init(balance: UFix64) {
        self.balance = balance
    }

    access(Spend) fun withdraw(amount: UFix64): @Purse {
        pre { amount <= self.balance: "the purse holds only \(self.balance)" }
        self.balance = self.balance - amount
        return <-create Purse(balance: amount)
    }

    access(all) fun deposit(from: @Purse) {
        post { self.balance == before(self.balance + from.balance) }
        self.balance = self.balance + from.balance
        destroy from
    }
}

access(all) resource Auction {
    access(all) var leader: String?
    access(self) var highest: @Purse
    // Unlike the reference that pays, this one cannot withdraw.
    access(self) var refundTo: &Purse?

    init() {
        self.leader = nil
        self.highest <- create Purse(balance: 0.0)
        self.refundTo = nil
    }

    access(all) view fun price(): UFix64 {
        return self.highest.balance
    }

    access(all) fun bid(name: String, amount: UFix64, from purse: auth(Spend) &Purse) {
        pre { amount > self.price(): "a bid must beat the price" }
        let beaten <- self.highest <- purse.withdraw(amount: amount)
        if let loser = self.refundTo {
            emit Outbid(bidder: self.leader!, by: amount - beaten.balance)
            loser.deposit(from: <-beaten)
        } else {
            destroy beaten
        }
        self.leader = name
        self.refundTo = purse
    }
}

access(all) fun main(offers: {String: UFix64}): String {
    let purses: @{String: Purse} <- {}
    let auction <- create Auction()
    for name in offers.keys {
        purses[name] <-! create Purse(balance: 100.0)
        let offer = offers[name]!
        if offer > auction.price() {
            auction.bid(name: name, amount: offer, from: (&purses[name] as auth(Spend) &Purse?)!)
        }
    }

    for name in purses.keys {
        log("\(name) has \(purses[name]?.balance ?? 0.0)")
    }
    // expect: "Ada has 100.00000000"
    // expect: "Bo has 80.00000000"
    // expect: "Cy has 100.00000000"

    let winner = auction.leader ?? "Nobody"
    let outcome = "\(winner) wins at \(auction.price())"
    destroy auction
    destroy purses
    return outcome // expect: "Bo wins at 20.00000000"
}
