// flags: --relaxed-access
// A resource that is moved while its method runs cannot be used by that method.
resource Vault {
    var balance: Int
    init() { self.balance = 1 }
    fun afterCalling(_ callback: fun()): Int {
        callback()
        return self.balance  // expect error: invalidated-resource-reference
    }
}

fun main() {
    let vaults <- [<-create Vault()]
    let shelf = &vaults as auth(Remove) &[Vault]
    vaults[0].afterCalling(fun () { destroy shelf.removeLast() })
    destroy vaults
}
