// The cases of an enum are members of whatever holds its name.
access(all) enum Suit: UInt8 {
    access(all) case hearts
    access(all) case spades
}

access(all) fun first(): Int {
    log("evaluated")
    return 0
}

access(all) fun main() {
    var held = Suit
    held = Suit
    log(held.spades.rawValue) // expect: 1
    log(held(rawValue: 0)! == held.hearts) // expect: true
    let names = [Suit]
    log(names[first()].spades.rawValue) // expect: "evaluated" // expect: 1
    let byKey = {1: Suit}
    log(byKey[1]?.spades?.rawValue) // expect: 1
    log(byKey[2]?.spades) // expect: nil
    let plain: fun(UInt8): Suit? = Suit // expect warning: rejected-by-flow
    log(plain(2)) // expect: nil
}
