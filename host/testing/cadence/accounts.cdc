// What the test chain does to accounts.

access(all) fun addKey(address: Address, key: PublicKey) {
    getAuthAccount<auth(AddKey) &Account>(address).keys
        .add(publicKey: key, hashAlgorithm: HashAlgorithm.SHA3_256, weight: 1000.0)
}

access(all) fun createAccount(key: PublicKey): Address {
    let address = Account(payer: getAuthAccount<auth(BorrowValue) &Account>(0x1)).address
    addKey(address: address, key: key)
    return address
}

/// Gives the service account the resource that a contract's initialiser stored under this name, if it did.
access(all) fun takeOver(address: Address, name: String) {
    let path = StoragePath(identifier: name)!
    if let held <- getAuthAccount<auth(Storage) &Account>(address).storage.load<@AnyResource>(from: path) {
        getAuthAccount<auth(Storage) &Account>(0x1).storage.save(<-held, to: path)
    }
}
