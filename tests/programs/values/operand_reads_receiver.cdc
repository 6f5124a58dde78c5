// flags: --relaxed-access
// A write is not lost when one of its operands calls a method on the container that is being written.
struct Counter {
    var n: Int
    init() { self.n = 1 }
    fun next(): Int { return self.n + 1 }
    fun add(_ amount: Int) { self.n = self.n + amount }
}

fun main() {
    let counters = [Counter()]
    counters[0].n = counters[0].next()
    log(counters[0].n)  // expect: 2
    counters[0].add(counters[0].next())
    log(counters[0].n)  // expect: 5
}
