// Changes one entry of the dictionary that fill_shelf.cdc stored.
import Token from 0x1

transaction(key: Int) {
    prepare(account: auth(BorrowValue) &Account) {
        let shelf = account.storage.borrow<&{Int: Token.Vault}>(from: /storage/shelf)!
        shelf[key]!.deposit(from: <-Token.faucet())
    }
}
