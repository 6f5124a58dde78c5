// Backtracking through references to flag arrays.

access(all) fun place(_ row: Int, size: Int, columns: auth(Mutate) &[Bool], rising: auth(Mutate) &[Bool], falling: auth(Mutate) &[Bool]): Int {
    if row == size {
        return 1
    }
    var found = 0
    for column in InclusiveRange(0, size - 1) {
        let up = row + column
        let down = row - column + size
        if columns[column] || rising[up] || falling[down] {
            continue
        }
        columns[column] = true
        rising[up] = true
        falling[down] = true
        found = found + place(row + 1, size: size, columns: columns, rising: rising, falling: falling)
        columns[column] = false
        rising[up] = false
        falling[down] = false
    }
    return found
}

access(all) fun flags(_ count: Int): [Bool] {
    let all: [Bool] = []
    while all.length < count {
        all.append(false)
    }
    return all
}

access(all) fun main(n: Int): Int {
    var total = 0
    for round in InclusiveRange(1, n) {
        let columns = flags(8)
        let rising = flags(16)
        let falling = flags(16)
        total = total + place(
            0,
            size: 8,
            columns: &columns as auth(Mutate) &[Bool],
            rising: &rising as auth(Mutate) &[Bool],
            falling: &falling as auth(Mutate) &[Bool]
        )
    }
    return total
}
