// The FLOW vaults of the test chain's accounts.
import FungibleToken from 0x2
import FlowToken from 0x3

/// Leaves alone whatever is at the usual paths already.
access(all) fun openVault(address: Address) {
    let account = getAuthAccount<auth(Storage, Capabilities) &Account>(address)
    if account.storage.type(at: /storage/flowTokenVault) != nil {
        return
    }
    account.storage.save(<-FlowToken.createEmptyVault(vaultType: Type<@FlowToken.Vault>()), to: /storage/flowTokenVault)
    for path in [/public/flowTokenReceiver, /public/flowTokenBalance] {
        if !account.capabilities.exists(path) {
            account.capabilities.publish(account.capabilities.storage.issue<&FlowToken.Vault>(/storage/flowTokenVault), at: path)
        }
    }
}

access(all) fun fundService(amount: UFix64) {
    let storage = getAuthAccount<auth(Storage) &Account>(0x1).storage
    let minter <- storage.borrow<&FlowToken.Administrator>(from: /storage/flowTokenAdmin)!.createNewMinter(allowedAmount: amount)
    storage.borrow<&FlowToken.Vault>(from: /storage/flowTokenVault)!.deposit(from: <-minter.mintTokens(amount: amount))
    destroy minter
}

access(all) fun balanceOf(address: Address): UFix64 {
    return getAccount(address).capabilities.borrow<&FlowToken.Vault>(/public/flowTokenBalance)?.balance ?? 0.0
}
