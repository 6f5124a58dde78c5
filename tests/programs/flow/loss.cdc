// flags: --relaxed-access
resource Coin {}

fun mint(): @Coin { return <-create Coin() }

fun atScopeEnd(coin: @Coin) {} // expect error: resource-loss

fun inOneBranch(c: Bool) {
    let coin <- mint() // expect error: resource-loss
    if c { destroy coin }
}

fun atReturn(c: Bool) {
    let coin <- mint() // expect error: resource-loss
    if c { return }
    destroy coin
}

fun atBreak() {
    while true {
        let coin <- mint() // expect error: resource-loss
        break
    }
}

fun atContinueInSwitch(n: Int) {
    while true {
        let coin <- mint() // expect error: resource-loss
        switch n { case 1: continue }
        destroy coin
    }
}

fun pastPanicByBreak(n: Int, coin: @Coin) { // expect error: resource-loss
    switch n {
        default:
            if n == 1 { break }
            panic("no")
    }
}

fun whenCastFails(any: @AnyResource) { // expect error: resource-loss
    if let coin <- any as? @Coin { destroy coin }
}

fun inLaterTest(c: Bool, maybe: @Coin?) { // expect error: resource-loss
    if c {} else if let coin <- maybe { destroy coin }
}

fun temporaries() {
    mint() // expect error: resource-loss
    log(mint().uuid) // expect error: resource-loss
    let reference = &mint() as &Coin // expect error: resource-loss
    log([<-mint()][0].uuid) // expect error: resource-loss
}
