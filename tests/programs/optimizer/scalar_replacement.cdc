// flags: --relaxed-access 3
// A struct or resource that does not escape is never made, though it still takes its uuid.
// expect no steps: Allocate
// expect disasm: NextUuid
struct Point {
    var x: Int
    let y: Int
    init(_ x: Int, _ y: Int) { self.x = x; self.y = y }
    fun shift(_ by: Int) { self.x = self.x + by }
}

resource Coin {
    let worth: UFix64
    init(_ worth: UFix64) { self.worth = worth }
}

fun main(n: Int) {
    let first = Point(n, 2)
    let second = first
    second.shift(10)
    log(first.x + second.x + second.y)  // expect: 18

    let early <- create Coin(1.5)
    let unread <- create Coin(2.0)
    let late <- create Coin(UFix64(n))
    log(late.uuid - early.uuid)  // expect: 2
    log(early.worth + late.worth)  // expect: 4.50000000
    destroy early
    destroy unread
    destroy late
}
