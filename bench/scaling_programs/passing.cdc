access(all) fun relay(_ rows: [[Int]]): [[Int]] {
    return rows
}

access(all) fun main(size: Int, calls: Int): Int {
    let rows: [[Int]] = []
    for index in InclusiveRange(0, size - 1) {
        if index % 5 == 0 {
            rows.append([])
        }
        rows[index / 5].append(index)
    }
    // Only the running program knows which function this is, so the call cannot be inlined.
    let pass = [relay][size - size]
    var total = 0
    var done = 0
    while done < calls {
        total = total + pass(rows).length
        done = done + 1
    }
    return total
}
