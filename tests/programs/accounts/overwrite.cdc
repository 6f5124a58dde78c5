access(all) fun main() {
    let storage = getAuthAccount<auth(Storage) &Account>(0x1).storage
    storage.save(1, to: /storage/n)
    storage.save(2, to: /storage/n)  // expect error: overwrite
}
