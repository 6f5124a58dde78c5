// flags: --relaxed-access
// A receiver keeps its identity while its operands run, and they may copy, change or replace it.
var rows = [[1]]
var saved: [[Int]] = []

fun save(): Int {
    saved = rows
    return 2
}

fun replace(): Int {
    rows = [[7]]
    return 3
}

fun main() {
    rows[0].append(save())
    log(rows)  // expect: [[1, 2]]
    log(saved)  // expect: [[1]]
    rows[0].append(replace())
    log(rows)  // expect: [[7]]

    let anything: [AnyStruct] = [0]
    anything.append(anything)
    log(anything)  // expect: [0, [0]]

    var index = 0
    let order = [2, 0, 1]
    index <-> order[index]
    log(order)  // expect: [0, 0, 1]
}
