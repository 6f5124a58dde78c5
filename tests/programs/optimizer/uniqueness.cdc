// flags: --relaxed-access 4
// An array that nothing else has seen is written without a test for sharing.
// expect no disasm: Unique
fun main(count: Int) {
    let squares: [Int] = []
    var n = 0
    while n < count {
        squares.append(n * n)
        n = n + 1
    }
    log(squares)  // expect: [0, 1, 4, 9]
}
