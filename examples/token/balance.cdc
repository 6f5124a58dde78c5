// The coins of an account, or nil if it has no vault.
import "Coin"

access(all) fun main(owner: Address): UFix64? {
    return getAccount(owner).capabilities.borrow<&Coin.Vault>(/public/coins)?.balance
}
