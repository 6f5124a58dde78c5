// flags: --relaxed-access
// A copy made after a reference does not see writes through it, at any depth.
struct Counter {
    var count: Int
    init() { self.count = 0 }
    fun bump() { self.count = self.count + 1 }
    fun bumpedAfterCopy(): Counter {
        let before = self
        self.bump()
        return before
    }
}

fun main() {
    let rows = [[1], [2]]
    let inner = &rows[0] as auth(Mutate) &[Int]
    let copy = rows
    inner.append(9)
    log(rows)  // expect: [[1, 9], [2]]
    log(copy)  // expect: [[1], [2]]

    let counters = [Counter()]
    let bump = counters[0].bump
    let snapshot = counters
    bump()
    log(counters[0].bumpedAfterCopy().count)  // expect: 1
    log(counters[0].count)  // expect: 2
    log(snapshot[0].count)  // expect: 0
}
