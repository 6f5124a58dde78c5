// flags: --relaxed-access
// Copies of containers that no reference can reach are only shares, and a read through a reference makes no other.
// expect no disasm: Transfer
// expect no disasm: BorrowMember
fun corner(_ grid: &[[Int]]): Int { return grid[0][0] }

fun main() {
    let first = [1, 2]
    let second = first
    first.append(3)
    log(second.length)  // expect: 2
}
