// Stores one dictionary of many vaults.
import Token from 0x1

transaction(count: Int) {
    prepare(account: auth(SaveValue) &Account) {
        let shelf: @{Int: Token.Vault} <- {}
        for key in InclusiveRange(1, count) {
            shelf[key] <-! Token.faucet()
        }
        account.storage.save(<-shelf, to: /storage/shelf)
    }
}
