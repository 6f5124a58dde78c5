// The FLOW vaults of accounts.
import "FungibleToken"
import "FlowToken"

access(all) fun openVault(service: &Account, account: auth(Storage, Capabilities) &Account) {
    account.storage.save(<-FlowToken.createEmptyVault(vaultType: Type<@FlowToken.Vault>()), to: /storage/flowTokenVault)
    for path in [/public/flowTokenReceiver, /public/flowTokenBalance] {
        if !account.capabilities.exists(path) {
            account.capabilities.publish(account.capabilities.storage.issue<&FlowToken.Vault>(/storage/flowTokenVault), at: path)
        }
    }
}

/// Mints the first FLOW, and leaves the service account a minter for as much again.
access(all) fun fundService(service: auth(Storage) &Account, amount: UFix64) {
    let administrator = service.storage.borrow<&FlowToken.Administrator>(from: /storage/flowTokenAdmin)!
    let minter <- administrator.createNewMinter(allowedAmount: amount)
    service.storage.borrow<&FlowToken.Vault>(from: /storage/flowTokenVault)!.deposit(from: <-minter.mintTokens(amount: amount))
    destroy minter
    service.storage.save(<-administrator.createNewMinter(allowedAmount: amount), to: /storage/flowTokenMinter)
}

access(all) fun balanceOf(service: &Account, address: Address): UFix64 {
    return getAccount(address).capabilities.borrow<&FlowToken.Vault>(/public/flowTokenBalance)?.balance ?? 0.0
}
