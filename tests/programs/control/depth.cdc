// flags: --relaxed-access --max-depth 50
// Unrolled recursion still uses up depth.
fun descend(_ levels: Int): Int {
    if levels == 0 { return 0 }
    return 1 + descend(levels - 1)  // expect error: call-stack-limit-exceeded
}

fun main() {
    log(descend(48))  // expect: 48
    descend(52)
}
