// Saving, borrowing, copying and loading within one run.
access(all) resource Box {
    access(all) var count: Int
    init() { self.count = 0 }
    access(all) fun bump() { self.count = self.count + 1 }
    access(all) fun holder(): Address? { return self.owner?.address }
}

access(all) fun main() {
    let storage = getAuthAccount<auth(Storage) &Account>(0x7).storage
    let box <- create Box()
    log(box.holder())  // expect: nil
    storage.save(<-box, to: /storage/box)
    let borrowed = storage.borrow<&Box>(from: /storage/box)!
    borrowed.bump()
    log(borrowed.holder())  // expect: 0x0000000000000007
    log(storage.check<@Box>(from: /storage/box))  // expect: true
    log(storage.check<Int>(from: /storage/box))  // expect: false
    log(storage.type(at: /storage/nothing))  // expect: nil

    storage.save([1, 2], to: /storage/list)
    let before = storage.copy<[Int]>(from: /storage/list)!
    storage.borrow<auth(Mutate) &[Int]>(from: /storage/list)!.append(3)
    log(before)  // expect: [1, 2]
    log(storage.load<[Int]>(from: /storage/list))  // expect: [1, 2, 3]
    log(storage.storagePaths)  // expect: [/storage/box]

    let loaded <- storage.load<@Box>(from: /storage/box)!
    log(loaded.count)  // expect: 1
    log(loaded.holder())  // expect: nil
    destroy loaded
    log(borrowed.count)  // expect error: dereference
}
