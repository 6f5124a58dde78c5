// What the chain does to accounts.

access(all) fun addKey(service: &Account, account: auth(AddKey) &Account, key: PublicKey) {
    account.keys.add(publicKey: key, hashAlgorithm: HashAlgorithm.SHA3_256, weight: 1000.0)
}

access(all) fun createAccount(service: auth(BorrowValue) &Account, key: PublicKey): Address {
    let account = Account(payer: service)
    account.keys.add(publicKey: key, hashAlgorithm: HashAlgorithm.SHA3_256, weight: 1000.0)
    return account.address
}

/// Gives the service account the resource that a contract's initialiser stored under this name, if it did.
access(all) fun takeOver(service: auth(Storage) &Account, holder: auth(Storage) &Account, name: String) {
    let path = StoragePath(identifier: name)!
    if let held <- holder.storage.load<@AnyResource>(from: path) {
        service.storage.save(<-held, to: path)
    }
}
