// Pays from the signer's vault into that of another account.
import "Coin"

transaction(amount: UFix64, to: Address) {
    let source: auth(Coin.Spend) &Coin.Vault

    prepare(sender: auth(BorrowValue) &Account) {
        self.source = sender.storage.borrow<auth(Coin.Spend) &Coin.Vault>(from: /storage/coins)
            ?? panic("the sender has no vault")
    }

    execute {
        let target = getAccount(to).capabilities.borrow<&Coin.Vault>(/public/coins)
            ?? panic("the recipient has no vault")
        self.source.send(amount, to: target)
    }
}
