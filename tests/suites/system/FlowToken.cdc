import "FungibleToken"
import "Burner"

access(all) contract FlowToken {
    access(all) resource Vault: FungibleToken.Receiver {
        access(all) var balance: UFix64

        access(FungibleToken.Withdraw) fun withdraw(amount: UFix64): @Vault {
            self.balance = self.balance - amount
            return <-create Vault(amount)
        }

        access(all) fun deposit(from: @{FungibleToken.Receiver}) {
            let vault <- from as! @Vault
            self.balance = self.balance + vault.balance
            destroy vault
        }

        init(_ balance: UFix64) {
            self.balance = balance
        }
    }

    access(all) resource Administrator {
        access(all) fun createNewMinter(allowedAmount: UFix64): @Administrator {
            return <-create Administrator()
        }

        access(all) fun mintTokens(amount: UFix64): @Vault {
            return <-create Vault(amount)
        }
    }

    access(all) fun createEmptyVault(vaultType: Type): @Vault {
        return <-create Vault(0.0)
    }

    access(all) fun burner(): String {
        return Burner.origin()
    }

    init(service: auth(Storage) &Account) {
        service.storage.save(<-create Administrator(), to: /storage/flowTokenAdmin)
    }
}
