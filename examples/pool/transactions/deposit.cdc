import "Pool"

transaction(coins: UInt) {
    prepare(member: auth(Storage) &Account) {
        if member.storage.type(at: /storage/stake) == nil {
            member.storage.save(<- Pool.openStake(), to: /storage/stake)
        }
        member.storage.borrow<&Pool.Stake>(from: /storage/stake)!.deposit(coins: coins)
    }
}
