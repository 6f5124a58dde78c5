// flags: --relaxed-access --max-computation 2000000
// Work at either end of an array, and at the front of a dictionary, is charged as constant: moving the rest each
// time would need a thousand times this budget.
fun main() {
    let count = 100_000
    let queue: [Int] = []
    for n in InclusiveRange(1, count) { queue.insert(at: 0, n) }
    let copy = queue
    for n in InclusiveRange(1, count) { queue.append(queue.removeFirst() * 2) }
    log([queue[0], queue[count - 1], copy[0]])  // expect: [200000, 2, 100000]

    var joined: [UInt8] = []
    for n in InclusiveRange(1, count) { joined = joined.concat([7]) }
    log(joined.length)  // expect: 100000

    let waiting: {Int: Bool} = {}
    for n in InclusiveRange(1, count) { waiting[n] = true }
    var last = 0
    while waiting.length > 0 {
        waiting.forEachKey(fun (key: Int): Bool { last = key; return false })
        waiting.remove(key: last)
    }
    log(last)  // expect: 100000
}
