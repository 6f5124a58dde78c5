// flags: --relaxed-access 0
// An abort in inlined code is reported where it was written.
// expect no disasm: Call r
fun share(_ total: Int, among count: Int): Int {
    return total / count  // expect error: division-by-zero
}

fun main(count: Int): Int {
    return share(10, among: count)
}
