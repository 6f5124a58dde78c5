// flags: --relaxed-access
resource Coin {}

fun direct(coin: @Coin) {
    let reference = &coin as &Coin
    destroy coin
    log(reference.uuid) // expect error: invalidated-resource-reference
}

fun throughAnother(coins: @[Coin], spare: @Coin, c: Bool) {
    let every = &coins as &[Coin]
    let either = c ? every[0] : &spare as &Coin
    let moved <- coins
    log(either.uuid) // expect error: invalidated-resource-reference
    destroy moved
    destroy spare
}

fun takenAgain(coin: @Coin) {
    var reference = &coin as &Coin
    let moved <- coin
    reference = &moved as &Coin
    log(reference.uuid)
    destroy moved
}
