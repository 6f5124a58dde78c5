// flags: --relaxed-access
resource Coin {
    fun merge(_ other: @Coin) { destroy other }
    fun burn() {
        destroy self // expect error: invalid-self-invalidation
    }
}

resource Purse {
    var coin: @Coin?
    init() { self.coin <- nil }
    fun take(): @Coin? {
        return <-self.coin // expect error: invalid-nested-resource-move
    }
}

view fun keep(_ coin: @Coin): Bool { panic("never") }

resource interface Sink {
    fun put(coin: @Coin) {
        pre { keep(<-coin) } // expect error: invalid-interface-condition-resource-invalidation
    }
}

fun twice(coin: @Coin) {
    let other <- coin
    destroy coin // expect error: resource-use-after-invalidation
    destroy other
}

fun perhaps(c: Bool, coin: @Coin) {
    if c { destroy coin }
    destroy coin // expect error: resource-use-after-invalidation
}

fun intoItself(coin: @Coin) {
    coin.merge(<-coin) // expect error: resource-use-after-invalidation
}

fun asItsOwnReplacement(coin: @Coin) {
    var held <- coin
    let old <- held <- held // expect error: resource-use-after-invalidation
    destroy old
}

fun refilled(coin: @Coin) {
    var slot: @Coin? <- nil
    destroy slot
    slot <-! coin // expect error: resource-use-after-invalidation
}

fun eachTurn(coin: @Coin) {
    while true {
        destroy coin // expect error: resource-use-after-invalidation
    }
    panic("never")
}

fun eachTest(coin: @Coin) {
    while keep(<-coin) {} // expect error: resource-use-after-invalidation
}

fun inPostcondition(c: Bool, coin: @Coin) {
    post { coin.uuid > 0 } // expect error: resource-use-after-invalidation
    if c { destroy coin; return } else { destroy coin; return }
}

fun outOfArray(coins: @[Coin]) {
    destroy coins[0] // expect error: invalid-nested-resource-move
    destroy coins
}

fun captured(coin: @Coin) {
    let later = fun () {
        destroy coin // expect error: resource-capturing
    }
}
