access(all) fun main() {
    let storage = getAuthAccount<auth(Storage) &Account>(0x1).storage
    storage.save([1], to: /storage/list)
    let append = storage.borrow<auth(Mutate) &[Int]>(from: /storage/list)!.append
    append(2)
    log(storage.load<[Int]>(from: /storage/list))  // expect: [1, 2]
    append(3)  // expect error: referenced-value-changed
}
