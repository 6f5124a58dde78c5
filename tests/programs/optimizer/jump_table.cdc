// flags: --relaxed-access
// A dense switch is one jump. Holes, and values on either side of the table, go to the default.
// expect steps: Switch
enum Suit: UInt8 { case clubs; case diamonds; case hearts; case spades; case stars }

fun name(_ code: Int): String {
    switch code {
    case -1: return "m"
    case 0: return "a"
    case 1: return "b"
    case 1: return "never"
    case 3: return "d"
    case 4: return "e"
    default: return "."
    }
}

fun points(_ suit: Suit): Int {
    switch suit {
    case Suit.spades: return 4
    case Suit.clubs: return 1
    case Suit.hearts: return 3
    case Suit.diamonds: return 2
    }
    return 0
}

fun main() {
    var names = ""
    for code in [-2, -1, 0, 1, 2, 3, 4, 5, 1 << 32, 1 << 80, -(1 << 62)] { names = names.concat(name(code)) }
    log(names)  // expect: ".mab.de...."
    log([Suit.clubs, Suit.diamonds, Suit.hearts, Suit.spades, Suit.stars].map(points))  // expect: [1, 2, 3, 4, 0]
}
