// flags: --relaxed-access
// Every resource here is consumed exactly once on every path.
resource Coin {
    let value: Int
    init(_ value: Int) { self.value = value }
}

fun spend(_ coin: @Coin): Int {
    let value = coin.value
    destroy coin
    return value
}

fun branches(_ n: Int, _ coin: @Coin): Int {
    if n == 0 {
        return spend(<-coin)
    } else if n == 1 {
        panic("one")
    }
    switch n {
        case 2:
            destroy coin
            break
        default: log(spend(<-coin))
    }
    return n
}

fun narrowed(_ any: @AnyResource): Int {
    guard let coin <- any as? @Coin else {
        destroy any
        return 0
    }
    return spend(<-coin)
}

fun main() {
    log(branches(0, <-create Coin(5))) // expect: 5
    log(branches(2, <-create Coin(6))) // expect: 2
    log(narrowed(<-create Coin(7))) // expect: 7
    var held <- create Coin(0)
    for n in [1, 2, 3] {
        if n == 2 { continue }
        let old <- held <- create Coin(n)
        destroy old
    }
    log(spend(<-held)) // expect: 3
}
