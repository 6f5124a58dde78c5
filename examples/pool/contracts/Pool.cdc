/// Members put in coins and get shares, and all that the pool earns raises the price of a share.
///
/// It has a bug, on purpose, of a kind that has drained real pools. `cvm test` finds it.
access(all) contract Pool {
    access(all) var coins: UInt
    access(all) var shares: UInt

    access(all) resource Stake {
        access(all) var shares: UInt

        init() {
            self.shares = 0
        }

        access(all) view fun worth(): UInt {
            return self.shares == 0 ? 0 : self.shares * Pool.coins / Pool.shares
        }

        access(all) fun deposit(coins: UInt) {
            let minted = Pool.sharesFor(coins: coins)
            self.shares = self.shares + minted
            Pool.shares = Pool.shares + minted
            Pool.coins = Pool.coins + coins
        }

        access(all) fun withdraw(coins: UInt) {
            pre {
                coins <= self.worth(): "the stake is worth less"
            }
            // The bug: this rounds down, in the member's favour. It should round up.
            let burned = Pool.sharesFor(coins: coins)
            self.shares = self.shares - burned
            Pool.shares = Pool.shares - burned
            Pool.coins = Pool.coins - coins
        }
    }

    access(all) view fun sharesFor(coins: UInt): UInt {
        return self.shares == 0 || self.coins == 0 ? coins : coins * self.shares / self.coins
    }

    access(all) fun earn(coins: UInt) {
        self.coins = self.coins + coins
    }

    access(all) fun openStake(): @Stake {
        return <- create Stake()
    }

    init() {
        self.coins = 0
        self.shares = 0
    }
}
