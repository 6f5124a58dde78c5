import "Pool"

transaction(coins: UInt) {
    prepare(member: auth(BorrowValue) &Account) {
        let stake = member.storage.borrow<&Pool.Stake>(from: /storage/stake) ?? panic("there is no stake")
        stake.withdraw(coins: coins)
    }
}
