// A currency. Coins live in vaults, vaults live in accounts, and only a vault's owner can withdraw.
access(all) contract Coin {
    access(all) entitlement Spend

    access(all) event Moved(amount: UFix64, from: Address?, to: Address?)

    access(all) resource Vault {
        access(all) var balance: UFix64

        init(balance: UFix64) {
            self.balance = balance
        }

        access(Spend) fun send(_ amount: UFix64, to recipient: &Vault) {
            pre { amount <= self.balance: "the vault holds only \(self.balance)" }
            self.balance = self.balance - amount
            recipient.credit(amount)
            emit Moved(amount: amount, from: self.owner?.address, to: recipient.owner?.address)
        }

        access(contract) fun credit(_ amount: UFix64) {
            self.balance = self.balance + amount
        }
    }

    access(all) let welcomeGift: UFix64

    access(all) fun newVault(): @Vault {
        return <-create Vault(balance: self.welcomeGift)
    }

    init(welcomeGift: UFix64) {
        self.welcomeGift = welcomeGift
    }
}
