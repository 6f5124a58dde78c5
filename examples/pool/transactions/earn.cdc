import "Pool"

transaction(coins: UInt) {
    prepare(payer: &Account) {
        Pool.earn(coins: coins)
    }
}
