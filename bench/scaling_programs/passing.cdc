// Recursive, so that the call cannot be inlined away.
access(all) fun relay(_ rows: [[Int]], hops: Int): [[Int]] {
    return hops == 0 ? rows : relay(rows, hops: hops - 1)
}

access(all) fun main(size: Int, calls: Int): Int {
    let rows: [[Int]] = []
    for index in InclusiveRange(0, size - 1) {
        if index % 5 == 0 {
            rows.append([])
        }
        rows[index / 5].append(index)
    }
    var total = 0
    var done = 0
    while done < calls {
        total = total + relay(rows, hops: 1).length
        done = done + 2
    }
    return total
}
