// A function value is logged with the labels and names of its parameters. Its type has none.
access(all) enum Suit: UInt8 { access(all) case hearts }

access(all) struct Purse {
    init(coins: Int) {}
    access(all) fun pay(to payee: Address, _ amount: Int, then: fun(Int): Bool) {}
}

access(all) fun scale(_ value: Int, by factor: Int): Int { return value * factor }

access(all) fun main() {
    log(scale) // expect: fun(_ value: Int, by factor: Int): Int
    log([fun (turn: Int) {}]) // expect: [fun(turn: Int): Void]
    log(Purse) // expect: fun(coins: Int): Purse
    log(Purse(coins: 1).pay) // expect: fun(to payee: Address, _ amount: Int, then: fun(Int): Bool): Void
    log([1].append) // expect: fun(_ element: Int): Void
    log(Suit) // expect: view fun(rawValue: UInt8): Suit?
    log(scale.getType()) // expect: Type<fun(Int, Int): Int>()
}
