// flags: --relaxed-access 4
// A composite that escapes is made in one piece, after its fields, whatever order the initialiser sets them in.
// expect disasm: Construct
// expect no disasm: SetField
struct Pair {
    let left: Int
    let right: String
    init(_ n: Int) { self.right = n.toString(); self.left = n * 2 }
}

fun main(n: Int) {
    log([Pair(n)][0].left)  // expect: 8
    let pairs: [Pair] = []
    pairs.append(Pair(n + 1))
    log(pairs[0].right)  // expect: "5"
}
