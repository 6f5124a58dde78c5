access(all) fun main() {
    let storage = getAuthAccount<auth(Storage) &Account>(0x1).storage
    storage.save(1, to: /storage/n)
    storage.borrow<&String>(from: /storage/n)  // expect error: stored-value-type-mismatch
}
