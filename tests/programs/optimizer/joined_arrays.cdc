// flags: --relaxed-access
// `a = a.concat(b)` appends in place, unless something else can still see the old array.
// expect disasm: JoinArrays
fun main() {
    var all = [1]
    all = all.concat([2])
    let copy = all
    all = all.concat(all)
    log(copy)  // expect: [1, 2]
    let view = &all as &[Int]
    all = all.concat([3])
    log(view.length)  // expect: 4
    log(all)  // expect: [1, 2, 1, 2, 3]
}
