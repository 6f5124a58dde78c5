// Gives the signer a vault, and lets anyone see it and pay into it.
import "Coin"

transaction {
    prepare(account: auth(SaveValue, Capabilities) &Account) {
        account.storage.save(<-Coin.newVault(), to: /storage/coins)
        let capability = account.capabilities.storage.issue<&Coin.Vault>(/storage/coins)
        account.capabilities.publish(capability, at: /public/coins)
    }
}
