// flags: --relaxed-access 4
// expect no disasm: Jump @
// expect disasm: Add.Int r1, r1,
fun main(limit: Int) {
    var count = 0
    while count < limit { count = count + 1 }
    log(count.toString())  // expect: "4"
}
