// What a member gives does not change with its receiver, even through an older reference.
access(all) fun main() {
    let rows = [[1], [2]]
    let first = &rows[0] as auth(Mutate) &[Int]
    let reversed = rows.reverse()
    let sliced = rows.slice(from: 0, upTo: 1)
    let doubled = rows.concat(rows)
    first.append(5)
    log(rows)      // expect: [[1, 5], [2]]
    log(reversed)  // expect: [[2], [1]]
    log(sliced)    // expect: [[1]]
    log(doubled)   // expect: [[1], [2], [1], [2]]

    let named = {"a": [1]}
    let entry = (&named["a"] as auth(Mutate) &[Int]?)!
    let values = named.values
    entry.append(2)
    log(values)    // expect: [[1]]
}
