// flags: --relaxed-access
// A reference goes down a chain of real calls without a change to its count.
// expect no steps: Move/retain
fun sum(_ numbers: &[Int], _ depth: Int): Int {
    return depth == 0 ? numbers[0] : sum(numbers, depth - 1) + sum(numbers, depth - 1)
}

fun main() {
    log(sum(&[2] as &[Int], 3))  // expect: 16
}
