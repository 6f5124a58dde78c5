// flags: --relaxed-access 5
// A function whose every call was inlined is left out, and those that stay list their locals.
// expect no disasm: function double
// expect disasm: local total in r
fun double(_ n: Int): Int { return n * 2 }

fun main(n: Int) {
    var total = 0
    while total < 20 { total = total + double(n) }
    log(total)  // expect: 20
}
