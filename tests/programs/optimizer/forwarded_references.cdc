// flags: --relaxed-access 1
// A reference that is followed at once, and then dropped, is never taken.
// expect no disasm: Borrow
struct Counter {
    var count: Int
    init() { self.count = 0 }
    fun bump() { self.count = self.count + 1 }
}

fun main(index: Int) {
    let counters = [Counter(), Counter()]
    let before = counters
    (&counters[index] as &Counter).bump()
    log(counters[1].count)  // expect: 1
    log(before[1].count)  // expect: 0
}
