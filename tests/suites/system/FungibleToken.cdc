access(all) contract interface FungibleToken {
    access(all) entitlement Withdraw

    access(all) resource interface Receiver {
        access(all) fun deposit(from: @{Receiver})
    }
}
