// flags: --relaxed-access
// Moving a container kills the references to the resources in it.
resource Coin {
    fun value(): Int { return 1 }
}

fun same(_ coin: &Coin): &Coin { return coin }

fun main() {
    let purse <- [<-create Coin()]
    let value = same(&purse[0] as &Coin).value
    log(value())  // expect: 1
    let moved <- purse
    value()  // expect error: invalidated-resource-reference
    destroy moved
}
