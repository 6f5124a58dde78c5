// flags: --relaxed-access 3
// Once it has been copied in a loop, it is tested again before the next write, which comes earlier in the text.
// expect disasm: Unique
fun main(count: Int) {
    let growing: [Int] = []
    let history: [[Int]] = []
    while growing.length < count {
        growing.append(growing.length)
        history.append(growing)
    }
    log(history)  // expect: [[0], [0, 1], [0, 1, 2]]
}
