// A change during iteration is allowed only if the iteration then stops.
access(all) fun main() {
    let storage = getAuthAccount<auth(Storage) &Account>(0x1).storage
    storage.save("two", to: /storage/b)
    storage.save(1, to: /storage/a)
    storage.forEachStored(fun (path: StoragePath, type: Type): Bool {
        log("\(path) \(type.identifier)")
        return true
    })
    // expect: "/storage/a Int"
    // expect: "/storage/b String"
    storage.forEachStored(fun (path: StoragePath, type: Type): Bool {
        storage.save(3, to: /storage/c)
        return false
    })
    let grow = fun (path: StoragePath, type: Type): Bool {
        storage.save(4, to: /storage/d)
        return true
    }
    storage.forEachStored(grow)  // expect error: storage-mutated-during-iteration
}
