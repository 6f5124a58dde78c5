// flags: --relaxed-access
var calls = 0
resource Coin {
    var value: Int
    view init() { self.value = 0 }
    view fun reset() {
        self.value = 0 // expect error: purity
    }
}

fun count(): Bool {
    calls = calls + 1
    return true
}

view fun effects(numbers: auth(Mutate) &[Int], coin: @Coin) {
    calls = 1 // expect error: purity
    count() // expect error: purity
    numbers[0] = 1 // expect error: purity
    coin.value = 1 // expect error: purity
    destroy coin // expect error: purity
}

view fun ownState(numbers: [Int]): fun(): Bool {
    var first = 0
    numbers[0] <-> first
    let pure = view fun () {
        first = 1 // expect error: purity
    }
    return fun (): Bool { return count() }
}

fun checked() {
    pre { count() } // expect error: purity
    post { before(count()) } // expect error: purity
}
